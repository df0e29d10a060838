import { excerpt, formatCount, type Notice, plural } from '../../base/notice';
import { remembering } from '../../base/remember';
import { isEnding } from '../../formats/event';
import { errorTextOf } from '../../formats/exceptions';
import type { LogRecord } from '../../formats/logRecord';
import { saysResumed } from '../../formats/statusWords';
import { isStated } from '../describe';
import type { Forest, Span } from '../span';
import { subtree } from '../walk';
import { beginningOf, type Clock, horizonOf, surroundingsOf } from './jobState';
import { isStuck } from './stuck';
import { reportedCount, tally } from './tally';

/** A reason not to take a job's state and counts at face value. */
export interface Concern {
  readonly code:
    | 'stray-errors'
    | 'totals-disagree'
    | 'runs-mixed'
    | 'no-response'
    | 'inner-job'
    | 'own-error'
    | 'errors-logged'
    | 'errors-not-loaded'
    | 'unexplained';
  /** For the job's row. */
  readonly label: string;
  readonly text: string;
}

/** Whether all of the job's lines, from its start to its end or to now, are here. */
export function isWhollyLoaded(job: Span, clock: Clock): boolean {
  return (
    beginningOf(job, clock) !== 'not loaded' && clock.isLoaded?.(job, job.start.ms, horizonOf(job, clock) + 1) !== false
  );
}

function disagreementsOf(job: Span): string[] {
  const { seen, failed, failedElsewhere, skipped, isSparse, isChunked, reached, firstPosition } = tally(job);
  const { total, ending, tags = [] } = job.job ?? {};
  const { failed: reportedFailed, skipped: reportedSkipped } = job.job?.reported ?? {};
  const reported = reportedCount(job);
  const claimed = reported ?? (ending === 'completed' ? total : undefined);
  // A run may leave out of its counts what it skipped. One that resumes may count what was done before it, or not.
  const before = isSparse ? 0 : firstPosition - 1;
  const accountsFor = (count: number): boolean =>
    [count, count - (reportedSkipped === undefined ? skipped : 0)].includes(claimed ?? NaN);
  const isResumed = tags.some(saysResumed) || job.lines.some(({ event }) => saysResumed(event?.word ?? ''));
  const countsChunks = isChunked && reported === seen;
  const found: string[] = [];
  const failuresDiffer =
    isChunked && !countsChunks
      ? Boolean(reportedFailed) !== failed > 0
      : reportedFailed !== failed && reportedFailed !== failed - failedElsewhere;
  if (seen > 0 && reportedFailed !== undefined && failuresDiffer) {
    found.push(`The job reports ${plural(reportedFailed, 'failure')}, but its lines show ${formatCount(failed)}.`);
  }
  if (
    seen > 0 &&
    !isSparse &&
    claimed !== undefined &&
    !accountsFor(seen) &&
    !accountsFor(seen + before) &&
    !(isResumed && claimed > seen) &&
    (ending === 'completed' || claimed > seen)
  ) {
    found.push(`The job reports ${plural(claimed, 'item')}, but there are progress lines for ${formatCount(seen)}.`);
  }
  if (
    ending === 'completed' &&
    reported !== undefined &&
    total !== undefined &&
    !accountsFor(total) &&
    !accountsFor(total - before) &&
    !isResumed &&
    !(countsChunks && reached + total / seen > total)
  ) {
    found.push(
      `The job set out to do ${plural(total, 'item')}, but accounts for ${formatCount(countsChunks ? reached : reported)}.`
    );
  }
  return found;
}

function quoted(lines: readonly LogRecord[], count: number): string {
  const [line] = lines;
  return `${count > 1 ? 'such as ' : ''}"${excerpt(errorTextOf(line))}"${line.name && ` in ${excerpt(line.name)}`}`;
}

function strayErrorsOf(job: Span, clock: Clock): Concern[] {
  const lines = surroundingsOf(job, clock).strayErrors.map(({ line }) => line);
  const count = plural(lines.length, 'error');
  const what = `Its process logged ${count} while it ran that could not be tied to it${job.job ? ' or its items' : ''}`;
  return lines.length > 0
    ? [{ code: 'stray-errors', label: `${count} not placed`, text: `${what}: ${quoted(lines, lines.length)}.` }]
    : [];
}

/** The spans at and below this one that have an error warning on a line of their own. */
export const spansWithErrorWarnings = remembering((job: Span): Span[] => {
  const below = ({ children }: Span): number => children.reduce((sum, child) => sum + (child.errorWarnings ?? 0), 0);
  return job.errorWarnings ? subtree(job).filter((span) => (span.errorWarnings ?? 0) > below(span)) : [];
});

function errorWarningsOf(job: Span): Concern[] {
  const [span] = spansWithErrorWarnings(job);
  if (!span) {
    return [];
  }
  const count = plural(job.errorWarnings ?? 0, 'error');
  const example = quoted(span.lines.filter(({ isError }) => isError).slice(-1), job.errorWarnings ?? 0);
  const text = `It logged ${count} that failed nothing, and that nothing made good: ${example}.`;
  return [{ code: 'errors-logged', label: `${count} logged`, text }];
}

