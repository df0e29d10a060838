import { groupBy } from '../../../../base/work/collections';
import { countLeading } from '../../../../base/work/sorting';
import { isDetailLevel } from '../../../../formats/record/levels';
import { peerOf } from '../../../../formats/record/payload';
import { because } from '../../../model/evidence';
import type { Span } from '../../../model/span';
import { isAround } from '../../../model/walk';
import type { Proposal, Proposals } from '../../proposals';
import { endsInError } from '../calls/endsInError';
import type { CallsView } from '../calls/findCalls';
import { holesBefore } from '../holes';
import { PROBE } from '../keys/learnKey';
import { countFirstAttempts, countPerGap, isChained, isTimer, overlaps, rhythmOf, runsBeside } from '../runs/cadence';
import { type Gaps, gapsOf, orderOf, type Visit, visitsOf } from '../runs/gaps';
import { counterRange, during, type Run } from '../runs/run';

/** The share of the items that a function must run for to count as their work. */
const MOST = 0.8;
/** Items that failed skip their later steps, but that excuses no more than this share of them. */
const MAX_EXCUSED = 0.5;
/** "About once for each item" is at most so many times. */
const ABOUT_ONCE = 1.1;
/** The share by which a count may be off, or of calls that may span a progress line, and still be exact. */
const TOLERANCE = 0.02;
/** A function with a larger share of its calls outside any job is no job's. */
const MAX_OUTSIDE = 0.05;
/** Fewer overlapping calls than this match the number of items by coincidence too easily. */
const MIN_OVERLAPPING = 4;
/** An id that names a batch of records, and not one of them. */
const NAMES_A_CHUNK = /page|chunk|batch|block|part|slice|segment|range|offset|side|^\D*\d+ ?(-|–|\.\.) ?\d+$/i;

/** What is known of a run before a function is placed by time. */
interface Setting {
  readonly run: Run;
  readonly visits: readonly Visit[];
  /** All calls in its time, and those that ids or a key have placed, in order of start. */
  readonly inTime: readonly Span[];
  readonly keyed: readonly Span[];
  /** The items in which a call failed, and which may have skipped their later steps. */
  readonly failed: Set<Span | undefined>;
}

/** For a job that is loaded in parts, the items that lie between them. */
function itemsNotLoaded({ start, items }: Run): number {
  const holes = holesBefore(
    items.map(({ span }) => span),
    start?.line
  );
  return [...holes.values()].reduce((sum, count) => sum + count, 0);
}

/** How many items there have been in the time that is loaded, with a progress line or without. */
function itemsSoFar(run: Run): number {
  const { lowest, highest } = counterRange(run);
  const counted = run.start ? Math.max(highest, run.items.length) : highest - lowest + 1;
  return run.countsRecords ? run.items.length : counted - itemsNotLoaded(run);
}

const underRun = (run: Run, span: Span): Proposal => ({ span, parent: run.span, evidence: because('recurs') });

/** Time cannot tell the items of calls that overlap. Their number alone has to show that they are the job's work. */
function proposeByCount({ run, keyed }: Setting, calls: readonly Span[], isAboutOnce: boolean): Proposal[] {
  const expected = itemsSoFar(run);
  const firstAttempts = countFirstAttempts(calls);
  const isExact = Math.abs(firstAttempts - expected) <= TOLERANCE * expected;
  const fits = keyed.length === 0 ? isAboutOnce && calls.length >= MOST * expected : isExact;
  return calls.length >= MIN_OVERLAPPING && fits ? calls.map((call) => underRun(run, call)) : [];
}

/** Each call's item, which is the one at the edge of its gap, or the job where that is not clear. */
function proposeByGap(
  { run, visits }: Setting,
  calls: readonly Span[],
  gaps: Gaps,
  perItem: number | undefined
): Proposal[] {
  const order = orderOf(run, visits, calls, gaps);
  const counts = countPerGap(calls, gaps);
  const isDense =
    run.countsRecords || itemsSoFar(run) === run.items.length || run.latest?.position === run.latest?.total;
  return calls.map((call, i) => {
    const gap = gaps[i] ?? NaN;
    const [previous, next]: Array<Visit | undefined> = [visits[gap - 1], visits[gap]];
    const visit = order && (order === 'before' ? previous : next);
    // Where the counter jumps, the gap holds the work of items that have no progress line.
    const jump = run.countsRecords ? 1 : (next?.position ?? 0) - (previous?.position ?? (run.start ? 0 : Infinity));
    // A call too many at either end may be the job's set-up or tear-down.
    const hasExtra = !(previous && next && !next.isAgain) && (counts.get(gap) ?? 0) > (perItem ?? Infinity);
    const isClear = visit !== undefined && !hasExtra && (next ? jump <= 1 : isDense);
    return isClear && order
      ? { span: call, parent: visit.item.span, evidence: because(`time-${order}`) }
      : underRun(run, call);
  });
}

