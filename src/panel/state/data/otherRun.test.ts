import { batchJob, memoryStore } from '../../../../demo';
import { dashboard } from '../../../../tests/support/dashboard';
import { dbtRun } from '../../../../tests/support/dbt';
import { firing, KILN_MAPPING } from '../../../../tests/support/kiln';
import { T0 } from '../../../../tests/support/logs';
import { runProgress } from '../../../insights/progress';
import { stateGroupOf } from '../../../insights/stateGroups';
import { lineOfRun } from '../../../spans/text/describe';
import { MAX_REJECTED, otherRunFor } from './otherRun';
import { historyOf } from './runHistory';

jest.mock('@grafana/data', () => jest.requireActual('../../../../tests/support/grafana').data);
jest.mock('@grafana/runtime', () => jest.requireActual('../../../../tests/support/grafana').runtime);

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const at = (ms, more = {}) => batchJob({ start: T0 + ms, items: 20, ...more });

/** The details of the newest run, in a range of ten minutes either side of T0. */
async function opened(lines, { mapping = {}, budget = 50_000, ...more } = {}) {
  const panel = dashboard(memoryStore(lines.flat()), { mapping, budget, ...more });
  panel.slide = (ms) => panel.refresh(T0 - 10 * MINUTE + ms, (panel.standIn.now = T0 + 10 * MINUTE + ms));
  panel.plan = (choice) => {
    const job = panel.forest().runs.at(-1);
    return otherRunFor(job, panel.snapshot(), historyOf(panel.loader.loadOf(lineOfRun(job)), mapping, budget), choice);
  };
  panel.settle = async (choice) => {
    for (let { next } = panel.plan(choice); next; { next } = panel.plan(choice)) {
      await next.start(new AbortController().signal);
    }
    return panel.plan(choice);
  };
  await panel.slide(0);
  return panel;
}
const told = ({ span, clock }) => [span.start.ms - T0, span.children.length, stateGroupOf(span, clock)];

test('a good run in the range needs no fetch', async () => {
  const { next, ready, runs } = (await opened([at(-2 * MINUTE), at(-MINUTE, { failures: [1] }), at(0)])).plan();
  expect([next, told(ready), runs.length]).toEqual([undefined, [-2 * MINUTE, 20, 'fine'], 2]);
});

test('finds the last good run before the range, once, and leaves the panel as it is', async () => {
  const panel = await opened([
    at(-50 * HOUR),
    at(-24 * HOUR),
    at(-HOUR, { failures: [1] }),
    at(-HOUR, { name: 'Other' }),
    at(0),
  ]);
  const { loaded } = panel;
  const { ready, runs } = await panel.settle();
  expect([told(ready), runs.length]).toEqual([[-24 * HOUR, 20, 'fine'], 2]);
  expect(panel.loaded).toBe(loaded);
  expect(Math.min(...panel.standIn.log.map(({ from }) => from))).toBeGreaterThan(T0 - 27 * HOUR);
  await panel.slide(MINUTE);
  expect([panel.forest().runs.length, panel.plan().next]).toEqual([1, undefined]);
  expect(panel.plan().ready).toBe(ready);
});

test('lists older runs on request, and loads the one that is chosen', async () => {
  const panel = await opened([at(-50 * HOUR, { failures: [2] }), at(-MINUTE), at(0)]);
  const { runs } = await panel.settle({ wantsOlder: true });
  expect(runs).toHaveLength(2);
  expect(told((await panel.settle({ chosen: runs[1] })).ready)).toEqual([-50 * HOUR, 20, 'with-failures']);
});

test('keeps to the tenant, whatever its name holds', async () => {
  const of = (tenant, ms) =>
    at(ms, { service: 'a"b`|=' }).map((entry, i) => {
      const input_json = JSON.stringify({ ...JSON.parse(entry.metadata.input_json), tenant });
      return i === 0 ? { ...entry, metadata: { ...entry.metadata, input_json } } : entry;
    });
  const { ready, variant } = await (await opened([of('n"', -3 * HOUR), of('south', -MINUTE), of('n"', 0)])).settle();
  expect([told(ready), variant]).toEqual([[-3 * HOUR, 20, 'fine'], ['tenant=n"']]);
});

test('says how far back it found none', async () => {
  const other = await (await opened([at(-240 * HOUR), at(0)])).settle();
  expect(other).toMatchObject({ ready: undefined, runs: [], searchedFromMs: T0 - 10 * MINUTE - 192 * HOUR });
});

