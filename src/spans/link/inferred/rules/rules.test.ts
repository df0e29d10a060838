import { auditWorkload, emptyAudit } from '../../../../../bench/audit';
import { districtSync } from '../../../../../demo';
import { mixedWorkload } from '../../../../../demo/mixed/workload';
import {
  call,
  draw,
  forestOf,
  line,
  named,
  picture,
  progress,
  rawLinesOf,
  run,
  status,
  T0,
  thrown,
} from '../../../../../tests/support/logs';
import { finish } from '../../../../base/work/slices';
import { failuresByCause } from '../../../../insights/failures';
import { runProgress } from '../../../../insights/progress';
import { isErrorStop } from '../../../../rows/navigate';
import { transformLogs } from '../../../..';
import { buildForest } from '../../../buildForest';
import { clockOf, stateOf } from '../../../judge/state';
import { isUncertain } from '../../../model/uncertainty';
import { ForestBuilder } from '../../../refresh/forestBuilder';
import * as everyFormat from '../../../refresh/everyFormat';

const show = (...lines) => draw(forestOf(lines));
const head = (...lines) =>
  show(lines)
    .split('\n')
    .filter((row) => /^Import/.test(row));
const idle = () => [];
const at = (ms) => ({ nowMs: T0 + ms, stallMs: 300_000 });

test('on programs with several habits at once, the promises hold', () => {
  const audit = emptyAudit();
  for (let seed = 1; seed <= 120; seed++) {
    auditWorkload(mixedWorkload(seed, T0), audit);
  }
  expect([audit.hiddenFailures, audit.movedErrors]).toEqual([[], []]);
  expect(audit.unmarkedWrong.length / audit.unmarked).toBeLessThan(0.002);
  expect(audit.placed / audit.lines).toBeGreaterThan(0.9);
});

test.each([1, 2, 3, 4, 5, 6])('a refresh finds the workers and inner jobs that a first load does, seed %d', (seed) => {
  const { entries } = mixedWorkload(seed, T0, { shape: seed % 3 ? 'queue by id' : 'sub-jobs' });
  const lines = rawLinesOf(entries);
  const builder = new ForestBuilder({}, everyFormat);
  const refreshed = [0.2, 0.6, 1].map((share) => finish(builder.build(lines.slice(0, share * lines.length))));
  expect(draw(refreshed[2])).toBe(draw(finish(buildForest(rawLinesOf(entries)))));
});

