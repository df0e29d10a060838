import { subjectOf } from '../../../insights/subject';
import type { SelectionVariables } from '../../../options/model/types';
import type { Span } from '../../../spans/model/span';
import { callOf, loggedTraceId, ownSpanId } from '../../../spans/text/describe';

/** The span's values as they are offered to variables and data links. */
export function spanValues(span: Span): Required<SelectionVariables> & { traceIdHex: string } {
  // An item is known by the trace of its call: its progress line has the job's trace id, or a random one.
  const traced = span.role === 'item' ? callOf(subjectOf(span)) : span;
  return {
    traceId: loggedTraceId(traced),
    traceIdHex: traced.traceId,
    spanId: ownSpanId(traced),
    spanName: span.name,
    serviceName: span.service,
  };
}
