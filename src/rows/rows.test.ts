import { call, forestOf, iso, line, named, picture, run, T0 } from '../../tests/support/logs';
import { finish } from '../base/work/slices';
import { clockOf } from '../spans/judge/state';
import { buildRows } from './buildRows';
import { summarizeBundle } from './bundleSummary';
import { findSpanLoosely, followSpans } from './carryOver';
import { choicesOf } from './choices';
import { withKeys } from './filter';
import { freshFolds, reveal, setBundleOpen, setOpen } from './folds';
import { conditionsOf, matchLines, matchSpans } from './match';
import { isErrorStop, runToFollow, step, stepIndex } from './navigate';
import { soleCallOf } from './soleCall';
import { ticksOf } from './ticks';
import { fitInto, fullScale, panned, zoomed } from './timeScale';

const ids = (count) => Array.from({ length: count }, (_, i) => `id-${101 + i}`);
const rowsOf = (forest, folds, matches = undefined) =>
  finish(
    buildRows(
      forest.roots.filter((root) => matches?.standing.has(root) ?? true),
      { clock: clockOf(forest), folds, matches, foldHealthy: true }
    )
  );
const show = (rows) =>
  rows
    .map(({ span, bundle, depth }) => '  '.repeat(depth) + (bundle ? summarizeBundle(bundle).label : span.name))
    .join('\n');

const LINES = run(ids(40), (t, id, n) =>
  call(t, t + (n === 30 ? 90 : 10), 'save', { id }, { error: (n === 10 || n === 12) && 'HTTP 503' })
);
const LONG = forestOf([LINES, line(9000, 'main', 'Bye')]);

describe('a long job', () => {
  test('comes first, with its healthy stretches folded, and its failures and outliers not', () => {
    expect(show(rowsOf(LONG, freshFolds()))).toBe(picture`
      Import
        9 fine (items 1–9)
        id-110
        id-111
        id-112
        17 fine (items 13–29), p95 10 ms
        id-130
        10 fine (items 31–40), p95 10 ms
      main`);
  });

  test('opens a stretch on demand, and closes it again', () => {
    const { bundle } = rowsOf(LONG, freshFolds())[1];
    const open = setBundleOpen(freshFolds(), bundle, true);
    expect(
      rowsOf(LONG, open)
        .slice(2, 11)
        .map(({ span, depth }) => [span.position, depth])
    ).toEqual(bundle.members.map((_, i) => [i + 1, 2]));
    expect(show(rowsOf(LONG, setBundleOpen(open, bundle, false)))).toBe(show(rowsOf(LONG, freshFolds())));
  });

  test('takes an item that is gone to out of its stretch', () => {
    expect(show(rowsOf(LONG, reveal(freshFolds('closed'), named(LONG, 'id-120').children[0])))).toContain(
      '7 fine (items 13–19)\n  id-120\n    save\n  9 fine (items 21–29)'
    );
  });

  test('shows every span but the calls of its two failed items when all is open, and only roots when all is closed', () => {
    expect([rowsOf(LONG, freshFolds('open')).length, rowsOf(LONG, freshFolds('closed')).length]).toEqual([
      LONG.spans.length - 2,
      2,
    ]);
  });

  test('has one stop for each failed item, and wraps around', () => {
    const next = (from, direction) => step(LONG.roots, from && named(LONG, from), direction, isErrorStop).span.name;
    expect([next(undefined, 1), next('id-110', 1), next('id-112', 1), next('id-111', -1), next('id-110', -1)]).toEqual([
      'id-110',
      'id-112',
      'id-110',
      'id-110',
      'id-112',
    ]);
  });

  test("steps from a failed item's only call as from the item", () => {
    const [only] = named(LONG, 'id-110').children;
    expect([1, -1].map((direction) => step(LONG.roots, only, direction, isErrorStop).span.name)).toEqual([
      'id-112',
      'id-112',
    ]);
  });

  test('is found again when older lines arrive, and when its first lines leave', () => {
    const tail = forestOf(LINES.slice(32, -20));
    const [job] = tail.roots.filter((root) => root.run);
    expect(followSpans([job.id], tail, LONG).get(job.id)).toBe(LONG.roots[0]);
    expect(followSpans([LONG.roots[0].id], LONG, forestOf(LINES.slice(32))).get(LONG.roots[0].id).name).toBe('Import');
    expect(findSpanLoosely(LONG, job.id)).toBe(LONG.roots[0]);
  });
});

test('a failed item keeps the rows of its calls if it has several, or if its one call is not what failed', () => {
  const work = (t, id, n) => [
    n === 1 ? call(t + 1, t + 4, 'read', { id }) : [],
    call(t + 5, t + 9, 'save', { id }, { error: 'HTTP 503' }),
  ];
  const forest = forestOf(run(ids(2), work));
  expect(show(rowsOf(forest, freshFolds()))).toBe('Import\n  id-101\n    read\n    save\n  id-102');
  const item = named(forest, 'id-102');
  expect(soleCallOf({ ...item, children: [{ ...item.children[0], outcome: 'ok' }] })).toBeUndefined();
});

test('steps through a list in both directions, and wraps around', () => {
  const next = (from, direction) => stepIndex([0, 1, 0, 1, 0], from, direction, Boolean);
  expect([next(-1, 1), next(1, 1), next(3, 1), next(-1, -1), next(3, -1), next(1, -1)]).toEqual([1, 3, 1, 3, 1, 3]);
  expect(stepIndex([0], 0, 1, Boolean)).toBe(-1);
});

