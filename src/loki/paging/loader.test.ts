import { batchJob, busyDay, memoryStore } from '../../../demo';
import { dashboard, isOwn } from '../../../tests/support/dashboard';
import { codes, T0 } from '../../../tests/support/logs';
import { runProgress } from '../../insights/progress';
import { loadWholeRun } from '../../panel/state/data/runLoading';

jest.mock('@grafana/data', () => jest.requireActual('../../../tests/support/grafana').data);
jest.mock('@grafana/runtime', () => jest.requireActual('../../../tests/support/grafana').runtime);

const idsOf = (forest) => forest.lines.map((line) => line.raw.id);
const JOB = batchJob({ start: T0, items: 100, pace: 1000 });
const END = T0 + 200_000;
const ALWAYS = { times: Infinity };

test('a refresh fetches only the recent lines, and drops what has left the range', async () => {
  const panel = dashboard(memoryStore(batchJob({ start: T0, items: 600, pace: 1000 })), {
    limit: 100,
    fetchesAutomatically: false,
  });
  await panel.refresh(T0, T0 + 500_000);
  const before = panel.standIn.linesServed;
  await panel.refresh(T0 + 5000, T0 + 505_000);
  expect(panel.standIn.linesServed - before).toBeLessThan(130);
  expect(idsOf(panel.forest())).toEqual(idsOf((await panel.whole(T0 + 5000, T0 + 505_000)).forest));
});

test('a line later than the allowance is picked up by a reload, or when a refresh betrays it', async () => {
  const late = (index) => memoryStore(JOB.map((entry, i) => (i === index ? { ...entry, arrivesAt: END + 1 } : entry)));
  for (const [index, reloads] of [
    [5, true],
    [295, false],
  ]) {
    const panel = dashboard(late(index), { limit: 50, lateMs: 1000 });
    for (const now of [END, END + 5000]) {
      panel.standIn.now = now;
      await panel.refresh(T0, now);
    }
    await (reloads && panel.loader.reload());
    expect(panel.forest().lines).toHaveLength(JOB.length);
  }
});

test('a failed page keeps what was loaded, and a retry goes on from there', async () => {
  const panel = dashboard(memoryStore(JOB), { limit: 50 });
  const mend = panel.standIn.fail(({ index }) => index >= 4, ALWAYS);
  await panel.refresh(T0, END);
  expect([panel.status.phase, codes(panel.status), panel.forest().lines.length > 140]).toEqual([
    'failed',
    ['page-failed', 'cut-off'],
    true,
  ]);
  expect(runProgress(panel.forest().runs[0], panel.snapshot().clock)).toMatchObject({
    beginning: 'not loaded',
    isPartial: true,
  });
  mend();
  await panel.loader.resume();
  expect([panel.status.phase, codes(panel.status), panel.forest().lines.length]).toEqual(['idle', [], JOB.length]);
  expect(panel.standIn.linesServed).toBeLessThan(JOB.length + 20);
});

test('a cancel holds across refreshes, and another question drops the answer to what was under way', async () => {
  const panel = dashboard(memoryStore(JOB), { limit: 50 });
  const hold = panel.standIn.hold(isOwn);
  const loading = panel.refresh(T0, END);
  await hold.reached;
  panel.loader.cancel();
  hold.release();
  await loading;
  await panel.refresh(T0, END);
  expect([panel.status.phase, panel.loaded.lines.length, codes(panel.status)]).toEqual(['cancelled', 50, ['cut-off']]);
  const resumed = panel.loader.resume();
  panel.loader.retire();
  await resumed;
  expect(panel.loaded.lines).toHaveLength(50);
});

test('more lines in one millisecond than a page holds: a larger page, or else a notice', async () => {
  const store = memoryStore(JOB.map((entry) => ({ ...entry, ms: T0 })));
  const [roomy, tight] = [5000, 50].map((maxEntries) => dashboard(store, { limit: 50, maxEntries }));
  await Promise.all([roomy, tight].map((panel) => panel.refresh(T0 - 10, END)));
  expect([roomy.loaded.lines.length, codes(roomy.status)]).toEqual([JOB.length, []]);
  expect(tight.status.notices[0].text).toContain(
    'more lines in one millisecond than a page can hold, at 2026-03-10T09:00:00.000Z'
  );
});

