import { batchJob } from '../../../demo';
import { fraction } from '../../../demo/random';
import { dbtRun } from '../../../tests/support/dbt';
import { firing, KILN_MAPPING } from '../../../tests/support/kiln';
import { call, forestOf, rawLinesOf, run, status, T0 } from '../../../tests/support/logs';
import { finish } from '../../base/work/slices';
import { buildForest } from '../../spans/buildForest';
import { clockOf } from '../../spans/judge/state';
import { variantOf } from '../runs';
import { compareRuns } from './compareRuns';

const LATER = 600_000;
const ids = (count) => Array.from({ length: count }, (_, i) => `id-${1001 + i}`);
const linked = (entries, mapping = {}) => finish(buildForest(rawLinesOf(entries.flat()), { mapping }));
function compared(forest, { now = {}, before = {}, isOwnOnly = false } = {}) {
  const [first, last] = forest.runs;
  const clock = clockOf(forest);
  return finish(
    compareRuns({ span: last, clock: { ...clock, ...now } }, { span: first, clock: { ...clock, ...before } }, isOwnOnly)
  );
}
const told = ({ changes }) =>
  changes.map(({ measure, name, verdict }) => [measure, name, verdict].filter(Boolean).join(' '));
const twoRuns = (before, now) =>
  linked([batchJob({ start: T0, items: 100, ...before }), batchJob({ start: T0 + LATER, items: 100, ...now })]);
const calls = (...names) => names.map((functionName) => ({ functionName, key: 'id' }));
const PARTLY = { isLoaded: (_job, _from, _to, kinds) => kinds === 'status' };

test('names the function that got slower, with its calls in this run', () => {
  const work = (took) => (t, id) => [
    ...call(t, t + 10, 'read', { id }),
    ...call(t + 10, t + 10 + took, 'write', { id }),
  ];
  const comparison = compared(forestOf([run(ids(20), work(10)), run(ids(20), work(40), { start: LATER })]));
  expect(comparison.changes).toMatchObject([{ measure: 'time', name: 'write', before: 10, now: 40, verdict: 'more' }]);
  expect(comparison.changes[0].spans.map(({ start }) => start.ms > T0 + LATER)).toEqual(Array(20).fill(true));
});

test('tells more calls per item from more items', () => {
  const work = (times) => (t, id) =>
    Array.from({ length: times }, (_, n) => call(t + 20 * n + 1, t + 20 * n + 11, 'read', { id }));
  expect(told(compared(forestOf([run(ids(20), work(1)), run(ids(20), work(3), { start: LATER })])))).toEqual([
    'calls read more',
  ]);
  expect(told(compared(twoRuns({}, { items: 300 }))).sort()).toEqual(['duration more', 'items more']);
});

test('finds functions that are new and gone', () => {
  const found = told(compared(twoRuns({ calls: calls('read', 'save') }, { calls: calls('read', 'store') })));
  expect(found.sort()).toEqual(['time save gone', 'time store new']);
});

test('puts a new cause first, and finds the items that failed both times', () => {
  const error = (n) => (n === 9 ? 'Timed out' : `No customer ${n}00`);
  const comparison = compared(twoRuns({ failures: [3, 4], error }, { failures: [4, 5, 9], error, pace: 100 }));
  expect(told(comparison).slice(0, 1)).toEqual(['cause Timed out (in lookupCustomer → SYS1234567) new']);
  expect(told(comparison).filter((text) => text.startsWith('cause'))).toHaveLength(1);
  expect(comparison.differences.find(({ measure }) => measure === 'again').spans.map(({ name }) => name)).toEqual([
    'customer-004',
  ]);
});

test.each([{ service_version: '2.0' }, { service: { version: '2.0' } }, { resource: { 'service.version': '2.0' } }])(
  'finds a new version in %j',
  (fields) => {
    const runs = [
      run(ids(3), () => [], { service_version: '1.0' }),
      run(ids(3), () => [], { start: LATER, ...fields }),
    ];
    expect(compared(forestOf(runs)).changes).toMatchObject([{ measure: 'version', before: '1.0', now: '2.0' }]);
  }
);

