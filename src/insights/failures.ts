import { groupBy } from '../base/collections';
import { toText } from '../base/json';
import { exceptionOf, inputOf } from '../formats/payload';
import { innerJobsOf } from '../spans/concerns';
import { causeOf, errorLineOf, errorTextOfSpan, firstRecord, loggedTraceId, peerOfSpan } from '../spans/describe';
import { unseenItemOf } from '../spans/explain';
import { perSpan } from '../spans/perSpan';
import type { Span } from '../spans/span';
import { isFailedWork } from '../spans/tally';

export interface Failure {
  readonly span: Span;
  readonly itemId: string;
  readonly functionName: string;
  readonly peer: string;
  readonly errorType: string;
  readonly error: string;
  /** The input of the call that failed, as JSON. */
  readonly input: string;
  readonly traceId: string;
}

const describeFailure = perSpan((span: Span): Failure => {
  const cause = causeOf(span);
  const errorLine = errorLineOf(cause);
  const first = firstRecord(cause);
  const key = unseenItemOf(span);
  return {
    span,
    itemId: key ?? span.name,
    functionName: errorLine?.name ?? cause.name,
    peer: peerOfSpan(cause.role === 'attempt' ? (cause.parent ?? cause) : cause),
    errorType: (errorLine && exceptionOf(errorLine)?.type) ?? '',
    error: errorTextOfSpan(span),
    input: toText((first && inputOf(first)) ?? (errorLine && inputOf(errorLine))),
    traceId: loggedTraceId(cause),
  };
});

/** Those of the jobs inside it too. An item that failed only because such a job did is told by that job's items. */
export const failuresOf: (job: Span) => Failure[] = perSpan((job: Span): Failure[] => {
  const inner = innerJobsOf(job);
  const explained = new Set(inner.filter((each) => failuresOf(each).length > 0));
  const own = job.children.filter(
    (child) => isFailedWork(child) && !child.children.some((each) => explained.has(each) && each.outcome === 'error')
  );
  return own.map(describeFailure).concat(inner.flatMap(failuresOf));
});

/** The error without what differs from item to item. Three digits stay: they are likely a status code. */
function causeKey({ itemId, functionName, peer, errorType, error }: Failure): string {
  const general = error
    .slice(0, 300)
    .replace(/[\p{L}\p{N}_-]+/gu, (word) =>
      word === itemId || (/\d/.test(word) && !/^([1-5]\d\d|\D+\d{1,2})$/.test(word)) ? '…' : word
    );
  return `${errorType && errorType !== 'Error' ? `${errorType}: ` : ''}${general} (in ${functionName}${peer && ` → ${peer}`})`;
}

/** Equal for failed items that failed alike: in the same function and peer, with much the same error. */
export const causeOfFailure = perSpan((span: Span): string => causeKey(describeFailure(span)));

/** The commonest cause first. */
export const failuresByCause = perSpan((job: Span): Array<[cause: string, failures: Failure[]]> =>
  [...groupBy(failuresOf(job), ({ span }) => causeOfFailure(span))].sort(([, a], [, b]) => b.length - a.length)
);