test('where nothing more can be fetched, it says how much is missing', async () => {
  const panel = dashboard(memoryStore(JOB), { limit: 50, canFetch: false });
  await panel.refresh(T0, T0 + 100_000);
  expect(panel.status.notices[0].text).toMatch(
    /cut at its limit of 50 lines.*missing for the oldest 8\d% of the time range/
  );
  expect([
    panel.loaded.isWhole,
    panel.loaded.missing(panel.forest().lines[0], { fromMs: T0, toMs: END })[0].fromMs,
  ]).toEqual([false, T0]);
});

test.each(['failed', 'empty', 'cancelled'])('a refresh that is %s loses nothing', async (state) => {
  const panel = dashboard(memoryStore(JOB), { limit: 50 });
  await panel.refresh(T0, END);
  panel.standIn.fail(() => state === 'failed');
  await panel.refresh(T0, END + 5000, state);
  expect(panel.loaded.lines).toHaveLength(JOB.length);
});

test('an empty reply is checked, a day at a time', async () => {
  const panel = dashboard(memoryStore(JOB));
  await panel.refresh(T0 - 1, T0 + 3 * 86_400_000 - 1, 'empty');
  expect([panel.loaded.lines.length, panel.standIn.log.length]).toEqual([JOB.length, 3]);
});

test('a running job that was opened past the budget stays whole as it goes on, within a budget of its own', async () => {
  const other = batchJob({ start: T0 - 300_000, items: 200, pace: 1000, seed: 2 });
  const store = memoryStore([...other, ...batchJob({ start: T0, items: 900, pace: 1000, jitter: 0 })]);
  const panel = dashboard(store, { limit: 50, budget: 300 });
  const refresh = (ms) => panel.refresh(T0 - 300_000, (panel.standIn.now = T0 + ms));
  await refresh(50_000);
  const [start] = panel.forest().roots.at(-1).lines;
  await loadWholeRun(panel.loader, panel.forest().roots.at(-1), panel.snapshot());
  await refresh(100_000);
  await refresh(180_000);
  expect(panel.loaded.missing(start, { fromMs: T0, toMs: Infinity })).toEqual([]);
  expect(panel.forest().roots.at(-1).children).toHaveLength(180);
  for (let ms = 200_000; ms < 900_000; ms += 20_000) {
    await refresh(ms);
  }
  expect(panel.forest().lines.length).toBeLessThan(1000);
  expect(panel.status.notices[0].text).toContain('has more lines than the budget of 300.');
});

test('a day of 2 million lines lists all its jobs, and opens one, on under 2% of them', async () => {
  const day = busyDay({ start: T0 });
  const panel = dashboard(day);
  await panel.refresh(day.from, day.to);
  const jobs = panel.forest().roots.filter((root) => root.run);
  expect(jobs.map((job) => [job.name, job.start.ms])).toEqual(
    day.jobs.map((job) => [job.name, job.start]).sort((a, b) => a[1] - b[1])
  );
  expect(panel.status.notices[0].text).toMatch(/has about 2,0\d\d,\d\d\d lines, more than the budget of 50,000/);

  const job = jobs.find((each) => each.failures > 0);
  const window = { fromMs: job.start.ms, toMs: job.end.ms };
  expect(panel.loaded.missing(job.lines[0], window)).toEqual([window]);
  await loadWholeRun(panel.loader, job, panel.snapshot());
  const opened = panel.forest().roots.find((root) => root.id === job.id);
  expect([opened.children.length, opened.failures, panel.loaded.missing(job.lines[0], window)]).toEqual([
    job.run.total,
    job.run.reported?.failed,
    [],
  ]);
  expect(panel.standIn.linesServed).toBeLessThan(0.02 * 2_000_000);
}, 60_000);

