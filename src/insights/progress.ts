import { formatCount, plural } from '../records/notice';
import { countLeading } from '../records/sorting';
import { type Clock, type JobState, jobState, lastProgressMs } from '../spans/jobState';
import { durationMs, type Span } from '../spans/span';
import { itemTimes, tally } from './items';

export interface JobProgress {
  readonly state: JobState;
  /** Items that are over, failed ones included. */
  readonly done: number;
  readonly failed: number;
  readonly total?: number;
  /** Until now, for a running job. */
  readonly durationMs: number;
  /** Recent, for a running job; overall otherwise. */
  readonly perSecond?: number;
  readonly etaMs?: number;
  readonly silentMs: number;
  /** Some of the lines between the job's start and its end are not loaded. */
  readonly isPartial: boolean;
  /** Where the job's own totals disagree with its lines. */
  readonly disagreements: string[];
}

const RECENT_MS = 60_000;
const RECENT_ITEMS = 10;

/** Over the last minute or the last fifth of the items, whichever is less, and the silence since. */
function recentRate(job: Span, nowMs: number): number | undefined {
  const { items } = itemTimes(job);
  const byTime = countLeading(items, (item) => item.start.ms < nowMs - RECENT_MS);
  const from = Math.max(0, Math.min(items.length - RECENT_ITEMS, Math.max(byTime, Math.floor(items.length * 0.8))));
  if (items.length - from < 2) {
    return undefined;
  }
  const [first, last] = [items[from], items[items.length - 1]];
  const count = tally(job).isSparse ? (last.position ?? 0) - (first.position ?? 0) : items.length - 1 - from;
  const usualGapMs = (last.start.ms - first.start.ms) / (items.length - 1 - from);
  const ms = Math.max(last.start.ms, nowMs - usualGapMs) - first.start.ms;
  return ms > 0 && count > 0 ? (count * 1000) / ms : undefined;
}

function overallRate(job: Span, done: number): number | undefined {
  const count = job.job?.hasStart ? done : done - tally(job).firstPosition + 1;
  return count > 0 && durationMs(job) > 0 ? (count * 1000) / durationMs(job) : undefined;
}

function reportedCount({ job }: Span): number | undefined {
  return job?.reportedOk === undefined ? undefined : job.reportedOk + (job.reportedFailed ?? 0);
}

function disagreementsOf(job: Span): string[] {
  const { seen, failed, isSparse } = tally(job);
  const { reportedFailed, total, ending } = job.job ?? {};
  const reported = reportedCount(job);
  const claimed = reported ?? (ending === 'completed' ? total : undefined);
  const found: string[] = [];
  if (seen > 0 && reportedFailed !== undefined && reportedFailed !== failed) {
    found.push(`The job reports ${plural(reportedFailed, 'failure')}, but its lines show ${formatCount(failed)}.`);
  }
  if (
    seen > 0 &&
    !isSparse &&
    claimed !== undefined &&
    claimed !== seen &&
    (ending === 'completed' || claimed > seen)
  ) {
    found.push(`The job reports ${plural(claimed, 'item')}, but there are progress lines for ${formatCount(seen)}.`);
  }
  if (ending === 'completed' && reported !== undefined && total !== undefined && reported !== total) {
    found.push(`The job set out to do ${plural(total, 'item')}, but accounts for ${formatCount(reported)}.`);
  }
  return found;
}

export function jobProgress(job: Span, clock: Clock): JobProgress {
  const state = jobState(job, clock);
  const { seen, reached, underWay, failed, isSparse } = tally(job);
  const { total, ending, hasStart, reportedFailed, successor } = job.job ?? {};
  const untilMs = ending ? job.end.ms : Math.min(clock.nowMs, successor?.sameSession ? successor.startMs : Infinity);
  const isPartial = clock.isLoaded?.(job, job.start.ms, untilMs) === false;
  const seesAll = hasStart && !isPartial;
  const takesItsWord = ending !== undefined && (!seesAll || isSparse || seen === 0);
  const claimed = reportedCount(job) ?? (ending === 'completed' ? total : undefined);
  const done = (takesItsWord ? claimed : undefined) ?? reached - (ending ? 0 : underWay);
  const perSecond = state === 'running' ? recentRate(job, clock.nowMs) : overallRate(job, hasStart ? done : reached);
  return {
    state,
    done,
    failed: takesItsWord ? Math.max(failed, reportedFailed ?? 0) : failed,
    total,
    durationMs: state === 'running' ? Math.max(durationMs(job), clock.nowMs - job.start.ms) : durationMs(job),
    perSecond,
    etaMs: state === 'running' && perSecond && total && total > done ? ((total - done) * 1000) / perSecond : undefined,
    silentMs: ending ? 0 : Math.max(0, clock.nowMs - lastProgressMs(job)),
    isPartial,
    disagreements: ending && seesAll ? disagreementsOf(job) : [],
  };
}
