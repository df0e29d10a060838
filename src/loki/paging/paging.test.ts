import fc from 'fast-check';
import { batchJob, memoryStore } from '../../../demo';
import { dashboard, isOwn } from '../../../tests/support/dashboard';
import { codes, draw, T0 } from '../../../tests/support/logs';
import { stateOf } from '../../spans/judge/state';
import { subtree } from '../../spans/model/walk';

jest.mock('@grafana/data', () => jest.requireActual('../../../tests/support/grafana').data);
jest.mock('@grafana/runtime', () => jest.requireActual('../../../tests/support/grafana').runtime);

const idsOf = ({ lines }) => lines.map((line) => line.raw.id);
const TOO_LARGE = { status: 500, message: 'grpc: received message larger than max', times: Infinity };
const FAULTS = [
  { status: 429, times: 2 },
  { status: 429, times: Infinity },
  { status: 502, times: 1 },
  { status: 400, times: 1 },
];

/** A job that completes, one that dies, and one that dies and is started again. */
const WORKLOADS = [
  batchJob({ start: T0, items: 40, pace: 1500, failures: [7] }),
  batchJob({ start: T0 + 2000, items: 20, pace: 1000, service: 'dies', seed: 2 }).slice(0, 30),
  [
    ...batchJob({ start: T0 + 1000, items: 20, pace: 1000, service: 'restarts', seed: 3 }).slice(0, 20),
    ...batchJob({ start: T0 + 50_000, items: 12, pace: 1000, service: 'restarts', seed: 4 }),
  ],
];

const scenario = fc.record({
  limit: fc.constantFrom(2, 7, 13, 20, 31, 40, 40),
  maxEntries: fc.constantFrom(40, 5000),
  direction: fc.constantFrom('backward', 'backward', 'forward', 'scan'),
  budget: fc.constantFrom(60, 50_000, 50_000),
  cacheMs: fc.constantFrom(0, 0, 20_000),
  hasSeveralSources: fc.boolean(),
  largestPage: fc.constantFrom(Infinity, Infinity, 9),
  grain: fc.constantFrom(1, 1, 500, 8000),
  rangeMs: fc.constantFrom(30_000, 900_000, 900_000),
  delays: fc.array(fc.nat(19_000), { minLength: 7, maxLength: 7 }),
  refreshes: fc.array(
    fc.record({
      afterMs: fc.integer({ min: 1, max: 15_000 }),
      how: fc.constantFrom('done', 'done', 'done', 'cancelled'),
      failFrom: fc.option(fc.nat(6), { freq: 2 }),
      fault: fc.constantFrom(...FAULTS),
    }),
    { minLength: 1, maxLength: 8 }
  ),
});

/** Each job's state, by the lines that it holds. */
function statesOf({ forest, clock }) {
  return new Map(
    forest.runs.flatMap((job) =>
      subtree(job).flatMap((span) => span.lines.map((line) => [line.raw.id, stateOf(job, clock)]))
    )
  );
}

test('loading gives the tree of one complete reply or says what is missing, and never a state that the reply contradicts', async () => {
  const seen = { whole: 0, partial: 0, cancelled: 0, states: new Set(), codes: new Set() };
  await fc.assert(
    fc.asyncProperty(
      scenario,
      async ({ grain, rangeMs, delays, refreshes, hasSeveralSources, largestPage, ...settings }) => {
        const workloads = WORKLOADS.map((lines) =>
          lines.map((entry, i) => {
            const ms = entry.ms - (entry.ms % grain);
            return { ...entry, ms, arrivesAt: ms + delays[i % delays.length] };
          })
        );
        const stores = hasSeveralSources ? workloads.map((lines) => memoryStore(lines)) : memoryStore(workloads.flat());
        const panel = dashboard(stores, {
          ...settings,
          lateMs: 20_000,
          stallMs: 30_000,
          fetchesAutomatically: rangeMs > 100_000,
        });
        panel.standIns.forEach((loki) =>
          loki.fail((query) => isOwn(query) && query.queryType === 'range' && query.limit > largestPage, TOO_LARGE)
        );
        let now = T0 + 10_000;
        // The last refresh comes when every line has arrived, and is older than the allowance.
        const untilQuiet = T0 + 90_000 - refreshes.reduce((ms, each) => ms + each.afterMs, now);
        for (const { afterMs, how, failFrom, fault } of [
          ...refreshes,
          { ...refreshes[0], afterMs: Math.max(1, untilQuiet) },
        ]) {
          now += afterMs;
          panel.standIns.forEach((loki) => (loki.now = now));
          let asked = 0;
          const mend = panel.standIns.at(-1).fail((query) => isOwn(query) && asked++ >= (failFrom ?? Infinity), fault);
          const [before, queries] = [panel.loaded, panel.standIn.log.length];
          await panel.refresh(now - rangeMs, now, how);
          mend();
          expect(panel.wasCancelled).toBe(how === 'cancelled');
          if (panel.wasCancelled) {
            expect([panel.loaded === before, panel.standIn.log.length]).toEqual([true, queries]);
          }
        }
        if (panel.wasCancelled) {
          seen.cancelled++;
          return;
        }
        const [got, wanted] = [panel.snapshot(), await panel.whole(now - rangeMs, now)];
        expect(idsOf(wanted.forest)).toEqual(expect.arrayContaining(idsOf(got.forest)));
        if (panel.status.notices.length === 0) {
          seen.whole++;
          expect([idsOf(got.forest), draw(got.forest), got.loaded.isWhole]).toEqual([
            idsOf(wanted.forest),
            draw(wanted.forest),
            true,
          ]);
        } else {
          seen.partial++;
          codes(panel.status).forEach((code) => seen.codes.add(code));
          expect(codes(panel.status).filter((code) => !['cut-off', 'crowded', 'page-failed'].includes(code))).toEqual(
            []
          );
        }
        const truth = statesOf(wanted);
        for (const job of got.forest.runs) {
          const state = stateOf(job, got.clock);
          seen.states.add(state);
          expect(['cut off', truth.get((job.lines[0] ?? job.children.at(-1).lines[0]).raw.id)]).toContain(state);
        }
      }
    ),
    { seed: 12, numRuns: 35, endOnFailure: true }
  );
  expect(Math.min(seen.whole / 7, seen.partial / 7, seen.cancelled / 4)).toBeGreaterThanOrEqual(1);
  expect([...seen.codes].sort()).toEqual(['crowded', 'cut-off', 'page-failed']);
  expect([...seen.states].sort()).toEqual(['completed', 'cut off', 'stalled', 'unfinished']);
}, 60_000);
