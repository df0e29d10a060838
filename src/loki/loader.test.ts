import fc from 'fast-check';
import { batchJob, busyDay, memoryStore } from '../../demo';
import { LokiStandIn } from '../../preview/standin';
import { codes, draw, T0 } from '../../tests/support/logs';
import { readFrames } from '../records/frames';
import { finish } from '../records/slices';
import { buildForest } from '../spans/buildForest';
import { Loader } from './loader';
import { countQuery, withStages } from './logql';

const EXPR = '{service_name=~".+"}';

/** A panel's loader on the stand-in, refreshed as Grafana would. */
function dashboard(
  store,
  { limit = 1000, budget = 50_000, lateMs = 60_000, maxEntries = 5000, direction = 'backward', canFetch = true } = {}
) {
  const standIn = new LokiStandIn({ store, maxEntries });
  const ask = async (query, { fromMs, toMs }, isOwn = true) => {
    const request = { from: String(fromMs), to: String(toMs), queries: [{ refId: isOwn ? 'own' : 'A', ...query }] };
    const [result] = Object.values((await standIn.respond(request)).results);
    if (result.error) {
      throw new Error(result.error);
    }
    return result.frames.map(({ schema, data }) => ({
      refId: 'A',
      meta: schema.meta,
      fields: schema.fields.map((field, i) => ({ ...field, values: data.values[i] })),
    }));
  };
  const linesOf = (frames) => finish(readFrames(frames)).lines;
  const source = {
    page: async (stages, window, maxLines) => linesOf(await ask({ expr: withStages(EXPR, stages), maxLines }, window)),
    count: async (window) =>
      (await ask({ expr: countQuery(EXPR, window.toMs - window.fromMs), queryType: 'instant' }, window))[0]?.fields[1]
        .values[0] ?? 0,
  };
  const seen = { standIn };
  seen.loader = new Loader({
    onLines: (loaded) => (seen.loaded = loaded),
    onStatus: (status) => (seen.status = status),
  });
  seen.refresh = async (fromMs, toMs, state = 'done') => {
    const window = { fromMs, toMs };
    const lines = state === 'done' ? linesOf(await ask({ expr: EXPR, maxLines: limit, direction }, window, false)) : [];
    const reply = {
      origin: { name: 'A', expr: EXPR },
      window,
      lines,
      limit,
      isForward: direction === 'forward',
      state,
      source: canFetch ? source : undefined,
    };
    await seen.loader.update([reply], toMs, { budget, lateMs });
  };
  seen.forest = () => finish(buildForest(seen.loaded.lines));
  seen.whole = async (fromMs, toMs) => {
    const other = dashboard(store, { limit: 1e6, maxEntries: 1e6 });
    other.standIn.now = standIn.now;
    await other.refresh(fromMs, toMs);
    return other.forest();
  };
  return seen;
}

const isOwn = ({ refId }) => refId === 'own';
const idsOf = (forest) => forest.lines.map((line) => line.raw.id);
const JOB = batchJob({ start: T0, items: 100, pace: 1000 });
const END = T0 + 200_000;

test('paged and refreshed loading gives the tree of one complete reply, or says what is missing', async () => {
  const scenario = fc.record({
    limit: fc.integer({ min: 1, max: 40 }),
    maxEntries: fc.constantFrom(40, 5000),
    direction: fc.constantFrom('backward', 'backward', 'forward'),
    budget: fc.constantFrom(60, 50_000, 50_000),
    grain: fc.constantFrom(1, 500, 8000),
    rangeMs: fc.constantFrom(30_000, 900_000),
    delays: fc.array(fc.nat(19_000), { minLength: 7, maxLength: 7 }),
    refreshes: fc.array(
      fc.record({ afterMs: fc.integer({ min: 1, max: 15_000 }), failAt: fc.option(fc.nat(6), { freq: 2 }) }),
      { maxLength: 8 }
    ),
  });
  let [whole, partial] = [0, 0];
  await fc.assert(
    fc.asyncProperty(scenario, async ({ grain, rangeMs, delays, refreshes, ...settings }) => {
      const lines = batchJob({ start: T0, items: 40, pace: 1500, failures: [7] }).map((entry, i) => {
        const ms = entry.ms - (entry.ms % grain);
        return { ...entry, ms, arrivesAt: ms + delays[i % delays.length] };
      });
      const panel = dashboard(memoryStore(lines), { ...settings, lateMs: 20_000 });
      let now = T0 + 10_000;
      // The last refresh comes when every line has arrived, and is older than the allowance.
      for (const { afterMs, failAt } of [
        ...refreshes,
        {
          afterMs: Math.max(0, T0 + 85_000 - refreshes.reduce((ms, each) => ms + each.afterMs, now)),
          failAt: refreshes[0]?.failAt ?? null,
        },
      ]) {
        panel.standIn.now = now += afterMs;
        let asked = 0;
        const mend = panel.standIn.fail((query) => isOwn(query) && asked++ === failAt);
        await panel.refresh(now - rangeMs, now);
        mend();
      }
      const [got, wanted] = [panel.forest(), await panel.whole(now - rangeMs, now)];
      expect(idsOf(wanted)).toEqual(expect.arrayContaining(idsOf(got)));
      if (panel.status.notices.length === 0) {
        whole++;
        expect(idsOf(got)).toEqual(idsOf(wanted));
        expect(draw(got)).toBe(draw(wanted));
      } else {
        partial++;
        expect(codes(panel.status).filter((code) => !['cut-off', 'crowded', 'page-failed'].includes(code))).toEqual([]);
      }
    }),
    { seed: 11, numRuns: 120 }
  );
  expect(Math.min(whole / 50, partial / 10)).toBeGreaterThanOrEqual(1);
});

