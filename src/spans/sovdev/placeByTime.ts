import { groupBy } from '../../records/collections';
import { countLeading } from '../../records/sorting';
import { because } from '../evidence';
import type { Span } from '../span';
import type { Claim } from './placeByKey';
import { counterRange, type Run } from './run';

export type Proposal = Claim & { readonly call: Span };

type Gaps = ReadonlyArray<number | undefined>;

/** Fewer items than this can have equally many calls by chance. */
const MIN_IN_STEP = 6;
/** The share of the items that a function must run for to count as their work. */
const MOST = 0.8;

function overlapShare(calls: readonly Span[]): number {
  return calls.filter((call, i) => i > 0 && call.start.ms < calls[i - 1].end.ms).length / calls.length;
}

/** A sequential job does one thing at a time, so what runs during its other calls, in another trace, is not its work. */
function runsBeside(calls: readonly Span[], others: readonly Span[]): boolean {
  const isBeside = (call: Span): boolean => {
    const before = countLeading(others, (other) => other.start.ms < call.end.ms);
    return others
      .slice(Math.max(0, before - 8), before)
      .some((other) => other.end.ms > call.start.ms && other.traceId !== call.traceId);
  };
  return calls.filter(isBeside).length > 0.1 * calls.length;
}

/** Calls that share their trace id with the progress lines of exactly one item. */
export function proposeByTrace(run: Run, calls: readonly Span[]): Proposal[] {
  const traces = groupBy(calls, (call) => call.traceId);
  const items = run.items.filter(
    ({ span }) => traces.has(span.traceId) && span.traceId !== '' && !run.traceIds.has(span.traceId)
  );
  const sole = [...groupBy(items, ({ span }) => span.traceId).values()].flatMap((own) => (own.length === 1 ? own : []));
  const found = sole.flatMap(({ span }) =>
    (traces.get(span.traceId) ?? []).map((call) => ({ call, target: span, evidence: because('item-trace') }))
  );
  // A progress line with a span id took it from whichever span was open: with parallel workers, another item's.
  const isPassedByHand = found.every(({ target }) => target.spanId === '');
  const isTheRule =
    found.length >= 0.8 * Math.min(run.items.length, calls.length) && found.length >= 0.5 * run.items.length;
  const precedesCall = found.every(({ call, target }) => target.start.ms <= call.start.ms);
  return isPassedByHand || (isTheRule && (precedesCall || overlapShare(calls) === 0)) ? found : [];
}

/** The gap between progress lines that holds the call: gap n follows n lines. Undefined if a line falls within it. */
function gapsOf(run: Run, calls: readonly Span[]): Gaps {
  let previous = -1;
  let retry = false;
  return calls.map((call) => {
    const lowest = countLeading(run.items, ({ progress }) => progress.line.ms < call.end.ms);
    const highest = countLeading(run.items, ({ progress }) => progress.line.ms <= call.start.ms);
    if (lowest > highest) {
      return undefined;
    }
    // A call within the very millisecond of a progress line fits either side. It takes the next free gap.
    const next = previous < 0 ? (run.order === 'after' ? 0 : 1) : previous + (retry ? 0 : 1);
    previous = Math.min(Math.max(next, lowest), highest);
    retry = call.outcome === 'error' && lowest < highest;
    return previous;
  });
}

function learnOrder(run: Run, calls: readonly Span[], gaps: Gaps): Run['order'] {
  const beforeFirst = gaps.includes(0);
  const afterLast = gaps.includes(run.items.length);
  if (run.start && (run.items[0].span.position ?? 1) <= 1) {
    return beforeFirst ? (afterLast && run.end?.phase === 'completed' ? undefined : 'after') : 'before';
  }
  if (run.end?.phase === 'completed') {
    return afterLast ? 'before' : 'after';
  }
  // Both edges are cut away. A progress line is then taken to belong to the work that it is clearly closer to.
  let sincePrevious = 0;
  let untilNext = 0;
  gaps.forEach((gap, i) => {
    if (gap !== undefined && gap > 0 && gap < run.items.length) {
      sincePrevious += calls[i].start.ms - run.items[gap - 1].progress.line.ms;
      untilNext += run.items[gap].progress.line.ms - calls[i].end.ms;
    }
  });
  return untilNext > 2 * sincePrevious ? 'before' : sincePrevious > 2 * untilNext ? 'after' : undefined;
}

/** A job may log progress between two steps of an item, so what one function shows need not hold for the next. */
function orderOf(run: Run, calls: readonly Span[], gaps: Gaps): Run['order'] {
  const own = learnOrder(run, calls, gaps);
  const touchesOneEdge = gaps.includes(0) !== gaps.includes(run.items.length);
  if (run.order && own && own !== run.order && touchesOneEdge) {
    return run.start && run.end?.phase === 'completed' ? own : undefined;
  }
  return run.order ?? own;
}