/** For a function with no key that recurs with the items: each call's item if time can tell, else the job. */
function proposeFor(setting: Setting, calls: readonly Span[]): Proposal[] {
  const { run, visits, keyed, failed, inTime } = setting;
  const expected = itemsSoFar(run);
  const step = Math.ceil(expected / run.items.length);
  const firstAttempts = countFirstAttempts(calls);
  const leastShare = MOST * Math.max(MAX_EXCUSED, 1 - failed.size / expected);
  const isPaged = NAMES_A_CHUNK.test(run.items[0].span.name);
  if ((expected < 2 && !isPaged) || calls.length < 2 || calls.length < leastShare * expected) {
    return [];
  }
  const isAboutOnce = firstAttempts <= ABOUT_ONCE * expected + 2 * step - 1 + run.retries.length;
  const gaps = gapsOf(run, visits, calls);
  const counts = countPerGap(calls, gaps);
  // The work of a sequential job never has a progress line in its midst. What has is running beside the job.
  const straddles = gaps.filter((gap) => gap === undefined).length > TOLERANCE * calls.length;
  if (straddles || counts.size < leastShare * run.items.length) {
    return overlaps(calls) ? proposeByCount(setting, calls, isAboutOnce) : [];
  }
  const perItem = isAboutOnce && !overlaps(calls) ? 1 : Math.round(firstAttempts / expected);
  const rhythm = rhythmOf(counts, perItem, run.items.length, failed.size);
  const isDoubtful = !isAboutOnce || (rhythm === 'drifting' && step === 1);
  const isSteady = rhythm === 'in step' || !(isDoubtful || runsBeside(calls, keyed));
  // A call for each record of a page comes as often as the page has records.
  const isLoop = (): boolean =>
    !runsBeside(calls, keyed) &&
    (isChained(calls, visits, run.peers.length > 0 ? keyed : inTime) || (isPaged && !isTimer(calls)));
  if (!isSteady && !isLoop()) {
    return [];
  }
  const proposals = proposeByGap(setting, calls, gaps, isSteady && !(isPaged && perItem > 1) ? perItem : undefined);
  const placed = proposals.find(({ parent }) => parent.role === 'item');
  // Earlier failures explain a shortage of calls only if it is the failed items that lack them.
  if (calls.length < MOST * expected && (!placed || proposals.some(({ parent }) => failed.has(parent)))) {
    return [];
  }
  run.order ??= placed && (placed.evidence.kind === 'time-before' ? 'before' : 'after');
  return proposals;
}

/** A counter that jumps counts records if the items are named as chunks, or if a function runs once for each jump. */
function countsRecords(run: Run, functions: readonly Span[][], inTime: readonly Span[]): boolean {
  const { items } = run;
  const { lowest, highest } = counterRange(run);
  const jumps =
    items.length > 1
      ? highest - lowest >= 2 * (items.length - 1) && itemsSoFar(run) >= 2 * items.length - 1
      : highest > 1 && run.start !== undefined;
  if (!jumps || inTime.some((call) => call.evidence.kind === 'key-without-item')) {
    return false;
  }
  const isOnceEach = (calls: readonly Span[]): boolean =>
    Math.abs(calls.filter((call) => !endsInError(call)).length - items.length) <= (1 - MOST) * items.length;
  const busiest = Math.max(0, ...functions.map((calls) => calls.length));
  return (
    NAMES_A_CHUNK.test(items[0].span.name) || (items.length > 2 && busiest < highest / 2 && functions.some(isOnceEach))
  );
}

/** The functions that the process also calls while no job runs, or that are probes by name. */
function bystanders({ all, everyRun }: CallsView): (name: string) => boolean {
  const verdicts = new Map<string, boolean>();
  let functions: Map<string, Span[]> | undefined;
  return (name) => {
    let verdict = verdicts.get(name);
    if (verdict === undefined) {
      functions ??= groupBy(
        all.spans.filter((call) => !call.parent),
        (call) => call.name
      );
      const calls = functions.get(name) ?? [];
      const inside = new Set(everyRun.flatMap((run) => during(run, calls))).size;
      verdict = PROBE.test(name) || calls.length - inside > Math.max(1, MAX_OUTSIDE * calls.length);
      verdicts.set(name, verdict);
    }
    return verdict;
  };
}

export function* callByTime(view: CallsView): Proposals {
  const isBystander = bystanders(view);
  for (const [run, free] of view.runs) {
    if (run.items.length === 0 || (free.length === 0 && !NAMES_A_CHUNK.test(run.items[0].span.name))) {
      continue;
    }
    const inner =
      view.everyRun.length > view.runs.size ? view.everyRun.filter(({ span }) => isAround(run.span, span)) : [];
    const isInInner = ({ start }: Span): boolean =>
      inner[countLeading(inner, ({ span }) => span.start.ms < start.ms) - 1]?.span.end.ms > start.ms;
    // What starts in the job's last millisecond and goes on is the first work of whatever comes next.
    const isOwn = (call: Span): boolean =>
      !view.all.guests.has(call) && (call.start.ms < run.toMs || call.end.ms === run.toMs) && !isInInner(call);
    const byStatement = groupBy(
      free.filter(isOwn),
      ({ name, lines: [line] }) => `${name}\n${peerOf(line)}\n${isDetailLevel(line.level)}`
    );
    const functions = [...byStatement.values()].filter(([{ name }]) => !isBystander(name));
    const inTime = during(run, view.all.spans);
    run.countsRecords = countsRecords(run, functions, inTime);
    const keyed = inTime.filter((call) => call.parent?.parent === run.span);
    const failed = new Set(keyed.filter((call) => endsInError(call)).map((call) => call.parent));
    const setting = { run, visits: visitsOf(run), inTime, keyed, failed };
    for (const calls of functions) {
      for (const proposal of proposeFor(setting, calls)) {
        if (endsInError(proposal.span) && proposal.parent.role === 'item') {
          failed.add(proposal.parent);
        }
        yield proposal;
      }
      yield;
    }
  }
}
