import { countLeading } from '../../../../base/work/sorting';
import { isAnswer, type LogRecord } from '../../../../formats/record/logRecord';
import { differingFields, inputIdentity } from '../../../model/compareLines';
import { SHUFFLE } from '../runs/run';

/** Lost lines leave two requests in a row now and then. More often than this, the calls overlap. */
const MAX_LOST_SHARE = 0.15;
/** Two requests in a row were under way together if two responses in a row follow within so many lines. */
const ECHO_LINES = 6;

const INSTANT_MS = 2;

/** Whether the answer's input is that of the request, its attempt too. Undefined if it has none. */
function repeatsInput(request: LogRecord, answer: LogRecord): boolean | undefined {
  return inputIdentity(answer) === '' ? undefined : differingFields(request, answer).length === 0;
}

export interface Ordered {
  readonly lines: LogRecord[];
  /** Answers that fit the request before them and one in their own millisecond alike, and those requests. */
  readonly tossUps: ReadonlySet<LogRecord>;
}

/** Records sort requests first within a millisecond. But the answer to an earlier request came before them. */
export function inCausalOrder(lines: readonly LogRecord[]): Ordered {
  const ordered: LogRecord[] = [];
  const tossUps = new Set<LogRecord>();
  let isInstant: boolean | undefined;
  // Where calls take a millisecond or so, one may have begun and ended while the earlier one went on waiting.
  const hasInstantCalls = (): boolean =>
    (isInstant ??= lines.some(
      (line, i) =>
        isAnswer(line) &&
        i > 0 &&
        !isAnswer(lines[i - 1]) &&
        line.ms - lines[i - 1].ms <= INSTANT_MS &&
        (line.ms > lines[i - 1].ms || i === 1)
    ));
  for (let from = 0, to = 1; from < lines.length; from = to++) {
    while (lines[to]?.ms === lines[from].ms && lines[to].ns === lines[from].ns) {
      to++;
    }
    const tied = lines.slice(from, to);
    // Among parallel workers, what fails and is asked for again at once need not be the latest request.
    const failed = tied.length > 1 && tied[tied.length - 1].isError ? inputIdentity(tied[tied.length - 1]) : '';
    const waiting =
      (failed && ordered.slice(-SHUFFLE).findLast((line) => inputIdentity(line) === failed)) || ordered.at(-1);
    if (!waiting || isAnswer(waiting) || isAnswer(tied[0]) || !isAnswer(tied.at(-1))) {
      tied.forEach((line) => ordered.push(line));
      continue;
    }
    const fitting = tied.filter((line) => isAnswer(line) && repeatsInput(waiting, line) !== false);
    // What is asked for again at once has failed.
    const early = fitting.findLast((line) => line.isError) ?? fitting[0];
    const fitsNext = early && tied.some((line) => !isAnswer(line) && repeatsInput(line, early) !== false);
    const isFollowed =
      tied.filter(isAnswer).length > 1 || isAnswer(lines[countLeading(lines, (line) => line.ms <= lines[to]?.ms) - 1]);
    if (fitsNext && (!isFollowed || fitting.length > 1 || !isAnswer(tied[1]) || (early.isError && hasInstantCalls()))) {
      tied.forEach((line) => (!isAnswer(line) || fitting.includes(line)) && tossUps.add(line));
    }
    [early, ...tied.filter((line) => line !== early)].forEach((line) => line && ordered.push(line));
  }
  return { lines: ordered, tossUps };
}

/** Whether a progress line lies between two times. */
export function hasProgressBetween(progress: readonly LogRecord[], fromMs: number, toMs: number): boolean {
  return (progress[countLeading(progress, (line) => line.ms <= fromMs)]?.ms ?? Infinity) < toMs;
}

/** Whether a function's requests and answers, in causal order, take turns but for lost lines. */
export function isOneAtATime(lines: readonly LogRecord[]): boolean {
  const lengths: number[] = [];
  const doubles: number[] = [];
  for (let i = 1; i < lines.length; i++) {
    if (isAnswer(lines[i]) === isAnswer(lines[i - 1])) {
      doubles.push(i);
    } else if (isAnswer(lines[i])) {
      lengths.push(lines[i].ms - lines[i - 1].ms);
    }
  }
  // Where a line was lost, a whole call lies between the two.
  const shortMs = lengths.sort((a, b) => a - b)[lengths.length >> 2] / 2;
  const isOverlap = (at: number, nth: number): boolean =>
    lines[at].ms - lines[at - 1].ms <= shortMs ||
    (!isAnswer(lines[at]) && doubles[nth + 1] - at <= ECHO_LINES && isAnswer(lines[doubles[nth + 1]]));
  return doubles.length <= Math.max(2, MAX_LOST_SHARE * lines.length) && !doubles.some(isOverlap);
}

/** Whether the calls seldom span a progress line, as in a job that does one thing at a time. */
export function keepsClearOf(progress: readonly LogRecord[], lines: readonly LogRecord[]): boolean {
  const pairs = lines.flatMap((line, i) => (i > 0 && isAnswer(line) && !isAnswer(lines[i - 1]) ? [i] : []));
  const across = pairs.filter((i) => hasProgressBetween(progress, lines[i - 1].ms, lines[i].ms));
  return across.length <= 2 * MAX_LOST_SHARE * pairs.length;
}
