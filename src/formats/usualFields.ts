import { type Fields, isObject } from '../base/json';
import type { FieldKey } from './mapping';

/** Failing a trace id, one of these does its work. */
export const REQUEST_ID_PATHS = [
  ...['correlationId', 'x-correlation-id', 'requestId', 'x-request-id', 'http_x_request_id', 'http.request.id'],
  ...['mdc.requestId', 'contextMap.requestId', 'req.headers.x-request-id', 'Scopes.*.RequestId'],
  ...['extra.request_id', 'context.request_id', '_request_id'],
];

/** Where each meaning is usually found, best first. A path also stands for its other spellings, such as `TraceId` and `trace_id`. */
export const USUAL_PATHS: Readonly<Partial<Record<FieldKey, readonly string[]>>> = {
  traceIdField: [
    ...['traceId', 'otelTraceID', 'dd.trace_id', 'context.trace_id', 'fields.trace_id', 'span.trace_id'],
    ...['spans.0.trace_id', 'attributes.trace_id', 'attributes.otelTraceID', 'mdc.trace_id', 'contextMap.trace_id'],
    ...['Properties.TraceId', 'Scopes.*.TraceId', 'logging.googleapis.com/trace', '@tr'],
    ...['traceparent', 'span.traceparent', 'req.headers.traceparent'],
    ...['xray_trace_id', 'x-amzn-trace-id', '_X_AMZN_TRACE_ID', 'AWS-XRAY-TRACE-ID'],
    ...REQUEST_ID_PATHS,
  ],
  spanIdField: [
    ...['spanId', 'otelSpanID', 'dd.span_id', 'context.span_id', 'fields.span_id', 'span.span_id'],
    ...['attributes.span_id', 'attributes.otelSpanID', 'mdc.span_id', 'contextMap.span_id', 'Properties.SpanId'],
    ...['Scopes.*.SpanId', 'logging.googleapis.com/spanId', 'transaction.id', '@sp'],
  ],
  parentSpanIdField: [
    'parentSpanId',
    'parentId',
    'attributes.parent_span_id',
    'span.parent_span_id',
    'Scopes.*.ParentId',
    '@ps',
  ],
  spanNameField: [
    ...['spanName', 'operation', 'operationName', 'event.action', 'function.name', 'code.function.name'],
    ...[
      'code.function',
      'attributes.code.function.name',
      'attributes.code.function',
      'funcName',
      'log.origin.function',
    ],
  ],
  serviceNameField: [
    ...['resource.attributes.service.name', 'resources.service.name', 'resource.service.name', 'otelServiceName'],
    ...[
      'service',
      'service.name',
      'dd.service',
      'serviceContext.service',
      'app',
      'application',
      'job',
      'name',
      'target',
    ],
    'container',
  ],
  timestampField: [
    'timestamp',
    '@timestamp',
    'time',
    'ts',
    'datetime',
    'asctime',
    'instant',
    'timeMillis',
    'time_iso8601',
    'start_time',
    'observed_timestamp',
    '@t',
    'date',
  ],
  // Only a server's error or a plain "failed" counts, since these names also hold words and codes of any other meaning.
  statusCodeField: ['statusCode', 'status', 'http.status_code', 'http.response.status_code', 'res.statusCode'],
  endTimeField: ['end_time', 'event.end'],
  durationField: ['duration_ms', 'responseTime', 'elapsed_ms', 'duration'],
  levelField: ['level_name', 'level', 'log.level', 'severity_text', 'severity', 'levelname', 'lvl', '@l'],
  messageField: ['message', 'msg', 'short_message', 'body', 'fields.message', 'event', 'event.name', '@m', '@mt'],
};

const has = (fields: Fields, ...keys: string[]): boolean => keys.some((key) => fields[key] !== undefined);

export const ECS = 'ECS';
export const RUST_TRACING = 'Rust tracing';

/** All are read through `USUAL_PATHS`, but for the two above, whose durations and nesting `spanFacts.ts` knows. First match wins. */
const SIGNATURES: ReadonlyArray<[string, (fields: Fields) => boolean]> = [
  ['OpenTelemetry (Loki exporter)', (f) => has(f, 'traceid', 'resources', 'instrumentation_scope') && has(f, 'body')],
  [
    'Python (OpenTelemetry console)',
    (f) => has(f, 'resource') && has(f, 'severity_text', 'context') && has(f, 'attributes'),
  ],
  ['Python (otelTraceID)', (f) => has(f, 'otelTraceID')],
  [RUST_TRACING, (f) => has(f, 'target') && (isObject(f.fields) || isObject(f.span) || Array.isArray(f.spans))],
  [ECS, (f) => has(f, 'ecs', 'ecs.version', 'ecs_version') || (has(f, '@timestamp') && has(f, 'log.level', 'log'))],
  ['Serilog', (f) => has(f, '@t')],
  ['pino', (f) => has(f, 'msg') && has(f, 'time') && (typeof f.level === 'number' || has(f, 'pid'))],
  ['OpenTelemetry', (f) => has(f, 'severity_number', 'scope_name', 'severity_text')],
  ['Google Cloud', (f) => has(f, 'logging.googleapis.com/trace', 'logging.googleapis.com/spanId')],
  ['Log4j 2', (f) => has(f, 'loggerFqcn')],
  ['.NET', (f) => has(f, 'LogLevel') && has(f, 'Category')],
];

/** `records` come as fields with no text: a file's objects, or the rows of a table. */
export type Syntax = 'JSON' | 'records' | 'logfmt' | 'plain text';

export function nameFormat(fields: Fields, syntax: Syntax): string {
  return syntax === 'logfmt' ? syntax : (SIGNATURES.find(([, matches]) => matches(fields))?.[0] ?? syntax);
}