describe('jobs inside jobs', () => {
  const inner = (t, name, input = {}, error = undefined) => [
    status(t + 1, 'Started', { name, fn: name, input }),
    progress(t + 2, `${name}-${t}`, 1, 1, { fn: name }),
    ...call(t + 3, t + 90, 'save', { id: `${name}-${t}` }, { error }),
    status(t + 95, 'Completed', { name, fn: name }),
  ];

  test('an item that a job names holds it, and failures count through the levels', () => {
    const forest = forestOf(
      run(['agder', 'troms'], (t, id) => inner(t, 'Branch', { district: id }, id === 'troms' && 'no'))
    );
    expect(draw(forest)).toBe(picture`
      Import completed, 2 items, 1 failure within
        agder (1/2)
          Branch completed, 1 item <subjob-key>
            Branch-100 (1/1)
              save <key>
        troms (2/2) (1 failure within)
          Branch completed, 1 item, 1 failed <subjob-key>
            Branch-200 (1/1) ✕ no
              save ✕ no <key>`);
    expect(forest.spans.filter(isErrorStop).map(({ name }) => name)).toEqual(['Branch-200']);
    expect(failuresByCause(forest.roots[0])[0][1].map(({ itemId }) => itemId)).toEqual(['Branch-200']);
  });

  test('without a name, by time, and marked', () => {
    const { runs: jobs } = forestOf(run(['agder', 'troms'], (t) => inner(t, 'Branch')));
    expect(jobs.slice(1).map((job) => [job.parent.name, isUncertain(job)])).toEqual([
      ['agder', true],
      ['troms', true],
    ]);
  });

  test.each([
    [{ runId: 'r-1' }, 'subjob-field'],
    [{}, 'subjob-time'],
  ])('phases with %j go under their job', (input, kind) => {
    const forest = forestOf([
      status(0, 'Started', { input }),
      inner(0, 'Extract', input),
      inner(100, 'Load', input),
      status(200, 'Completed'),
    ]);
    expect(forest.roots[0].children.map(({ name, evidence }) => [name, evidence.kind])).toEqual([
      ['Extract', kind],
      ['Load', kind],
    ]);
    expect(runProgress(forest.roots[0], at(999))).toMatchObject({ done: 2, unit: 'job' });
  });

  test('a job that merely runs meanwhile stays apart', () => {
    const beside = [status(150, 'Started', { name: 'B', fn: 'b' }), status(350, 'Completed', { name: 'B', fn: 'b' })];
    expect(forestOf([run(['a', 'b', 'c', 'd'], idle), beside]).roots).toHaveLength(2);
  });

  test('a job is running while the one inside it gets on, and tells of one that never ended', () => {
    const slow = [
      status(0, 'Started'),
      progress(1, 'troms', 1, 1),
      status(2, 'Started', { name: 'B', fn: 'b', input: { district: 'troms' } }),
      progress(400_000, 'x', 1, 2, { fn: 'b' }),
    ];
    expect(stateOf(forestOf(slow).roots[0], at(400_001))).toBe('running');
    expect(show(slow, status(400_009, 'Completed'))).toBe(picture`
      Import completed, 1 item, ⚠ check 1 inner job
        troms (1/1) … its job has not ended
          B unfinished, 1 of 2 items seen <subjob-key>
            x (1/2)`);
  });

  test('an outline has the levels too, also once one inner job is loaded', () => {
    const all = rawLinesOf(districtSync(T0));
    const outline = all
      .filter(({ labels }) => labels.log_type === 'job.status' || labels.exception_type)
      .map((each) => ({ ...each, origin: { name: 'A', isOutline: true } }));
    const [from, to] = outline.filter(({ labels }) => labels.input_json.includes('troms')).map(({ ms }) => ms);
    const parents = (lines) => finish(buildForest(lines)).runs.map((job) => [job.parent?.name, job.failures]);
    expect(parents(outline)).toEqual([
      [undefined, 1],
      ['DistrictSync', 0],
      ['DistrictSync', 1],
      ['DistrictSync', 0],
    ]);
    const opened = [
      ...outline,
      ...all.filter(({ ms, text }) => ms >= from - 5 && ms <= to && !text.includes('viken')),
    ].map((each) => ({
      ...each,
      memo: undefined,
    }));
    expect(parents(opened)).toEqual([
      [undefined, 1],
      ['DistrictSync', 0],
      ['troms', 1],
      ['DistrictSync', 0],
    ]);
  });
});

describe('two runs of one job at once', () => {
  const twin = (start, ids, input) => [
    status(start, 'Started', { input }),
    ids.map((id, i) => [
      progress(start + 10 * i + 1, id, i + 1, ids.length, { input }),
      call(
        start + 10 * i + 2,
        start + 10 * i + 9,
        'put',
        { ...input, id },
        { error: input.tenant === 'south' && i === 1 && 'no' }
      ),
    ]),
    status(start + 50, 'Completed', { input }),
  ];
  const ids = ['C-1', 'C-2', 'C-3'];

  test('are told apart by a field, even with the same ids', () => {
    const forest = forestOf([twin(0, ids, { tenant: 'north' }), twin(0, ids, { tenant: 'south' })]);
    expect(
      forest.roots.map(({ run: job, failures, children }) => [job.variant, failures, children.length]).sort()
    ).toEqual([
      ['tenant=north', 0, 3],
      ['tenant=south', 1, 3],
    ]);
    expect(forest.spans.filter(isUncertain)).toEqual([]);
  });

  test('where nothing does, every item is marked, and both rows warn', () => {
    const lines = [twin(0, ids, {}), twin(1, ['C-7', 'C-8', 'C-9'], {})];
    const items = forestOf(lines).spans.filter(({ role }) => role === 'item');
    expect(items.map(isUncertain)).toEqual(Array(6).fill(true));
    expect(head(lines)).toEqual(Array(2).fill('Import completed, 3 items, ⚠ mixed with another run'));
  });

  test('an end goes to the run that is through, not to the newest', () => {
    const lines = [
      run(['a', 'b'], idle, { ended: false }),
      run(['x', 'y', 'z'], idle, { start: 150, ended: false }),
      status(260, 'Completed'),
    ];
    expect(head(lines)).toEqual(['Import completed, 2 items', 'Import running, 3 items']);
  });
});

