import { errorTextOf } from '../formats/exceptions';
import { normalizeId } from '../formats/ids';
import type { LogRecord } from '../formats/logRecord';
import type { SpanKind } from '../formats/mapping';
import { peerOf, reasonOf } from '../formats/payload';
import { hasFailed, type Span } from './span';

/** The first record behind a span, looking into its first attempt if its lines were moved there. */
export function firstRecord(span: Span): LogRecord | undefined {
  return span.source ?? span.lines[0] ?? (span.children[0]?.role === 'attempt' ? span.children[0].lines[0] : undefined);
}

/** A try stands for the call that it is of. */
export const callOf = (span: Span): Span => (span.role === 'attempt' ? (span.parent ?? span) : span);

export function peerOfSpan(span: Span): string {
  const first = span.role === 'transaction' || span.role === 'span' ? firstRecord(span) : undefined;
  // A function may name its peer on one of its lines only.
  return first
    ? peerOf(first) || (span.role === 'transaction' ? peerOf(errorLineOf(span) ?? span.lines.at(-1) ?? first) : '')
    : '';
}

/** The span that best explains a failure: the deepest failed one, by way of the first failed child or the last try. */
export function causeOf(span: Span): Span {
  let cause = span;
  for (;;) {
    const withFailures = cause.children.filter((child) => child.failures > 0);
    // What failed itself goes before what only holds a failure that it survived.
    const failed = withFailures.some((child) => child.outcome === 'error')
      ? withFailures.filter((child) => child.outcome === 'error')
      : withFailures;
    const isTry = (child: Span): boolean =>
      child.name === failed[0].name && peerOfSpan(child) === peerOfSpan(failed[0]);
    const lastTry =
      (cause.job?.ending && cause.job.thrown) ?? failed.findLast((child) => isTry(child) || child.role === 'attempt');
    // An item is told by the call of its own that failed, whatever else went wrong in the service that it called.
    if (
      !lastTry ||
      (span.role === 'item' && cause !== span && cause.outcome === 'error' && lastTry.service !== cause.service)
    ) {
      return cause;
    }
    cause = lastTry;
  }
}

export function errorLineOf(span: Span): LogRecord | undefined {
  return span.reason ?? span.lines.findLast((line) => line.isError) ?? (span.source?.isError ? span.source : undefined);
}

/** What went wrong, in a few words. A span that failed itself speaks for itself, except that an item's calls know more. */
export function errorTextOfSpan(span: Span): string {
  if (!hasFailed(span)) {
    return '';
  }
  const line =
    (span.role === 'item' ? span.reason : errorLineOf(span.job?.thrown ?? span)) ??
    errorLineOf(causeOf(span)) ??
    errorLineOf(span);
  return line ? errorTextOf(line) : 'failed';
}

/** What an open span is waiting for. */
export function openText(span: Span): string {
  if (span.isJudged && span.role !== 'transaction') {
    return 'not ended';
  }
  return span.role === 'item' && !span.children.some((child) => child.open) ? 'its job has not ended' : 'no response';
}

/** "skipped", with the reason if a line gives one. */
export function skipTextOf(span: Span): string {
  const lines = [span, ...span.children].flatMap((each) => each.lines);
  const line = lines.findLast((each) => each.outcome === 'skipped');
  const reason = line && reasonOf(line);
  return reason ? `skipped: ${reason}` : 'skipped';
}

/** A line at WARN that neither fails nor skips anything. */
export const isWarning = (line: LogRecord): boolean =>
  line.level === 'warn' && !line.isError && line.outcome !== 'skipped';

const isSurvived = (line: LogRecord, span: Span): boolean =>
  line.isError && span.outcome === 'ok' && line.facts?.story?.teller.hasJobs === false;

/** The message of the span's own last such line, or of an error that a task survived. */
export const remarkOf = (span: Span): string =>
  span.lines.findLast((line) => isWarning(line) || isSurvived(line, span))?.message ?? '';

/** Jobs and their calls name no kinds: a call to a peer is a client's, and the rest is internal. */
export function kindOf(span: Span): SpanKind {
  const isInferred = span.role === 'job' || span.role === 'item' || span.role === 'transaction' || span.role === 'note';
  return span.kind ?? (isInferred ? (peerOfSpan(span) ? 'client' : 'internal') : 'unspecified');
}

/** The trace id as the logs write it, dashes and all, which is what a query for it needs. */
export function loggedTraceId(span: Span): string {
  const values = Object.values(firstRecord(span)?.fields ?? {});
  return (
    values.find((value): value is string => typeof value === 'string' && normalizeId(value) === span.traceId) ??
    span.traceId
  );
}

/** A job's or an item's span id is only that of whichever span was open when its line was logged. */
export const ownSpanId = (span: Span): string =>
  span.role === 'job' || span.role === 'item' || span.role === 'attempt' ? '' : span.spanId;

/** The span whose input, response and error say most about this one: for an item, the call that failed, or has no answer, or its first. */
export function subjectOf(span: Span): Span {
  if (span.role !== 'item' && span.children[0]?.role !== 'attempt') {
    return span;
  }
  const isSubject = (child: Span): boolean =>
    span.outcome === 'skipped' ? child.outcome === 'skipped' : child.role !== 'note' && !child.job;
  const call =
    span.failures > 0
      ? causeOf(span)
      : span.role === 'item'
        ? (span.children.findLast((child) => child.open && isSubject(child)) ?? span.children.find(isSubject) ?? span)
        : span;
  return call.children.findLast((child) => child.role === 'attempt') ?? call;
}
