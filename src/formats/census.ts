import type { Notice } from '../base/notice';
import { forEachInSlices, type Work } from '../base/slices';
import { commonPrefix, countLeading } from '../base/sorting';
import { isSameLine, type LogRecord } from './logRecord';
import { factNotices, formatsNotice, isDoubtful } from './readingNotices';

/** What there is to count in sorted records. Lines are named by their positions. */
export interface Census {
  readonly sorted: readonly LogRecord[];
  readonly formats: ReadonlyMap<string, { count: number }>;
  /** Second deliveries, and the other lines that a notice has to tell of. */
  readonly repeats: readonly number[];
  readonly doubtful: readonly number[];
  readonly hasSpans: boolean;
}

export const NO_CENSUS: Census = { sorted: [], formats: new Map(), repeats: [], doubtful: [], hasSpans: false };

/** Counts only from where the records differ from those of an earlier census. */
export function* takeCensus(sorted: readonly LogRecord[], earlier: Census): Work<Census> {
  const same = commonPrefix(sorted, earlier.sorted);
  const [before, from] = 2 * same > earlier.sorted.length ? [earlier, same] : [NO_CENSUS, 0];
  const upTo = (positions: readonly number[]): number[] =>
    positions.slice(
      0,
      countLeading(positions, (at) => at < from)
    );
  const [repeats, doubtful] = [upTo(before.repeats), upTo(before.doubtful)];
  const formats = new Map([...before.formats].map(([format, { count }]) => [format, { count }]));
  const wereRepeats = new Set(before.repeats.slice(repeats.length));
  before.sorted.slice(from).forEach(({ format }, i) => {
    if (!wereRepeats.has(from + i)) {
      (formats.get(format) as { count: number }).count--;
    }
  });
  let { hasSpans } = before;
  let tally: { count: number } | undefined;
  let last: LogRecord | undefined = sorted[from - 1 - countTrailing(repeats, from)];
  yield* forEachInSlices(from > 0 ? sorted.slice(from) : sorted, (record, i) => {
    if (last && isSameLine(last, record)) {
      repeats.push(from + i);
      return;
    }
    if (!tally || record.format !== last?.format) {
      tally = formats.get(record.format) ?? { count: 0 };
      formats.set(record.format, tally);
    }
    last = record;
    tally.count++;
    hasSpans ||= record.isSpanRow === true;
    if (isDoubtful(record)) {
      doubtful.push(from + i);
    }
  });
  return { sorted, formats: new Map([...formats].filter(([, { count }]) => count > 0)), repeats, doubtful, hasSpans };
}

/** How many of the positions lie just before `end`, with no gap. */
function countTrailing(positions: readonly number[], end: number): number {
  let count = 0;
  while (positions[positions.length - 1 - count] === end - 1 - count) {
    count++;
  }
  return count;
}

export function distinctOf({ sorted, repeats }: Census): readonly LogRecord[] {
  const left = new Set(repeats);
  return left.size > 0 ? sorted.filter((_, i) => !left.has(i)) : sorted;
}

export const noticesOf = ({ sorted, formats, doubtful }: Census): Notice[] => [
  ...formatsNotice(formats),
  ...factNotices(doubtful.map((at) => sorted[at])),
];
