// How tables and graphs show the judge's count of failures, so that all of them add up to the status bar's.
import { hasFailed, type Span } from '../spans/model/span';

export interface ErrorCounts {
  /** Failures that count. */
  errors: number;
  /** Failed spans that do not: they were forgiven, or their item has failed by another. */
  otherErrors: number;
}

/** The counted failures that nothing below the span explains. Its attempts are its own. */
export function errorsAt({ counted = 0, children }: Span): number {
  const explained = (sum: number, child: Span): number => sum + (child.role === 'attempt' ? 0 : (child.counted ?? 0));
  return counted === 0 ? 0 : counted - children.reduce(explained, 0);
}

/** The span itself and its attempts, as far as they failed and do not count. */
export function otherErrorsAt(span: Span): number {
  const attempts = span.outcome === 'ok' ? [] : span.children.filter(({ role }) => role === 'attempt');
  return (attempts.length > 0 ? attempts : [span]).filter((each) => hasFailed(each) && !each.counted).length;
}
