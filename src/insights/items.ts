import type { Work } from '../records/slices';
import { durationMs, type Span } from '../spans/span';
import { type Spread, spreadOf } from './numbers';
import { perSpan } from './perSpan';

export interface ItemTimes {
  readonly items: readonly Span[];
  /** By position in `items`. NaN where the logs do not tell. */
  readonly ms: readonly number[];
  readonly spread: Spread;
}

/** An item with nothing but a progress line took the time to the next one, shared with any items between them. */
function timeOf(items: readonly Span[], index: number, job: Span): number {
  const item = items[index];
  if (item.open) {
    return NaN;
  }
  if (item.children.length > 0 || item.lines.length > 1) {
    return durationMs(item);
  }
  const [from, to] = job.job?.order === 'after' ? [items[index - 1], item] : [item, items[index + 1]];
  return from && to ? (to.start.ms - from.start.ms) / Math.max(1, (to.position ?? 0) - (from.position ?? 0)) : NaN;
}

export const itemTimes = perSpan((job: Span): ItemTimes => {
  const items = job.children.filter((child) => child.role === 'item');
  const ms = items.map((_, index) => timeOf(items, index, job));
  return { items, ms, spread: spreadOf(ms) };
});

/** An item is an outlier from this time on. The floor keeps a millisecond of jitter from counting. */
export function outlierMs(job: Span): number {
  const { p50, p95 } = itemTimes(job).spread;
  return Math.max(3 * p95, p50 + 20);
}

/** A failed item, or a failed call for an item that has no progress line. */
export function isFailedWork(child: Span): boolean {
  return child.outcome === 'error' && (child.role === 'item' || child.evidence.kind === 'key-without-item');
}

/** How many items each one stands for: more than one where the job logs progress only now and then. */
export function itemWeights(job: Span): number[] {
  const { items } = itemTimes(job);
  if (!tally(job).isSparse) {
    return items.map(() => 1);
  }
  return items.map((item, i) =>
    Math.max(1, (item.position ?? 0) - (items[i - 1]?.position ?? (job.job?.hasStart ? 0 : Infinity)))
  );
}

export interface Tally {
  readonly seen: number;
  /** How far the job has come, by its counter and its items. Items under way are included. */
  readonly reached: number;
  readonly underWay: number;
  readonly failed: number;
  readonly retried: number;
  /** The lowest counter seen: above 1, earlier items are not among the lines. */
  readonly firstPosition: number;
  /** The job logs progress for only some of its items. */
  readonly isSparse: boolean;
}

export const tally = perSpan((job: Span): Tally => {
  const counts = { seen: 0, underWay: 0, failed: 0, retried: 0 };
  let lowest = Infinity;
  let highest = 0;
  for (const child of job.children) {
    counts.failed += isFailedWork(child) ? 1 : 0;
    if (child.role === 'item') {
      counts.seen++;
      counts.underWay += child.open && child.outcome !== 'error' ? 1 : 0;
      counts.retried += child.outcome === 'retried' ? 1 : 0;
      lowest = Math.min(lowest, child.position ?? counts.seen);
      highest = Math.max(highest, child.position ?? counts.seen);
    }
  }
  const firstPosition = counts.seen === 0 ? 1 : Math.max(1, lowest);
  const isSparse = counts.seen < 0.6 * (highest - (job.job?.hasStart && counts.seen === 1 ? 1 : firstPosition) + 1);
  const reached = isSparse ? highest : Math.max(counts.seen, Math.min(highest, firstPosition - 1 + counts.seen));
  return { ...counts, firstPosition, isSparse, reached };
});

/** Works out the figures of large jobs ahead, in slices, so that drawing them does not have to. */
export function* prepareJobs(roots: readonly Span[]): Work<void> {
  for (const root of roots) {
    for (const figure of root.job && root.children.length > 1000 ? [tally, itemTimes] : []) {
      yield;
      figure(root);
    }
  }
}
