import Papa from 'papaparse';
import { call, forestOf, named, progress, run, status, T0 } from '../../tests/support/logs';
import { formatDuration } from '../base/time/duration';
import { finish } from '../base/work/slices';
import { failuresCsv } from '../output/csv';
import { activityOf } from './activity';
import { criticalPath } from './criticalPath';
import { failuresByCause, failuresOf } from './failures';
import { byFunction, byPeer } from './groupings';
import { itemsOverlap, itemTimes } from './items';
import { spreadOf } from './numbers';
import { paceOf } from './pace';
import { runProgress } from './progress';
import { statistics } from './statistics';

const ids = (count) => Array.from({ length: count }, (_, i) => `id-${1001 + i}`);
const jobOf = (...lines) => forestOf(lines).roots.find((root) => root.run);
const at = (ms, more = {}) => ({ nowMs: T0 + ms, stallMs: 300_000, ...more });
const work =
  (took, error = () => undefined) =>
  (t, id, n) =>
    call(t, t + took(n), 'save', { id }, { error: error(n, id) });

describe('progress', () => {
  test('the rate and the ETA go by the recent items, not the whole run', () => {
    const times = Array.from({ length: 100 }, (_, i) => (i < 50 ? i * 100 : 5000 + (i - 50) * 1000));
    const job = jobOf(
      status(0, 'Started'),
      times.map((ms, i) => progress(ms, `x${i}`, i + 1, 160))
    );
    expect(runProgress(job, at(54_500))).toMatchObject({
      state: 'running',
      done: 100,
      total: 160,
      perSecond: 1,
      etaMs: 60_000,
      durationMs: 54_500,
    });
    expect(runProgress(job, at(114_000)).etaMs).toBeGreaterThan(200_000);
    expect(runProgress(job, at(400_000))).toMatchObject({ state: 'stalled', etaMs: undefined, silentMs: 346_000 });
  });

  test('an item under way is not done', () => {
    const lines = run(ids(3), (t, id, n) => call(t, n < 3 ? t + 5 : undefined, 'save', { id }), { ended: false });
    expect(runProgress(jobOf(lines), at(310)).done).toBe(2);
  });

  test('with progress for every tenth item, the counter tells, and nothing disagrees', () => {
    const lines = [status(0, 'Started'), progress(10, 'a', 10, 25), progress(20, 'b', 20, 25)];
    expect(runProgress(jobOf(lines), at(21)).done).toBe(20);
    expect(
      runProgress(jobOf(lines, status(25, 'Completed', { input: { successful: 25, failed: 0 } })), at(30))
    ).toMatchObject({ done: 25, runWarnings: [] });
  });

  test("the job's own totals are held against its lines, unless those are partly loaded", () => {
    const lines = run(ids(4), () => [])
      .slice(0, -1)
      .filter((_, i) => i !== 2);
    const job = jobOf(lines, status(900, 'Completed', { input: { successful: 3, failed: 1 } }));
    expect(runProgress(job, at(999)).runWarnings.map(({ text }) => text)).toEqual([
      'The job reports 1 failure, but its lines show 0.',
      'The job reports 4 items, but there are progress lines for 3.',
    ]);
    expect(runProgress(job, at(999, { isLoaded: () => false }))).toMatchObject({
      done: 4,
      failed: 1,
      isPartial: true,
      runWarnings: [],
    });
  });
});

test('percentiles are values that occurred', () => {
  expect(spreadOf(Array.from({ length: 100 }, (_, i) => 100 - i))).toEqual({ p50: 50, p95: 95, max: 100 });
});

test('an item with only a progress line takes the time to the next', () => {
  expect([...itemTimes(jobOf(run(ids(3), () => []))).ms]).toEqual([100, 100, NaN]);
});

test('counts the items that are under way at once, and tells whether they overlap', () => {
  const [together, apart] = [250, 100].map((ms) =>
    jobOf(run(ids(30), (t, id, n) => call(t, t + (n > 15 ? ms : 50), 'f', { id })))
  );
  const counts = paceOf(together).map(({ underWay }) => underWay);
  expect([counts[1], Math.max(...counts), itemsOverlap(together), itemsOverlap(apart)]).toEqual([1, 3, true, false]);
});