describe('as a client', () => {
  const load = async (prepare, settings) => {
    const panel = dashboard(memoryStore(JOB), { limit: 100, ...settings });
    prepare(panel.standIn);
    await panel.refresh(T0, END);
    return { ...panel, pages: panel.standIn.log.filter((query) => isOwn(query) && query.queryType === 'range') };
  };
  const isPage = (query) => isOwn(query) && query.queryType === 'range';

  test.each([429, 500, 502, 503])(
    'it waits longer each time after a %d, and gives up after four tries',
    async (status) => {
      const passing = await load((loki) => loki.fail(isPage, { status, times: 3 }));
      expect([passing.loaded.lines.length, codes(passing.status), passing.pauses.length]).toEqual([302, [], 3]);
      expect(passing.pauses).toEqual(passing.pauses.toSorted((a, b) => a - b));
      const lasting = await load((loki) => loki.fail(isPage, { status, ...ALWAYS }));
      expect([lasting.pages.length, codes(lasting.status)]).toEqual([4, ['page-failed', 'cut-off']]);
    }
  );

  test('it does not repeat a query that Loki refuses', async () => {
    const { pages, status } = await load((loki) =>
      loki.fail(isPage, { status: 400, message: 'parse error', ...ALWAYS })
    );
    expect([pages.length, status.notices[0].text]).toEqual([1, 'More lines could not be loaded: parse error']);
  });

  test('it halves a page that is too large, and keeps to that size', async () => {
    const message =
      'rpc error: code = ResourceExhausted desc = grpc: received message larger than max (5000000 vs. 4194304)';
    const { pages, loaded, pauses } = await load((loki) =>
      loki.fail((query) => isPage(query) && query.limit > 30, { status: 500, message, ...ALWAYS })
    );
    expect([pages.slice(0, 4).map(({ limit }) => limit), loaded.lines.length, pauses]).toEqual([
      [100, 50, 25, 25],
      302,
      [],
    ]);
  });

  test('it halves the time of a page that is too slow, but not for ever', async () => {
    const slow = (ms) => (loki) =>
      loki.fail((query) => isPage(query) && query.to - query.from > ms, {
        status: 504,
        message: 'context deadline exceeded',
        ...ALWAYS,
      });
    const [eased, hopeless] = [await load(slow(20_000)), await load(slow(0))];
    expect([eased.loaded.lines.length, codes(eased.status)]).toEqual([302, []]);
    expect([hopeless.pages.length, hopeless.status.phase]).toEqual([5, 'failed']);
  });

  test('it pages past a cache that rounds the range', async () => {
    const { loaded, pages, status } = await load(() => {}, { cacheMs: 60_000 });
    expect([loaded.lines.length, pages.length, codes(status)]).toEqual([302, 4, []]);
  });
});

test('the reply of one data source does not hide that of another was cut', async () => {
  const few = batchJob({ start: T0, items: 3, service: 'other', seed: 2 });
  const panel = dashboard([memoryStore(few), memoryStore(JOB)], { limit: 100 });
  await panel.refresh(T0, END);
  expect([panel.forest().lines.length, codes(panel.status)]).toEqual([few.length + JOB.length, []]);
});

test("Grafana's Cancel leaves the snapshot as it was, and nothing is asked for the range that was cancelled", async () => {
  const panel = dashboard(memoryStore(JOB), { limit: 100 });
  await panel.refresh(T0, END);
  const [before, asked] = [panel.loaded, panel.standIn.log.length];
  for (const from of [T0 - 3_600_000, T0]) {
    await panel.refresh(from, END, 'cancelled');
    expect([panel.wasCancelled, panel.loaded === before, panel.standIn.log.length]).toEqual([true, true, asked]);
  }
  await panel.refresh(T0, END);
  expect(panel.wasCancelled).toBe(false);
});

test.each([
  [T0 + 100_000, 'nearly all of the time range', 2],
  [T0 + 3_000_000, 'less than 1% of the time range, at its start', 290],
])('a notice reads well at either extreme', async (to, words, limit) => {
  const panel = dashboard(memoryStore(JOB), { limit, canFetch: false });
  await panel.refresh(limit === 2 ? T0 - 3_000_000 : T0, to);
  expect(panel.status.notices[0].text).toContain(`Lines are missing for ${words}.`);
});
