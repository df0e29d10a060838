import { excerpt, formatCount, type Notice, plural } from '../base/notice';
import { remembering } from '../base/remember';
import { errorTextOf } from '../formats/exceptions';
import { errorLineOf } from './describe';
import { beginningOf, type Clock, horizonOf } from './jobState';
import type { Forest, Span } from './span';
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
  const { seen, failed, failedElsewhere, skipped, isSparse, isChunked, reached } = tally(job);
  const { reportedFailed, reportedSkipped, total, ending } = job.job ?? {};
  const reported = reportedCount(job);
  const claimed = reported ?? (ending === 'completed' ? total : undefined);
  // A job may leave what it skipped out of its counts.
  const accountsFor = (count: number): boolean =>
    claimed === count || (reportedSkipped === undefined && claimed === count - skipped);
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
    (ending === 'completed' || claimed > seen)
  ) {
    found.push(`The job reports ${plural(claimed, 'item')}, but there are progress lines for ${formatCount(seen)}.`);
  }
  if (
    ending === 'completed' &&
    reported !== undefined &&
    total !== undefined &&
    !accountsFor(total) &&
    !(countsChunks && reached + total / seen > total)
  ) {
    found.push(
      `The job set out to do ${plural(total, 'item')}, but accounts for ${formatCount(countsChunks ? reached : reported)}.`
    );
  }
  return found;
}

function strayErrorsOf(job: Span): Concern[] {
  const strays = job.job?.strayErrors ?? [];
  const line = strays.length > 0 ? errorLineOf(strays[0]) : undefined;
  const label = `${plural(strays.length, 'error')} not placed`;
  const example =
    line && `${strays.length > 1 ? 'such as ' : ''}"${excerpt(errorTextOf(line))}" in ${excerpt(line.name)}`;
  const text = `Its process logged ${plural(strays.length, 'error')} while it ran that could not be tied to it or its items: ${example}.`;
  return line ? [{ code: 'stray-errors', label, text }] : [];
}

/** The jobs directly inside this one, and its calls that got no response. */
const contentsOf = remembering((job: Span): { jobs: Span[]; unanswered: number } => {
  const contents = { jobs: [] as Span[], unanswered: 0 };
  const visit = (span: Span): void => {
    if (span.job) {
      contents.jobs.push(span);
    }
    contents.unanswered +=
      span.open && (span.isJudged || (span.role === 'transaction' && span.service === job.service)) ? 1 : 0;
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
  const isTroubled = (inner: Span): boolean =>
    isStuck(inner, clock) || (inner.job?.reportedFailed ?? 0) > inner.failures || concernsOf(inner, clock).length > 0;
  const troubled = innerJobsOf(job).filter(isTroubled);
  const text = `${plural(troubled.length, 'job')} inside it did not end, or may have failures that are not shown, such as ${excerpt(troubled[0]?.name ?? '')}.`;
  return troubled.length > 0
    ? [{ code: 'inner-job', label: `check ${plural(troubled.length, 'inner job')}`, text }]
    : [];
}

/** What a job's own status lines admit, where nothing below it shows that. */
function admissionsOf(job: Span): Concern[] {
  const { statusWord = '', reportedFailed, admitsTrouble } = job.job ?? {};
  const line = errorLineOf(job);
  const isUnshown = job.failures === 0 && !reportedFailed;
  const text = line
    ? `A line of its own is an error: "${excerpt(errorTextOf(line))}".`
    : `Its last status line, "${excerpt(statusWord)}", tells of trouble that no other line shows.`;
  return isUnshown && (line || admitsTrouble) ? [{ code: 'own-error', label: 'reports trouble', text }] : [];
}

/** All that a job's row has to tell beside its state and its failures. Empty if the job is as well as it looks. */
export function concernsOf(job: Span, clock: Clock): Concern[] {
  const { ending, hasStart, isMixed, unexplained = [] } = job.job ?? {};
  const isKnown = ending !== undefined && isWhollyLoaded(job, clock);
  const { unanswered } = contentsOf(job);
  const concerns = [...strayErrorsOf(job), ...admissionsOf(job), ...innerConcernsOf(job, clock)];
  for (const text of isKnown && (hasStart || tally(job).firstPosition <= 1) ? disagreementsOf(job) : []) {
    concerns.push({ code: 'totals-disagree', label: 'totals disagree', text });
  }
  const hasCounted = ending !== undefined && job.job?.reportedFailed !== undefined;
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
    const isDescribed = job.children.some((child) => child.isJudged && child.open);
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
export function concernNotices({ jobs }: Forest, clock: Clock): Notice[] {
  const notices = jobs.flatMap((job) =>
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