test.each([10, 40, 200])('chance makes a change in at most 3 of 100 pairs of runs with %d items', (items) => {
  // Log-normal times: one item in twenty takes over twice the median.
  const paceOf = (seed) => (n) =>
    20 *
    Math.exp(0.5 * Math.sqrt(-2 * Math.log(1 - fraction(seed, n))) * Math.cos(2 * Math.PI * fraction(seed + 1000, n)));
  const alarms = Array.from({ length: 100 }, (_, n) =>
    told(compared(twoRuns({ items, pace: paceOf(2 * n) }, { items, pace: paceOf(2 * n + 1) })))
  );
  expect(alarms.filter((found) => found.length > 0).length).toBeLessThanOrEqual(3);
});

test('a run that is still going has not become shorter, nor lost a function', () => {
  const forest = twoRuns(
    { calls: calls('read', 'save'), pace: 200 },
    { calls: calls('read'), pace: 100, stopAfter: 30 }
  );
  expect(told(compared(forest))).toEqual(['rate more']);
});

test('nothing is new against a run that is partly loaded, but a cause where it counted no failures', () => {
  const newAgainst = (failures) => {
    const forest = twoRuns({ calls: calls('read'), failures }, { calls: calls('read', 'save'), failures: [2] });
    const { changes } = compared(forest, { before: PARTLY });
    return changes.filter(({ verdict }) => verdict === 'new').map(({ measure }) => measure);
  };
  expect([newAgainst([1]), newAgainst([])]).toEqual([[], ['cause']]);
});

test("another service's calls are not new where only one run has them loaded", () => {
  const own = (t, id) => call(t + 1, t + 50, 'read', { id }, { trace_id: `t-${t}` });
  const both = (t, id) => [
    ...own(t, id),
    ...call(
      t + 5,
      t + 40,
      'serve',
      { id },
      { error: id === 'id-1002' && 'Down', service_name: 'api', trace_id: `t-${t}` }
    ),
  ];
  const forest = forestOf([run(ids(10), own), run(ids(10), both, { start: LATER })]);
  expect(told(compared(forest))).toContain('time serve new');
  expect(compared(forest, { isOwnOnly: true })).toMatchObject({ changes: [], now: { leavesOutCalls: true } });
});

test('compares steps by name, and does not take a failed one for a fast one', () => {
  const forest = linked([
    dbtRun('a', 0, { orders: 10, customers: 5, payments: 2, legacy: 3, refunds: 9 }),
    dbtRun('b', LATER, { customers: 5.5, orders: 60, payments: 2.4, returns: 1, refunds: 'error' }),
  ]);
  const { differences, changes } = compared(forest);
  expect(
    differences.filter(({ measure }) => measure === 'step').map(({ name, verdict }) => `${name.slice(11)} ${verdict}`)
  ).toEqual(['orders more', 'refunds other', 'returns new', 'legacy unknown', 'customers same', 'payments same']);
  expect(changes.map(({ now }) => now).slice(0, 3)).toEqual(['failed', 1, 'failed']);
});

test('numbered items are no steps', () => {
  const forest = linked([firing('f-1', 'North', 0, 20), firing('f-2', 'North', LATER, 21)], KILN_MAPPING);
  expect(compared(forest).differences.filter(({ measure }) => measure === 'step')).toEqual([]);
  expect(told(compared(forest))).toEqual([]);
});

test('a variant is a tenant or a value that comes again, and no run id or date', () => {
  const { runs: jobs } = forestOf(
    ['full', 'delta', 'full'].map((kind, n) => [
      status(n * 1000, 'Started', { input: { tenant: 'north', kind, runId: `r${n}`, day: `2026-03-0${n >> 1}` } }),
      status(n * 1000 + 10, 'Completed'),
    ])
  );
  expect(variantOf(jobs[2], jobs.slice(0, 2))).toEqual(['tenant=north', 'kind=full']);
});
