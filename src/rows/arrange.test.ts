import { call, forestOf, picture, run, status, T0 } from '../../tests/support/logs';
import { finish } from '../base/work/slices';
import { countStates } from '../insights/stateGroups';
import { keyOfTrace } from '../insights/traceKinds';
import { arrange, keepOrder } from './arrange';
import { buildRows } from './buildRows';
import { countsText, summarizeBundle } from './bundleSummary';
import { freshFolds } from './folds';

const CLOCK = { nowMs: T0 + 3_600_000, stallMs: 300_000 };
const ids = (count) => Array.from({ length: count }, (_, i) => `id-${101 + i}`);
const job = (name, start, { fails = 0, items = 3, ...more } = {}) =>
  run(
    ids(items),
    (t, id, n) => call(t + 1, t + 9, 'save', { id }, { error: n <= fails && 'HTTP 503', service_name: name }),
    { name, start, service_name: name, ...more }
  );

function show({ roots }, { order = 'attention', base = 'closed', foldHealthy = true } = {}) {
  const top = finish(arrange(roots, { clock: CLOCK, order, groupsTraces: foldHealthy }));
  return finish(buildRows(top, { clock: CLOCK, folds: freshFolds(base), foldHealthy }))
    .map(({ span, bundle, depth }) => '  '.repeat(depth) + (bundle ? summarizeBundle(bundle).label : span.name))
    .join('\n');
}

describe('runs', () => {
  const forest = forestOf([
    job('Stalled', 0, { ended: false, items: 6 }),
    job('Failed', 10_000, { ended: false }),
    status(11_500, 'Failed', { name: 'Failed', service_name: 'Failed' }),
    job('Flawed', 20_000, { fails: 2 }),
    job('Fine', 30_000, { items: 9 }),
    job('Running', 3_599_500, { ended: false }),
  ]);

  test('are counted by state', () =>
    expect(countStates(forest.roots, CLOCK).map(([stateGroup]) => stateGroup)).toEqual([
      'stuck',
      'failed',
      'with-failures',
      'running',
      'fine',
    ]));

  test.each([
    ['attention', 'Stalled Failed Flawed Running Fine'],
    ['start', 'Running Fine Flawed Failed Stalled'],
    ['duration', 'Failed Fine Stalled Running Flawed'],
    ['failures', 'Flawed Failed Running Fine Stalled'],
  ])('by %s', (order, expected) => expect(show(forest, { order }).replaceAll('\n', ' ')).toBe(expected));

  test('can keep the order that they had, below those that have started since', () => {
    const [stalled, failed, flawed, fine, running] = forest.roots;
    const kept = keepOrder([stalled, failed, fine, running], [flawed, fine, stalled]);
    expect(kept.map(({ name }) => name)).toEqual(['Running', 'Fine', 'Failed', 'Stalled']);
  });

  test('stay closed in a crowd, except for the stuck one, which opens at its last item', () =>
    expect(show(forest, { base: 'auto' })).toBe(picture`
      Stalled
        5 fine (items 1–5)
        id-106
      Failed
      Flawed
      Running
      Fine`));
});

test('failures are folded by function, peer and error, and a rare cause is not', () => {
  const work = (t, id, n) =>
    call(
      t + 1,
      t + 9,
      'save',
      { id },
      { error: n === 30 ? 'Disk full' : n <= 12 && `No ${id}`, peer_service: n <= 7 ? 'A' : 'B' }
    );
  expect(show(forestOf(run(ids(30), work)), { base: 'auto' })).toBe(picture`
    Import
      7 × No … (in save → A)
      5 × No … (in save → B)
      17 fine (items 13–29), p95 9 ms
      id-130`);
});

describe('a flood of loose traces', () => {
  const calls = ids(60).map((ref, i) => call(i * 1000, i * 1000 + 10 + i, i % 2 ? 'get' : 'put', { page: i % 3, ref }));
  const forest = forestOf([calls, call(70_000, 70_005, 'rare', {}, { error: 'No' })]);

  test('is grouped, with the slowest first and failures next', () =>
    expect(show(forest)).toBe('30 × get\nrare\n30 × put'));

  test('is counted by how each went', () => expect(countsText(forest.roots.slice(-4))).toBe('3 fine, 1 failed'));

  test('is not when folding is off, or all is expanded', () =>
    expect([{ foldHealthy: false }, { base: 'open' }].map((how) => show(forest, how).split('\n').length)).toEqual([
      61, 61,
    ]));

  test('has the field that differs most as its key', () =>
    expect(keyOfTrace(forest.roots[3], forest.roots)).toBe('ref=id-104'));
});