describe('pages and chunks', () => {
  test('a call for each record goes under its page, however many there are', () => {
    const saves = (t, _, n) =>
      Array.from({ length: 5 - n }, (_, i) =>
        call(t + 1 + 10 * i, t + 10 + 10 * i, 'save', { sku: `S-${t + i}` })
      ).flat();
    expect(
      forestOf(run(['page-1', 'page-2', 'page-3'], saves)).roots[0].children.map(({ children }) => children.length)
    ).toEqual([4, 3, 2]);
  });

  test.each([
    ['chunks', { successful: 2, failed: 1 }],
    ['records', { successful: 137, failed: 100 }],
  ])('a counter may count records, with an end that counts %s', (_, input) => {
    const chunks = [100, 200, 237].map((count, i) => [
      progress(10 * i + 1, `chunk-${i + 1}`, count, 237),
      call(10 * i + 2, 10 * i + 9, 'bulk', { first: `P${i}x` }, { error: i === 1 && 'no' }),
    ]);
    const lines = [status(0, 'Started'), chunks, status(40, 'Completed', { input })];
    expect(head(lines)).toEqual(['Import completed, 237 records in 3 chunks, 1 failed']);
    expect(runProgress(forestOf(lines).roots[0], at(99))).toMatchObject({
      done: 237,
      total: 237,
      failed: 1,
      unit: 'record',
    });
  });
});

describe('workers in another service', () => {
  const ids = ['SHP-1', 'SHP-2', 'SHP-3', 'SHP-4'];
  const worker = { service_name: 'worker' };

  test('by the item id, and their failure fails the item', () => {
    const forest = forestOf(
      run(ids, (t, id) =>
        call(t + 900, t + 950, 'print', { shipment: id }, { ...worker, error: id === 'SHP-2' && 'no' })
      )
    );
    expect(forest.roots[0].children.map(({ children, outcome }) => `${children[0].evidence.kind} ${outcome}`)).toEqual(
      ['ok', 'error', 'ok', 'ok'].map((each) => `worker-key ${each}`)
    );
  });

  test("by the progress line's trace id", () => {
    const lines = ids.map((id, i) => [
      progress(i + 1, id, i + 1, 4, { trace_id: id }),
      call(90 - i, 99, 'print', {}, { ...worker, trace_id: id }),
    ]);
    expect(
      forestOf([status(0, 'Started'), lines]).roots[0].children.map(({ children }) => children[0].traceId)
    ).toEqual(ids);
  });

  test('not a service that is asked about one of the items', () => {
    expect(
      named(forestOf([run(ids, idle), call(210, 220, 'show', { shipment: 'SHP-2' }, worker)]), 'show').parent
    ).toBeUndefined();
  });
});

describe('ends', () => {
  const counts = { input: { successful: 2, failed: 0 } };
  const begun = run(['a', 'b'], idle, { ended: false });

  test.each([
    ['Processed', 'completed (Processed)'],
    ['Stopped', 'completed (Stopped)'],
    ['Running', 'running'],
    ['Paused', 'running'],
    ['Resumed', 'running'],
  ])('a last status line with counts and the word %s', (word, state) => {
    expect(head(begun, status(300, word, counts))).toEqual([`Import ${state}, 2 items`]);
  });

  test('not one after which the job goes on', () => {
    expect(head(begun, status(150, 'Validated', counts))).toEqual(['Import running, 2 items']);
  });

  test("a team's own words go before the built-in ones", () => {
    const mapping = { startedWords: 'Auf gehts', failedWords: ['Kaputt', 'Done badly'], runningWords: 'Timeout' };
    const stateAfter = (word) => {
      const forest = forestOf([status(0, 'auf gehts'), status(9, word)], mapping);
      return [forest.roots[0].run.hasStart, stateOf(forest.roots[0], clockOf(forest))];
    };
    expect(['KAPUTT', 'done_badly', 'Timeout'].map(stateAfter)).toEqual([
      [true, 'failed'],
      [true, 'failed'],
      [true, 'running'],
    ]);
  });

  test.each([
    ['its own function', line(210, 'run', 'Giving up', thrown('ECONNRESET'))],
    ['its caller', line(210, 'main', 'Unhandled error', thrown('ECONNRESET'))],
  ])('a job that throws has failed, as logged by %s', (_, error) => {
    expect(show(begun, error)).toMatch(/^Import failed, 2 items[^]*✕ ECONNRESET <job-throws>$/);
  });

  test("an item's error from the job's function ends it only if it stays silent", () => {
    const [job] = forestOf([
      run(['id-1', 'id-2'], idle, { ended: false }),
      line(210, 'run', 'Item failed', { ...thrown('no'), input_json: { id: 'id-2' } }),
    ]).roots;
    expect([300, 900_000].map((ms) => stateOf(job, at(ms)))).toEqual(['running', 'failed']);
  });
});