test('follow mode keeps to a running job, but not to one that has stalled', () => {
  const { roots } = forestOf([
    run(ids(2), () => [], { name: 'Silent', ended: false }),
    run(ids(2), () => [], { name: 'Done', fn: 'other', start: 1000 }),
  ]);
  const followedAt = (ms) => runToFollow(roots, { nowMs: T0 + ms, stallMs: 300_000 }).name;
  expect([2000, 900_000].map(followedAt)).toEqual(['Silent', 'Done']);
});

describe('filters', () => {
  const forest = forestOf([
    run(['id-1', 'id-2'], (t, id, n) =>
      call(t, t + 9, 'save', JSON.stringify({ id, size: n - 1, share: n / 4 }).replace('}', ',"who":"\\u00c5se"}'), {
        error: n === 2 && 'HTTP 503',
        peer_service: 'SYS',
      })
    ),
    call(500, 510, 'ping', {}, { service_name: 'other' }),
  ]);
  const conditions = (...pairs) => {
    const filters = withKeys(pairs.map(([filter]) => filter));
    return conditionsOf(filters, new Map(filters.map(({ key }, i) => [key, pairs[i][1]])));
  };
  const matching = (...pairs) =>
    [...finish(matchSpans(forest, conditions(...pairs))).standing]
      .filter(([, standing]) => standing !== 'ancestor')
      .map(([span]) => `${span.name}@${span.start.ms - T0}`)
      .sort();

  test.each([
    [{ field: '*', type: 'text' }, 'http 503', ['save@200']],
    [{ field: '*', type: 'text' }, 'calling >9ms', ['ping@500']],
    [{ field: '*', type: 'text' }, 'åse', ['save@100', 'save@200']],
    [{ field: '*', type: 'text' }, '.*', []],
    [{ field: 'spanName', type: 'text' }, 'ID-', ['id-1@100', 'id-2@200']],
    [{ field: 'serviceName', type: 'dropdown' }, 'other', ['ping@500']],
    [{ field: 'spanKind', type: 'dropdown' }, '3', ['save@100', 'save@200']],
    [{ field: 'input_json.share', type: 'multiselect' }, ['0.25', '7'], ['save@100']],
    [{ field: 'hasError', type: 'checkbox' }, true, ['id-2@200', 'save@200']],
    [{ field: 'input_json.size', type: 'checkbox' }, true, ['save@200']],
    [
      { field: 'startTime', type: 'datetime-range' },
      { from: iso(200), to: iso(500) },
      ['id-2@200', 'ping@500', 'save@200'],
    ],
    [{ field: 'timestamp', type: 'datetime-range', target: 'line' }, { from: iso(505) }, ['ping@500']],
  ])('%j with %j', (filter, value, expected) => expect(matching([filter, value])).toEqual(expected));

  test('combine with AND, also on one field, and those on lines must be met by one line', () => {
    const text = (value, target) => [{ field: 'message', type: 'text', target }, value];
    expect(matching(text('Calling', 'span'), text('failed', 'span'))).toEqual(['save@200']);
    expect(matching(text('Calling', 'line'), text('failed', 'line'))).toEqual([]);
  });

  test('open the way to a match, and leave the rest out', () => {
    const matches = finish(matchSpans(forest, conditions([{ field: '*', type: 'text' }, '"size":0'])));
    expect(show(rowsOf(forest, freshFolds(), matches))).toBe('Import\n  id-1\n    save');
    expect(show(rowsOf(forest, setOpen(freshFolds(), forest.roots[0].id, false), matches))).toBe('Import');
  });

  test('pick single lines for the Lines view', () => {
    expect(
      finish(matchLines(forest, conditions([{ field: 'hasError', type: 'checkbox' }, true]))).map(
        ({ message }) => message
      )
    ).toEqual(['save failed']);
  });

  test('offer every value that any line has', () =>
    expect(finish(choicesOf(forest, 'level'))).toEqual(['error', 'info']));
});

describe('the time scale', () => {
  const full = { fromMs: 0, toMs: 100 };

  test('zooms around a point, and stays within the whole', () => {
    expect(fitInto(full, zoomed(full, 4, 0.2))).toEqual({ fromMs: 15, toMs: 40 });
    expect(fitInto(full, panned({ fromMs: 15, toMs: 40 }, -5))).toEqual({ fromMs: 0, toMs: 25 });
    expect(fitInto(full, zoomed(full, 0.5, 0.5))).toBeUndefined();
  });

  test('of a stalled job is that of its work, not of its silence', () => {
    const [job] = forestOf(run(ids(2), () => [], { ended: false })).roots;
    const widthAt = (ms) => {
      const { fromMs, toMs } = fullScale(job, { nowMs: T0 + ms, stallMs: 300_000 });
      return toMs - fromMs;
    };
    expect([250, 60_000, 900_000].map(widthAt)).toEqual([250, 400, 224]);
  });

  test('has round ticks', () => {
    expect(ticksOf({ fromMs: 13, toMs: 100 }, 0, 5).offsets).toEqual([20, 40, 60, 80, 100]);
    expect(ticksOf({ fromMs: 0, toMs: 400_000 }, 0, 5).offsets).toEqual([0, 120_000, 240_000, 360_000]);
  });
});
