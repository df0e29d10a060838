import { remembering } from '../base/work/remember';
import { durationMs, type Span } from '../spans/model/span';
import { itemTimes, itemWeights } from './items';
import { spreadOf } from './numbers';

/** One slice of a job's run. */
export interface PaceBucket {
  readonly fromMs: number;
  readonly toMs: number;
  readonly perSecond: number;
  /** Median time of the items that ended in it. */
  readonly itemMs: number;
  readonly hasFailure: boolean;
  /** The item worth looking at: a failed one, else the slowest. */
  readonly item?: Span;
}

const MAX_BUCKETS = 40;

export const paceOf = remembering((run: Span): PaceBucket[] => {
  const { items, ms } = itemTimes(run);
  const weights = itemWeights(run);
  const count = Math.min(MAX_BUCKETS, items.length > 12 ? Math.max(12, Math.floor(items.length / 5)) : items.length);
  const width = Math.max(1, durationMs(run)) / count;
  const members = Array.from({ length: count }, (): number[] => []);
  items.forEach((item, index) =>
    members[Math.min(count - 1, Math.floor((item.end.ms - run.start.ms) / width))].push(index)
  );
  return members.map((indexes, bucket) => {
    const failed = indexes.find((index) => items[index].outcome === 'error');
    const slowest = indexes.reduce((best, index) => (ms[index] > (ms[best] || 0) ? index : best), indexes[0]);
    return {
      fromMs: run.start.ms + bucket * width,
      toMs: run.start.ms + (bucket + 1) * width,
      perSecond: (indexes.reduce((sum, index) => sum + weights[index], 0) * 1000) / width,
      itemMs: spreadOf(indexes.map((index) => ms[index])).p50,
      hasFailure: failed !== undefined,
      item: items[failed ?? slowest],
    };
  });
});

/** How many times slower the last quarter of the items was than the first, if clearly so. */
export function slowdownOf(run: Span): number | undefined {
  const known = itemTimes(run).ms.filter((value) => !Number.isNaN(value));
  const quarter = Math.floor(known.length / 4);
  const [early, late] = [known.slice(0, quarter), known.slice(known.length - quarter)].map(
    (part) => spreadOf(part).p50
  );
  return quarter >= 5 && early > 0 && late >= 1.5 * early && late - early >= 2 ? late / early : undefined;
}
