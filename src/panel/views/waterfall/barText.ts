import { formatCount, plural } from '../../../base/text/notice';
import type { LogRecord } from '../../../formats/record/logRecord';
import { failuresByCause } from '../../../insights/failures';
import type { RunProgress } from '../../../insights/progress';
import type { Row } from '../../../rows/buildRows';
import { soleCallOf } from '../../../rows/soleCall';
import { labelsOf } from '../../../spans/judge/warnings';
import type { Span } from '../../../spans/model/span';
import { causeOf, errorLineOf, errorTextOfSpan, remarkOf, skipTextOf } from '../../../spans/text/describe';

/** The lines that a span's bar has marks for. */
export function markedLines(span: Span): readonly LogRecord[] {
  const call = soleCallOf(span);
  return call ? [...span.lines, ...call.lines] : span.lines;
}

/** What a row says that is no error: a job's warnings, why something was skipped, or a warning. */
export function asideOf(span: Span, progress?: RunProgress): string {
  if (progress) {
    return labelsOf(progress.runWarnings).join(', ');
  }
  return span.outcome === 'skipped' ? skipTextOf(span) : span.role === 'note' ? '' : remarkOf(span);
}

/** The error of an open item or job is on a row below it. A closed job tells its commonest. */
export function errorOf({ span, isOpen }: Row): string {
  if (span.role === 'untraced') {
    return span.parent ? plural(span.failures, 'error') : '';
  }
  if (!span.run) {
    const isRepeated = isOpen && span.role === 'item' && span.children.some((child) => child.failures > 0);
    return isRepeated ? '' : errorTextOfSpan(span);
  }
  if (isOpen) {
    return '';
  }
  const [commonest, ...others] = failuresByCause(span);
  if (!commonest || (span.run.endState && span.run.thrown)) {
    return errorTextOfSpan(
      span.outcome === 'error' && errorLineOf(span.run.thrown ?? span) ? span : causeOf(span)
    ).replace(/^failed$/, '');
  }
  const [cause, { length }] = commonest;
  return `${length > 1 ? `${formatCount(length)} × ` : ''}${cause}${others.length > 0 ? `, and ${plural(others.length, 'other cause')}` : ''}`;
}