test('a refresh fetches only the recent lines, and drops what has left the range', async () => {
  const panel = dashboard(memoryStore(batchJob({ start: T0, items: 600, pace: 1000 })), { limit: 100 });
  await panel.refresh(T0, T0 + 500_000);
  const before = panel.standIn.linesServed;
  await panel.refresh(T0 + 5000, T0 + 505_000);
  expect(panel.standIn.linesServed - before).toBeLessThan(130);
  expect(idsOf(panel.forest())).toEqual(idsOf(await panel.whole(T0 + 5000, T0 + 505_000)));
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
  panel.standIn.fail(({ index }) => index === 4);
  await panel.refresh(T0, END);
  expect([panel.status.phase, codes(panel.status), panel.forest().lines.length > 140]).toEqual([
    'failed',
    ['page-failed', 'cut-off'],
    true,
  ]);
  await panel.loader.resume();
  expect([panel.status.phase, codes(panel.status), panel.forest().lines.length]).toEqual(['idle', [], JOB.length]);
  expect(panel.standIn.linesServed).toBeLessThan(JOB.length + 20);
});

test('a cancel holds across refreshes, and a reset drops the answer to what was under way', async () => {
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
  panel.loader.reset();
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
  expect(panel.loaded.isLoaded(panel.forest().lines[0], { fromMs: T0, toMs: END })).toBe(false);
});

test.each(['failed', 'unsure'])('a refresh that is %s loses nothing', async (state) => {
  const panel = dashboard(memoryStore(JOB), { limit: 50 });
  await panel.refresh(T0, END);
  await panel.refresh(T0, END + 5000, state);
  expect(panel.loaded.lines).toHaveLength(JOB.length);
});

test('an unsure reply is checked, a day at a time', async () => {
  const panel = dashboard(memoryStore(JOB));
  await panel.refresh(T0 - 1, T0 + 3 * 86_400_000 - 1, 'unsure');
  expect([panel.loaded.lines.length, panel.standIn.log.length]).toEqual([JOB.length, 3]);
});

test('a running job that was opened past the budget stays whole as it goes on, within a budget of its own', async () => {
  const other = batchJob({ start: T0 - 300_000, items: 200, pace: 1000, seed: 2 });
  const store = memoryStore([...other, ...batchJob({ start: T0, items: 900, pace: 1000, jitter: 0 })]);
  const panel = dashboard(store, { limit: 50, budget: 300 });
  const refresh = (ms) => panel.refresh(T0 - 300_000, (panel.standIn.now = T0 + ms));
  await refresh(50_000);
  const [start] = panel.forest().roots.at(-1).lines;
  await panel.loader.loadScope(start, { fromMs: T0, toMs: Infinity });
  await refresh(100_000);
  await refresh(180_000);
  expect(panel.loaded.isLoaded(start, { fromMs: T0, toMs: Infinity })).toBe(true);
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
  const jobs = panel.forest().roots.filter((root) => root.job);
  expect(jobs.map((job) => [job.name, job.start.ms])).toEqual(
    day.jobs.map((job) => [job.name, job.start]).sort((a, b) => a[1] - b[1])
  );
  expect(panel.status.notices[0].text).toMatch(/has about 2,0\d\d,\d\d\d lines, more than the budget of 50,000/);

  const job = jobs.find((each) => each.failures > 0);
  const window = { fromMs: job.start.ms, toMs: job.end.ms };
  expect(panel.loaded.isLoaded(job.lines[0], window)).toBe(false);
  await panel.loader.loadScope(job.lines[0], window);
  const opened = panel.forest().roots.find((root) => root.id === job.id);
  expect([opened.children.length, opened.failures, panel.loaded.isLoaded(job.lines[0], window)]).toEqual([
    job.job.total,
    job.job.reportedFailed,
    true,
  ]);
  expect(panel.standIn.linesServed).toBeLessThan(0.02 * 2_000_000);
}, 60_000);
