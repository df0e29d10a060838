import { type Fields, isObject, toText } from '../../base/json';
import { rememberingLast } from '../../base/remember';
import type { Instant, TimeOptions } from '../../base/time';
import type { RawLine } from '../../input/rawLine';
import { normalizeId, normalizeTraceId } from '../ids';
import { isErrorLevel, levelOfSeverity, parseLevel } from '../levels';
import { lineTime } from '../lineTime';
import { type LineKind, type LogRecord, UNKNOWN_SERVICE } from '../logRecord';
import { sovdevInput, sovdevResponse, statedOutcome } from './payload';

// Every sovdev line passes through here on a dashboard's thread, so the dialects' names are spelled out as plain
// property reads instead of going through path lookup.

export function isSovdevLine(fields: Fields): boolean {
  const type = fields.log_type ?? fields.logType;
  if (type === 'transaction' || type === 'job.status' || type === 'job.progress') {
    return true;
  }
  return (
    (fields.function_name ?? fields.functionName) !== undefined && (fields.event_id ?? fields.eventId) !== undefined
  );
}

function hasException(fields: Fields): boolean {
  const { exception } = fields;
  return Boolean(
    fields.exception_type ||
    fields.exception_message ||
    fields.exceptionType ||
    fields.exceptionMessage ||
    fields['exception.type'] ||
    fields['exception.message'] ||
    (isObject(exception) && (exception.type || exception.message))
  );
}

function jobKindOf(fields: Fields): LineKind | undefined {
  const type = fields.log_type ?? fields.logType;
  return type === 'job.progress' ? 'progress' : type === 'job.status' ? 'status' : undefined;
}

const [serviceOf, sessionOf, functionOf] = [toText, toText, toText].map(rememberingLast);
const [traceIdOf, spanIdOf] = [normalizeTraceId, normalizeId].map(rememberingLast);

export function readSovdevLine(
  raw: RawLine,
  fields: Fields,
  message: string,
  options: TimeOptions,
  stored: Instant = raw
): LogRecord {
  const level =
    parseLevel(fields.level ?? fields.severity_text ?? fields.detected_level) ||
    levelOfSeverity(fields.severity_number);
  const jobKind = jobKindOf(fields);
  // A job's lines have no response, so they state an outcome in their input. So may a warning.
  const result = jobKind ? sovdevInput(fields) : sovdevResponse(fields);
  const outcome = statedOutcome(result ?? (level === 'warn' ? sovdevInput(fields) : undefined));
  // The camel dialect logs failures at level info, so only the exception shows them.
  const isError = isErrorLevel(level) || hasException(fields) || outcome === 'failed';
  const time = lineTime(
    fields.timestamp ?? (Number.isNaN(stored.ms) ? fields.observed_timestamp : undefined),
    stored,
    options
  );
  const record: LogRecord = {
    ms: time.ms,
    ns: time.ns,
    raw,
    fields,
    format: 'sovdev',
    kind: jobKind ?? (isError || (result ?? outcome) !== undefined ? 'answer' : 'request'),
    level,
    isError,
    outcome,
    message,
    // Where the stream has a `service_name` of its own, such as a container's, Loki gives the logger's a suffix.
    service:
      serviceOf(fields['service.name'] ?? fields.service_name_extracted ?? fields.service_name) || UNKNOWN_SERVICE,
    session: sessionOf(fields.session_id ?? fields.sessionId ?? fields['session.id']),
    name: functionOf(fields.function_name ?? fields.functionName),
    traceId: traceIdOf(fields.traceId ?? fields.trace_id),
    spanId: spanIdOf(fields.span_id ?? fields.spanId),
    eventId: toText(fields.event_id ?? fields.eventId),
    round: 0,
    island: undefined,
  };
  return time.note ? { ...record, timeNote: time.note } : record;
}
