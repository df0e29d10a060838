import { remembering } from '../base/remember';
import { type Clock, jobState } from './jobState';
import type { Span } from './span';
import { subtree } from './walk';

/** A job that stalled or never ended. It has no error to be found by. */
export function isStuck(span: Span, clock: Clock): boolean {
  return span.job !== undefined && !span.job.ending && ['stalled', 'unfinished'].includes(jobState(span, clock));
}

/** Whether a job belongs among the errors although no span of it has failed. */
export function isSilentFailure(span: Span, clock: Clock): boolean {
  const { job } = span;
  return (
    job !== undefined &&
    ((job.reportedFailed ?? 0) > span.failures ||
      (!job.ending && jobState(span, clock) === 'failed') ||
      isStuck(span, clock))
  );
}

const isWaiting = (span: Span): boolean =>
  span.open && !span.job && (span.role === 'transaction' || span.role === 'attempt' || span.isJudged === true);

/** The calls at or below a span that have had no answer, the newest first. */
export const waitingCallsOf = remembering((span: Span): Span[] =>
  subtree(span)
    .filter((each) => isWaiting(each) && !each.children.some(isWaiting))
    .sort((a, b) => b.start.ms - a.start.ms)
);
