import { groupBy } from '../base/collections';
import { toText } from '../base/json';
import { excerpt } from '../base/notice';
import { remembering } from '../base/remember';
import { exceptionOf } from '../formats/exceptions';
import { inputOf } from '../formats/payload';
import { innerJobsOf } from '../spans/concerns';
import {
  callOf,
  causeOf,
  errorLineOf,
  errorTextOfSpan,
  firstRecord,
  loggedTraceId,
  peerOfSpan,
} from '../spans/describe';
import type { Span } from '../spans/span';
import { isFailedWork } from '../spans/tally';
import { unseenItemOf } from '../spans/uncertainty';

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

const describeFailure = remembering((span: Span): Failure => {
  const cause = causeOf(span);
  const errorLine = errorLineOf(cause);
  const first = firstRecord(cause);
  const key = unseenItemOf(span);
  return {
    span,
    itemId: key ?? span.name,
    functionName: errorLine?.name || (cause.role === 'transaction' ? cause.name : ''),
    peer: peerOfSpan(callOf(cause)),
    errorType: (errorLine && exceptionOf(errorLine)?.type) ?? '',
    error: errorTextOfSpan(span),
    input: toText((first && inputOf(first)) ?? (errorLine && inputOf(errorLine))),
    traceId: loggedTraceId(cause),
  };
});

/** Those of the jobs inside it too. An item that failed only because such a job did is told by that job's items. */
export const failuresOf: (job: Span) => Failure[] = remembering((job: Span): Failure[] => {
  const inner = innerJobsOf(job);
  const explained = new Set(inner.filter((each) => failuresOf(each).length > 0));
  const own = job.children.filter(
    (child) => isFailedWork(child) && !child.children.some((each) => explained.has(each) && each.outcome === 'error')
  );
  return own.map(describeFailure).concat(inner.flatMap(failuresOf));
});

/** An address, a quoted value, or a word. */
const PART = /[^\s@]{1,64}@[\w.-]+|(?<!\w)"[^"]*"|(?<!\w)'[^']*'|[\p{L}\p{N}_-]+/gu;
const BEFORE_STATUS = /(http(\/[\d.]+)?|status|code|error|returned|responded with)\W{0,3}$/i;

/** Three digits are a status code after such a word, or at the start, as in "503 Service Unavailable". */
const isStatus = (part: string, before: string): boolean =>
  /^[1-5]\d\d$/.test(part) && (before === '' ? part >= '400' : BEFORE_STATUS.test(before));

/** The error without what differs from item to item: ids, numbers, addresses and quoted values. */
function generalise({ itemId, error }: Failure): string {
  return error.slice(0, 300).replace(PART, (part: string, at: number) => {
    const varies =
      part === itemId ||
      /[@"']/.test(part) ||
      (/\d/.test(part) && !/^(\p{L}+\d{1,2}|HTTP\d{3}|[A-Z]+-\d{5})$/u.test(part));
    return varies && !isStatus(part, error.slice(Math.max(0, at - 20), at)) ? '…' : part;
  });
}

function inWords({ errorType, functionName, peer }: Failure, error: string): string {
  const type = errorType && errorType !== 'Error' ? `${errorType}: ` : '';
  return `${type}${error}${functionName && ` (in ${functionName}${peer && ` → ${peer}`})`}`;
}

/** Equal for failed items that failed alike: in the same function and peer, with much the same error. */
export const causeOfFailure = remembering((span: Span): string => {
  const failure = describeFailure(span);
  return inWords(failure, generalise(failure));
});

/** The same, whichever peer it came from. */
export const errorOfFailure = remembering((span: Span): string => {
  const failure = describeFailure(span);
  return inWords({ ...failure, peer: '' }, generalise(failure));
});

/** The cause that some items share, with their error as it stands if that is the same for all. */
export function describeCause(spans: readonly Span[]): string {
  const first = describeFailure(spans[0]);
  const isSame = (key: 'error' | 'peer'): boolean => spans.every((span) => describeFailure(span)[key] === first[key]);
  const error = isSame('error') ? excerpt(first.error.split('\n', 1)[0], 300) : generalise(first);
  return inWords(isSame('peer') ? first : { ...first, peer: '' }, error);
}

/** The commonest cause first. */
export const failuresByCause = remembering((job: Span): Array<[cause: string, failures: Failure[]]> =>
  [...groupBy(failuresOf(job), ({ span }) => causeOfFailure(span)).values()]
    .sort((a, b) => b.length - a.length)
    .map((failures) => [describeCause(failures.map(({ span }) => span)), failures])
);