const isRetry = (calls: readonly Span[], i: number): boolean => i > 0 && calls[i - 1].outcome === 'error';

/** How many calls each gap holds, not counting retries. */
function countPerGap(calls: readonly Span[], gaps: Gaps): Map<number, number> {
  const counts = new Map<number, number>();
  gaps.forEach((gap, i) => {
    if (gap !== undefined && !(isRetry(calls, i) && gaps[i - 1] === gap)) {
      counts.set(gap, (counts.get(gap) ?? 0) + 1);
    }
  });
  return counts;
}

/** The items' own work comes the same number of times for each. A timer misses some items and hits others twice. */
function rhythmOf(
  counts: ReadonlyMap<number, number>,
  perItem: number,
  items: number,
  failedItems: number
): 'in step' | 'drifting' | 'unclear' {
  const inStep = [...counts.values()].filter((count) => count === perItem).length;
  const due = items - failedItems;
  if (inStep >= Math.max(MIN_IN_STEP, 0.95 * due, 0.95 * counts.size - 1)) {
    return 'in step';
  }
  return Math.min(due - counts.size, counts.size - inStep) > 0.05 * items ? 'drifting' : 'unclear';
}

/** What is known of a run's items before a function is placed by time. */
export interface Placed {
  /** The calls that a key has placed, in order of start. */
  readonly keyed: readonly Span[];
  /** The items in which a call failed, and which may have skipped their later steps. */
  readonly failed: ReadonlySet<Span | undefined>;
}

/** For a function with no key that recurs with the items: each call's item if time can tell, else the job. */
export function proposeByTime(run: Run, calls: readonly Span[], { keyed, failed }: Placed): Proposal[] {
  const { lowest, highest } = counterRange(run);
  const expected = run.start ? Math.max(highest, run.items.length) : highest - lowest + 1;
  const step = Math.ceil(expected / run.items.length);
  const firstTries = calls.filter((_, i) => !isRetry(calls, i)).length;
  const leastShare = MOST * Math.max(0.5, 1 - failed.size / expected);
  if (expected < 2 || calls.length < 2 || calls.length < leastShare * expected) {
    return [];
  }
  const isAboutOnce = firstTries <= 1.1 * expected + 2 * step - 1;
  const underJob = (call: Span): Proposal => ({ call, target: run.span, evidence: because('recurs') });
  if (overlapShare(calls) > 0.05) {
    // Time cannot tell the item. The count alone has to show that this is the job's work, and not by coincidence.
    const isExact = Math.abs(firstTries - expected) <= 0.02 * expected;
    const fits = keyed.length === 0 ? isAboutOnce && calls.length >= MOST * expected : isExact;
    return calls.length >= 4 && fits ? calls.map(underJob) : [];
  }
  const gaps = gapsOf(run, calls);
  const counts = countPerGap(calls, gaps);
  // The work of a sequential job never has a progress line in its midst. What has is running beside the job.
  const straddling = gaps.filter((gap) => gap === undefined).length;
  if (straddling > 0.02 * calls.length || counts.size < leastShare * run.items.length) {
    return [];
  }
  const perItem = isAboutOnce ? 1 : Math.round(firstTries / expected);
  const rhythm = rhythmOf(counts, perItem, run.items.length, failed.size);
  const isDoubtful = !isAboutOnce || (rhythm === 'drifting' && step === 1);
  if (rhythm !== 'in step' && (isDoubtful || runsBeside(calls, keyed))) {
    return [];
  }
  const order = orderOf(run, calls, gaps);
  if (!order) {
    return calls.length < MOST * expected ? [] : calls.map(underJob);
  }
  const proposals = calls.map((call, i) => {
    const gap = gaps[i] ?? NaN;
    const [previous, next] = [run.items[gap - 1]?.span, run.items[gap]?.span];
    const item = order === 'before' ? previous : next;
    // Where the counter jumps, the gap holds the work of items that have no progress line.
    const jump = (next?.position ?? 0) - (previous?.position ?? (run.start ? 0 : Infinity));
    // A call too many at either end may be the job's set-up or tear-down.
    const hasExtra = !(previous && next) && (counts.get(gap) ?? 0) > perItem;
    const isClear = item !== undefined && !hasExtra && (next ? jump <= 1 : step === 1);
    return isClear ? { call, target: item, evidence: because(`time-${order}`) } : underJob(call);
  });
  // Earlier failures explain a shortage of calls only if it is the failed items that lack them.
  if (calls.length < MOST * expected && proposals.some(({ target }) => failed.has(target))) {
    return [];
  }
  run.order ??= order;
  return proposals;
}