test('takes the previous run, once the search has found no good one', async () => {
  const panel = await opened([at(-HOUR, { failures: [1] }), at(-MINUTE, { failures: [2] }), at(0)]);
  expect(panel.plan().target).toBeUndefined();
  const { ready, previous, target } = await panel.settle();
  expect([told(ready), previous]).toEqual([[-MINUTE, 20, 'with-failures'], target]);
});

test('asks for nothing where it cannot', async () => {
  const other = (await opened([at(-HOUR), at(0)], { canFetch: false })).plan();
  expect(other).toMatchObject({ ready: undefined, next: undefined, canLookBack: false });
});

test('loads a run that is only outlined', async () => {
  const panel = await opened([at(-MINUTE, { items: 100 }), at(0, { items: 100 })], { budget: 400, limit: 100 });
  expect(panel.plan().ready).toBeUndefined();
  expect(told((await panel.settle()).ready)).toEqual([-MINUTE, 100, 'fine']);
});

test.each([true, false])(
  'loads a run that the range cuts in two (its start is looked up: %s)',
  async (fetchesAutomatically) => {
    const { ready, runs } = await (
      await opened([at(-11 * MINUTE, { pace: 6000 }), at(0)], { fetchesAutomatically })
    ).settle();
    expect([told(ready), runs.length]).toEqual([[-11 * MINUTE, 20, 'fine'], 1]);
  }
);

test('a run over the budget is known to be partial', async () => {
  const { ready } = await (await opened([at(-HOUR, { items: 500 }), at(0)], { budget: 300, limit: 100 })).settle();
  expect(runProgress(ready.span, ready.clock)).toMatchObject({ isPartial: true, done: 500, beginning: 'seen' });
  expect(ready.span.children.length).toBeLessThan(140);
});

test('goes on after a failure', async () => {
  const panel = await opened([at(-HOUR), at(0)]);
  panel.standIn.fail(() => true, { status: 400, message: 'no' });
  await expect(panel.settle()).rejects.toBeDefined();
  expect(told((await panel.settle()).ready)).toEqual([-HOUR, 20, 'fine']);
});

describe('a job that a mapping describes', () => {
  const fired = (hours, more) => firing(`f-${100 + hours}`, 'North', -hours * HOUR, 10, more);

  test('passes over a run whose failures show only in its lines', async () => {
    const panel = await opened([fired(5), fired(1, { cracks: [3] }), fired(0)], { mapping: KILN_MAPPING });
    expect(told((await panel.settle()).ready)).toEqual([-5 * HOUR, 10, 'fine']);
  });

  test('gives up on one that always has failures', async () => {
    const lines = Array.from({ length: MAX_REJECTED + 3 }, (_, n) =>
      fired(n, { cracks: n <= MAX_REJECTED ? [3] : [] })
    );
    const { hasGivenUp, ready } = await (await opened(lines, { mapping: KILN_MAPPING })).settle();
    expect([hasGivenUp, told(ready)]).toEqual([true, [-HOUR, 10, 'with-failures']]);
  });

  test('dbt', async () => {
    const panel = await opened([
      dbtRun('run-a', -24 * HOUR, { orders: 3, users: 1 }),
      dbtRun('run-b', 0, { orders: 9 }),
    ]);
    expect(told((await panel.settle()).ready)).toEqual([-24 * HOUR, 2, 'fine']);
  });

  test('Airflow, which logs no start of a run', async () => {
    const dag = (ms) =>
      [
        ['Sending TaskInstanceKey(x)', 'task_id=extract, try_number=1'],
        ['TaskInstance Finished:', 'task_id=extract, try_number=1, state=success'],
        ['DagRun Finished:', 'state=success'],
      ].map(([text, fields], n) => ({
        ms: T0 + ms + n * 5000,
        stream: { service_name: 'airflow' },
        metadata: {},
        line: `[${new Date(T0 + ms + n * 5000).toISOString()}] {scheduler.py:1} INFO - ${text} dag_id=etl, run_id=r${ms}, ${fields}`,
      }));
    const { ready, runs } = await (await opened([dag(-24 * HOUR), dag(0)])).settle();
    expect([told(ready), runs.length]).toEqual([[-24 * HOUR, 1, 'fine'], 1]);
  });
});