test('a slow-down shows in the buckets, and each bucket leads to its failed or slowest item', () => {
  const job = jobOf(
    run(
      ids(60),
      work(
        (n) => (n === 3 ? 15 : n > 30 ? 80 : 10),
        (n) => n === 59 && 'no'
      )
    )
  );
  const buckets = paceOf(job);
  expect(
    [buckets[0], buckets.at(-1)].map(({ itemMs, item, hasFailure }) => [itemMs, item.position, hasFailure])
  ).toEqual([
    [10, 3, false],
    [80, 59, true],
  ]);
  expect(
    buckets.reduce((sum, { perSecond, fromMs, toMs }) => sum + (perSecond * (toMs - fromMs)) / 1000, 0)
  ).toBeCloseTo(60);
});

test('failures are grouped by cause, whatever ids the message holds', () => {
  const job = jobOf(
    run(
      ids(3),
      work(
        () => 5,
        (n, id) => (n === 1 ? 'HTTP 503' : `HTTP 404 for ${id}`)
      )
    )
  );
  expect(failuresByCause(job).map(([cause, failures]) => [cause, failures.map(({ itemId }) => itemId)])).toEqual([
    ['HTTP 404 for … (in save)', ['id-1002', 'id-1003']],
    ['HTTP 503 (in save)', ['id-1001']],
  ]);
});

test('the CSV keeps every value, and none of them is a formula', () => {
  const job = jobOf(
    run(
      ['=cmd|x', '-1000'],
      work(
        () => 5,
        (n) => (n === 1 ? '@SUM(A1), "b"\nc' : ' +1')
      )
    )
  );
  const csv = failuresCsv(failuresOf(job));
  expect(csv[0]).toBe('\ufeff');
  expect(Papa.parse(csv, { header: true, skipEmptyLines: true }).data).toMatchObject([
    { item_id: "'=cmd|x", position: '1', function: 'save', error: `'@SUM(A1), "b"\nc`, input: '{"id":"=cmd|x"}' },
    { item_id: "'-1000", error: "'+1" },
  ]);
});

describe('a trace with parallel calls', () => {
  const hop = (from, to, name, sid, pid = undefined, code = 0) => ({
    req: 'r',
    name: 'svc',
    operation: name,
    time: T0 + from,
    until: T0 + to,
    span_id: sid,
    parent_id: pid,
    code,
    peer_service: pid && 'db',
  });
  const forest = forestOf(
    [hop(0, 100, 'root', 'r'), hop(10, 40, 'a', 'a', 'r'), hop(20, 30, 'b', 'b', 'r', 1), hop(50, 90, 'a', 'c', 'r')],
    { traceIdField: 'req', endTimeField: 'until', statusCodeField: 'code' }
  );

  test('has self time only where no child runs', () => {
    expect(finish(statistics(forest.spans, byFunction))).toMatchObject([
      { name: 'root', count: 1, errors: 0, totalMs: 100, selfMs: 30 },
      { name: 'a', count: 2, errors: 0, totalMs: 70, selfMs: 70 },
      { name: 'b', count: 1, errors: 1, totalMs: 10, selfMs: 10 },
    ]);
    expect(finish(statistics(forest.spans, byPeer))).toMatchObject([{ name: 'db', count: 3, errors: 1 }]);
  });

  test('has a critical path without the call that nothing waited for', () => {
    expect([...criticalPath(named(forest, 'root'))].map(({ spanId }) => spanId)).toEqual(['r', 'c', 'a']);
  });

  test('has its lines and its failure at their times in the minimap', () => {
    const { counts, failures } = finish(activityOf(forest.roots, T0, T0 + 100, 4));
    expect([[...counts], [...failures]]).toEqual([
      [3, 0, 1, 0],
      [0, 1, 0, 0],
    ]);
  });
});

test.each([
  [0, '0 ms'],
  [0.0004, '400 ns'],
  [0.25, '250 µs'],
  [14.44, '14.4 ms'],
  [999.7, '1 s'],
  [59_990, '1 min'],
  [61_000, '1 min 1 s'],
  [3_599_900, '1 h'],
  [90_000_000, '1 d 1 h'],
])('%d ms reads as %s', (ms, text) => expect(formatDuration(ms)).toBe(text));