test('a pass for the failures takes up their items again', () => {
  const put = (t, id, error = undefined) => call(t + 1, t + 9, 'put', { id }, { error });
  const first = run(['P-1', 'P-2', 'P-3', 'P-4'], (t, id, n) => put(t, id, n % 2 === 0 && 'no'), { ended: false });
  const again = [progress(500, 'P-2', 1, 2), put(500, 'P-2'), progress(600, 'P-4', 2, 2), put(600, 'P-4', 'no')];
  const lines = [first, again, status(700, 'Completed', { input: { successful: 3, failed: 1 } })];
  expect(head(lines)).toEqual(['Import completed, 4 items, 1 failed']);
  expect(named(forestOf(lines), 'P-2').outcome).toBe('retried');
});

test('errors that cannot be placed and totals that disagree are told in the tree, in OTLP and as notices', () => {
  const lines = [
    run(['a', 'b'], idle, { ended: false }),
    call(150, 160, 'notify', {}, { error: 'SMTP down' }),
    status(300, 'Completed', { input: { successful: 1, failed: 1 } }),
  ];
  expect(head(lines)).toEqual(['Import completed, 2 items, ⚠ 1 error not placed, ⚠ totals disagree']);
  const result = transformLogs(lines.flat());
  const job = result.resourceSpans[0].scopeSpans[0].spans.find(({ name }) => name === 'Import');
  expect(job.status.code).toBe(0);
  expect(job.attributes).toContainEqual({ key: 'waterfall.unplaced_errors', value: { intValue: '1' } });
  expect(result.notices.slice(1).map(({ text }) => text)).toEqual([
    expect.stringMatching(/^Import at .*1 error.*"SMTP down" in notify/),
    expect.stringMatching(/reports 1 failure, but its lines show 0/),
  ]);
});

describe('a call that names another item than the one at hand', () => {
  const ids = ['emp-201', 'emp-202', 'emp-203', 'emp-204', 'emp-205'];
  const work = (spanOf) => (t, id) => [
    ...call(t + 1, t + 9, 'read', { id }, spanOf(id)),
    ...(id > 'emp-202'
      ? call(t + 10, t + 19, 'manager', { id: 'emp-201' }, { ...spanOf(id), error: id === 'emp-203' && 'no' })
      : []),
  ];
  const failed = (forest) =>
    forest.spans.filter(({ role, outcome }) => role === 'item' && outcome === 'error').map(({ name }) => name);

  test('goes with the other calls in its span', () => {
    expect(
      failed(
        forestOf(
          run(
            ids,
            work((id) => ({ trace_id: id, span_id: id }))
          )
        )
      )
    ).toEqual(['emp-203']);
  });

  test("is marked without one, and is not forgiven by the next item's", () => {
    const forest = forestOf(
      run(
        ids,
        work(() => ({}))
      )
    );
    expect(forest.spans.filter(({ name }) => name === 'manager').map(isUncertain)).toEqual([true, true, true]);
    expect(forest.roots[0].failures).toBe(1);
  });

  test("stays outside the job if it is of a client's request", () => {
    const request = call(205, 208, 'read', { id: 'emp-202' }, { client_name: 'portal', error: 'forbidden' });
    expect(
      head(
        run(ids, (t, id) => call(t + 1, t + 9, 'read', { id })),
        request
      )
    ).toEqual(['Import completed, 5 items, ⚠ 1 error not placed']);
  });
});

test.each([
  ['Rolled back', { processed: 2 }, 'info', 'failed'],
  ['Finished', { exitCode: 1 }, 'info', 'failed'],
  ['Completed', { success: false }, 'info', 'failed'],
  ['Completed', { error: 'commit refused' }, 'info', '⚠ reports errors'],
  ['Shelved', { processed: 2 }, 'warn', '⚠ reports errors'],
  ['Ferdig uten feil', {}, 'info', /completed, 0 items$/],
])('an end of %s with %j at %s', (word, input, level, expected) => {
  expect(show(status(0, 'Started'), status(9, word, { input, level }))).toMatch(expected);
});
