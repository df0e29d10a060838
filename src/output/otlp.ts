import { groupBy } from '../base/collections';
import { forEachLeaf, toText } from '../base/json';
import { toUnixNano } from '../base/time';
import type { LogRecord } from '../formats/logRecord';
import { SPAN_KINDS } from '../formats/mapping';
import { isPayloadField } from '../formats/payload';
import { concernsOf } from '../spans/concerns';
import { errorTextOfSpan, kindOf, ownSpanId, peerOfSpan } from '../spans/describe';
import { explain } from '../spans/explain';
import { type Clock, jobState } from '../spans/jobState';
import type { Forest, Span } from '../spans/span';
import { tally } from '../spans/tally';
import { isUncertain, unseenItemOf } from '../spans/uncertainty';
import { rootOf } from '../spans/walk';
import { assignOtlpIds, type OtlpIds } from './otlpIds';
import type { OtlpAttribute, OtlpEvent, OtlpResourceSpans, OtlpSpan, OtlpTraces } from './otlpTypes';

function attribute(key: string, value: unknown): OtlpAttribute {
  if (typeof value === 'number' && Number.isFinite(value)) {
    return { key, value: Number.isSafeInteger(value) ? { intValue: String(value) } : { doubleValue: value } };
  }
  return { key, value: typeof value === 'boolean' ? { boolValue: value } : { stringValue: toText(value) } };
}

const SPAN_COLUMN =
  /^(traceID|spanID|parentSpanID|operationName|serviceName|startTime|duration|endTimeUnixNano|kind|statusCode|statusMessage)$/;

function fieldAttributes(record: LogRecord): OtlpAttribute[] {
  const attributes = new Map<string, OtlpAttribute>();
  const add = (key: string, value: unknown): void => {
    // `{"a.b": 1, "a": {"b": 2}}` has one path twice, and OTLP allows a key once.
    let free = key;
    for (let n = 2; attributes.has(free); n++) {
      free = `${key}_${n}`;
    }
    if (value !== null && value !== undefined) {
      attributes.set(free, attribute(free, value));
    }
  };
  for (const [key, value] of Object.entries(record.fields)) {
    if (isPayloadField(record, key)) {
      add(key, value === null ? 'null' : toText(value));
    } else if (record.kind !== 'span' || !SPAN_COLUMN.test(key)) {
      forEachLeaf(value, add, key, 1);
    }
  }
  return [...attributes.values()];
}

function toEvent(line: LogRecord): OtlpEvent {
  return {
    timeUnixNano: toUnixNano(line),
    name: line.message || line.name || 'log',
    attributes: fieldAttributes(line),
  };
}

function jobAttributes(job: Span, clock: Clock): Record<string, unknown> {
  const { failed, skipped } = tally(job);
  return {
    'waterfall.failed_items': failed || undefined,
    'waterfall.skipped_items': skipped || undefined,
    'waterfall.reported_failed': job.job?.reportedFailed || undefined,
    'waterfall.unplaced_errors': job.job?.strayErrors.length || undefined,
    'waterfall.concerns': concernsOf(job, clock)
      .map(({ text }) => text)
      .join(' '),
  };
}

