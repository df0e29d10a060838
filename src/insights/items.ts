import { isUntimed } from '../base/time/time';
import { remembering } from '../base/work/remember';
import type { Work } from '../base/work/slices';
import { tally } from '../spans/judge/tally';
import { innerRunsOf } from '../spans/judge/warnings';
import { holesBefore } from '../spans/link/inferred/holes';
import { durationMs, type Span } from '../spans/model/span';
import { type Spread, spreadOf } from './numbers';

export interface ItemTimes {
  readonly items: readonly Span[];
  /** By position in `items`. NaN where the logs do not tell. */
  readonly ms: readonly number[];
  readonly spread: Spread;
}

/** An item with nothing but a progress line took the time to the next one, shared with any items between them. */
function timeOf(items: readonly Span[], index: number, run: Span): number {
  const item = items[index];
  if (item.open || isUntimed(item.start)) {
    return NaN;
  }
  if (item.children.length > 0 || item.lines.length > 1) {
    return durationMs(item);
  }
  const [from, to] = run.run?.order === 'after' ? [items[index - 1], item] : [item, items[index + 1]];
  return from && to ? (to.start.ms - from.start.ms) / Math.max(1, (to.position ?? 0) - (from.position ?? 0)) : NaN;
}

export const itemTimes = remembering((run: Span): ItemTimes => {
  const items = run.children.filter((child) => child.role === 'item');
  const ms = items.map((_, index) => timeOf(items, index, run));
  return { items, ms, spread: spreadOf(ms) };
});

/** Whether it works on several items at once: a tenth of them start before an earlier one has ended. */
export const itemsOverlap = remembering((run: Span): boolean => {
  const { items } = itemTimes(run);
  let [reachedMs, count] = [-Infinity, 0];
  for (const { start, end } of items) {
    count += Number(start.ms < reachedMs);
    reachedMs = Math.max(reachedMs, end.ms);
  }
  return count > 0 && count >= items.length / 10;
});

/** An item is an outlier from this time on. The floor keeps a millisecond of jitter from counting. */
export function outlierMs(run: Span): number {
  const { p50, p95 } = itemTimes(run).spread;
  return Math.max(3 * p95, p50 + 20);
}

export const holesOf = remembering((run: Span) =>
  holesBefore(itemTimes(run).items, run.run?.hasStart ? run.lines[0] : undefined)
);

/** How many items each one stands for: more than one where the job logs progress only now and then. */
export function itemWeights(run: Span): number[] {
  const { items } = itemTimes(run);
  if (!tally(run).isSparse) {
    return items.map(() => 1);
  }
  const weights = items.map((item, i) =>
    Math.max(1, (item.position ?? 0) - (items[i - 1]?.position ?? (run.run?.hasStart ? 0 : Infinity)))
  );
  // What was done in a part that is not loaded was not done at the moment at which the next part begins.
  return holesOf(run).size > 0 ? weights.fill(Math.round(spreadOf(weights).p50)) : weights;
}

/** Works out the figures of large jobs ahead, in slices, so that drawing them does not have to. */
export function* prepareRuns(runs: readonly Span[]): Work<void> {
  for (const run of runs) {
    for (const figure of run.children.length > 1000 ? [tally, itemTimes, innerRunsOf] : []) {
      yield;
      figure(run);
    }
  }
}