/** What may tell of a failure that no span shows. A later line that says how an item went settles the matter. */
const unexplainedIn = remembering((job: Span): string[] =>
  (job.job?.conventions.payloads ? [] : subtree(job)).flatMap(({ lines, outcome, role }) => {
    const from = role === 'job' ? 0 : lines.findLastIndex(({ event }) => isEnding(event?.means)) + 1;
    return outcome === 'ok' ? lines.slice(from).flatMap(({ event }) => event?.unexplained ?? []) : [];
  })
);

/** The jobs directly inside this one, and its calls that got no response. */
const contentsOf = remembering((job: Span): { jobs: Span[]; unanswered: number } => {
  const contents = { jobs: [] as Span[], unanswered: 0 };
  const visit = (span: Span): void => {
    if (span.job) {
      contents.jobs.push(span);
    }
    const isOwnCall = span.role === 'transaction' && span.service === job.service;
    contents.unanswered += span.open && span.role !== 'attempt' && (isOwnCall || isStated(span)) ? 1 : 0;
  };
  for (const child of job.children) {
    visit(child);
    if (child.role === 'item') {
      child.children.forEach(visit);
    }
  }
  return contents;
});

export const innerJobsOf = (job: Span): readonly Span[] => contentsOf(job).jobs;

function innerConcernsOf(job: Span, clock: Clock): Concern[] {
  const isTroubled = (inner: Span): boolean => isStuck(inner, clock) || concernsOf(inner, clock).length > 0;
  const troubled = innerJobsOf(job).filter(isTroubled);
  const text = `${plural(troubled.length, 'job')} inside it did not end, or may have failures that are not shown, such as ${excerpt(troubled[0]?.name ?? '')}.`;
  return troubled.length > 0
    ? [{ code: 'inner-job', label: `check ${plural(troubled.length, 'inner job')}`, text }]
    : [];
}

/** What a run's end admits, where nothing in it shows that. */
function admissionsOf({ job, failures, errorWarnings }: Span): Concern[] {
  const text = `Its last status line, "${excerpt(job?.statusWord ?? '')}", tells of trouble that no other line shows.`;
  return job?.end?.event?.admitsErrors && !failures && !errorWarnings
    ? [{ code: 'own-error', label: 'reports trouble', text }]
    : [];
}

/** All that the row of a run or a task has to tell beside its state and its failures. Empty if it is as well as it looks. */
export function concernsOf(job: Span, clock: Clock): Concern[] {
  const errors = [...strayErrorsOf(job, clock), ...errorWarningsOf(job)];
  if (!job.job) {
    return errors;
  }
  const { ending, hasStart, isMixed, reported } = job.job;
  const isKnown = ending !== undefined && isWhollyLoaded(job, clock);
  const { unanswered } = contentsOf(job);
  const unexplained = unexplainedIn(job);
  const concerns = [...errors, ...admissionsOf(job), ...innerConcernsOf(job, clock)];
  for (const text of isKnown && (hasStart || tally(job).firstPosition <= 1) ? disagreementsOf(job) : []) {
    concerns.push({ code: 'totals-disagree', label: 'totals disagree', text });
  }
  const hasCounted = ending !== undefined && reported?.failed !== undefined;
  if (!hasCounted && clock.isLoaded?.(job, job.start.ms, job.end.ms + 1, 'errors') === false) {
    const text = 'Not all of its errors are loaded, and it has not said how many items failed.';
    concerns.push({ code: 'errors-not-loaded', label: 'errors not loaded', text });
  }
  if (unexplained.length > 0) {
    const text = `Its mapping gives no meaning to ${plural(unexplained.length, 'line')} that may tell of a failure, such as "${excerpt(unexplained[0])}".`;
    concerns.push({ code: 'unexplained', label: `${plural(unexplained.length, 'line')} not understood`, text });
  }
  if (isMixed) {
    const text =
      'Another run was under way in its process, and nothing tells their lines apart. Items, failures and the end may be the other one’s.';
    concerns.push({ code: 'runs-mixed', label: 'mixed with another run', text });
  }
  if (isKnown && ending === 'completed' && unanswered > 0) {
    const isDescribed = job.children.some((child) => child.open && child.role === 'item' && isStated(child));
    const count = plural(unanswered, isDescribed ? 'item' : 'call');
    const text = `It has ended, but no line tells how ${count} of it went.`;
    concerns.push({ code: 'no-response', label: `${count} ${isDescribed ? 'not ended' : 'unanswered'}`, text });
  }
  return concerns;
}

export const labelsOf = (concerns: readonly Concern[]): string[] => [...new Set(concerns.map(({ label }) => label))];

/** How many concerns are spelled out. */
const MAX_TOLD = 10;

/** The jobs' concerns, for where there are no rows to show them on. */
export function concernNotices({ jobs, tasks }: Forest, clock: Clock): Notice[] {
  const notices = [...jobs, ...tasks].flatMap((job) =>
    concernsOf(job, clock)
      .filter(({ code }) => code !== 'inner-job')
      .map(({ code, text }): Notice => {
        const which = `${excerpt(job.name)} at ${new Date(job.start.ms).toISOString()}`;
        return { severity: 'warning', code, text: `${which}: ${text}` };
      })
  );
  const text = `There are ${formatCount(notices.length - MAX_TOLD)} more warnings about jobs. The output has each on its job.`;
  return notices.length > MAX_TOLD
    ? [...notices.slice(0, MAX_TOLD), { severity: 'warning', code: 'more-concerns', text }]
    : notices;
}