function ownAttributes(span: Span, clock: Clock): OtlpAttribute[] {
  const { strength, text } = explain(span);
  const facts: Record<string, unknown> = {
    'waterfall.role': span.role,
    'waterfall.state': span.job && jobState(span, clock),
    'waterfall.trace_id': span.traceId,
    'waterfall.span_id': ownSpanId(span),
    'waterfall.evidence': span.evidence.kind,
    'waterfall.evidence.strength': strength,
    'waterfall.evidence.text': text,
    'waterfall.position': span.position,
    'waterfall.total': span.job?.total,
    'waterfall.began_earlier': span.job?.hasStart === false,
    'waterfall.retried': span.outcome === 'retried',
    'waterfall.skipped': span.outcome === 'skipped',
    'waterfall.failures': span.failures || undefined,
    'waterfall.warnings': span.warnings || undefined,
    ...(span.job && jobAttributes(span, clock)),
    'waterfall.unseen_item': unseenItemOf(span),
    'waterfall.pairing': span.pairing,
    'waterfall.uncertain': isUncertain(span),
    'waterfall.reversed_ms': span.reversedMs,
    'waterfall.open': span.open,
    'waterfall.skew_ms': span.skewMs,
    'peer.service': span.source ? '' : peerOfSpan(span),
  };
  const said = Object.entries(facts).filter(([, value]) => value !== undefined && value !== '' && value !== false);
  const fromSource = span.source ? fieldAttributes(span.source).filter(({ key }) => !key.startsWith('waterfall.')) : [];
  return [...said.map(([key, value]) => attribute(key, value)), ...fromSource];
}

function toOtlpSpan(span: Span, ids: ReadonlyMap<Span, OtlpIds>, clock: Clock): OtlpSpan {
  const { traceId = '', spanId = '' } = ids.get(span) ?? {};
  const parent = span.parent && ids.get(span.parent);
  const thrown = span.job?.thrown && jobState(span, clock) === 'failed' ? span.job.thrown : undefined;
  const message = errorTextOfSpan(thrown ?? span);
  const isUndecided =
    span.open ||
    span.outcome === 'skipped' ||
    (span.job !== undefined && (!span.job.ending || concernsOf(span, clock).length > 0)) ||
    span.role === 'missing' ||
    span.role === 'trace';
  return {
    traceId,
    spanId,
    ...(parent && { parentSpanId: parent.spanId }),
    name: span.name,
    kind: SPAN_KINDS.indexOf(kindOf(span)),
    startTimeUnixNano: toUnixNano(span.start),
    endTimeUnixNano: toUnixNano(span.end),
    attributes: ownAttributes(span, clock),
    events: span.lines.map(toEvent),
    status: message ? { code: 2, message } : { code: isUndecided ? 0 : 1 },
  };
}

function resourceOf(service: string, spans: OtlpSpan[]): OtlpResourceSpans {
  return {
    resource: { attributes: [attribute('service.name', service)] },
    scopeSpans: [{ scope: { name: 'sovdev-waterfall' }, spans }],
  };
}

function byService(ids: ReadonlyMap<Span, OtlpIds>, include?: (span: Span) => boolean): Array<[string, Span[]]> {
  const spans = [...ids.keys()];
  return [...groupBy(include ? spans.filter(include) : spans, (span) => span.service)];
}

export function toOtlp(forest: Forest, clock: Clock): OtlpTraces {
  const ids = assignOtlpIds(forest.roots);
  const convert = (span: Span): OtlpSpan => toOtlpSpan(span, ids, clock);
  return { resourceSpans: byService(ids).map(([service, spans]) => resourceOf(service, spans.map(convert))) };
}

/** One span as it appears in the whole export. */
export function spanToOtlp(span: Span, clock: Clock): OtlpSpan {
  return toOtlpSpan(span, assignOtlpIds([rootOf(span)]), clock);
}

/** The same document as `toOtlp`, in pieces: whole, it can be longer than a string may be. */
export function* otlpJson(forest: Forest, clock: Clock, include?: (span: Span) => boolean): Generator<string> {
  const ids = assignOtlpIds(forest.roots);
  const CLOSING = ']}]}';
  yield '{"resourceSpans":[';
  for (const [index, [service, spans]] of byService(ids, include).entries()) {
    yield (index > 0 ? ',' : '') + JSON.stringify(resourceOf(service, [])).slice(0, -CLOSING.length);
    for (const span of spans) {
      yield (span === spans[0] ? '' : ',') + JSON.stringify(toOtlpSpan(span, ids, clock));
    }
    yield CLOSING;
  }
  yield ']}';
}
