import { type Fields, isObject } from '../base/json';
import type { FieldKey } from './mapping';

/** Where each meaning is usually found, best first. A dotted path also stands for its underscored form. */
export const USUAL_PATHS: Readonly<Record<FieldKey, readonly string[]>> = {
  traceIdField: [
    ...['trace.id', 'traceId', 'traceID', 'traceid', 'TraceId', 'otelTraceID', 'dd.trace_id', 'context.trace_id'],
    ...['fields.trace_id', 'span.trace_id', 'spans.0.trace_id', 'attributes.trace_id', 'attributes.otelTraceID'],
    ...['traceparent', 'span.traceparent', 'req.headers.traceparent'],
    ...['xray_trace_id', 'x-amzn-trace-id', 'X-Amzn-Trace-Id', '_X_AMZN_TRACE_ID', 'AWS-XRAY-TRACE-ID'],
    '@tr',
  ],
  spanIdField: [
    ...['span.id', 'spanId', 'spanID', 'spanid', 'SpanId', 'otelSpanID', 'dd.span_id', 'context.span_id'],
    ...['fields.span_id', 'span.span_id', 'attributes.span_id', 'attributes.otelSpanID', 'transaction.id', '@sp'],
  ],
  parentSpanIdField: [
    ...['parent.span.id', 'parentSpanId', 'parentSpanID', 'ParentSpanId', 'parent.id', 'parentId', 'ParentId'],
    ...['attributes.parent_span_id', 'span.parent_span_id', '@ps'],
  ],
  spanNameField: [
    ...['span.name', 'spanName', 'operation', 'operationName', 'operation.name', 'event.action', 'function.name'],
    ...['code.function.name', 'code.function', 'attributes.code.function.name', 'attributes.code.function'],
    ...['funcName', 'log.origin.function'],
  ],
  serviceNameField: [
    ...['resource.attributes.service.name', 'resources.service.name', 'resource.service.name', 'otelServiceName'],
    ...['service', 'serviceName', 'service.name', 'dd.service', 'app', 'application', 'job', 'name', 'target'],
  ],
  timestampField: [
    'timestamp',
    '@timestamp',
    'time',
    'ts',
    'Timestamp',
    'Time',
    'asctime',
    'start_time',
    'observed_timestamp',
    '@t',
  ],
  endTimeField: ['end_time', 'event.end'],
  statusCodeField: [],
  durationField: ['duration_ms', 'durationMs', 'responseTime', 'elapsed_ms', 'duration'],
  levelField: ['level', 'log.level', 'severity_text', 'severity', 'levelname', 'lvl', '@l', 'detected_level'],
  messageField: ['message', 'msg', 'body', 'fields.message', 'event', 'event.name', '@m', '@mt'],
};

const has = (fields: Fields, ...keys: string[]): boolean => keys.some((key) => fields[key] !== undefined);

export const RUST_TRACING = 'Rust tracing';

/** Told apart only to name them to the user: all are read through `USUAL_PATHS`. First match wins. */
const SIGNATURES: ReadonlyArray<[string, (fields: Fields) => boolean]> = [
  ['OpenTelemetry (Loki exporter)', (f) => has(f, 'traceid', 'resources', 'instrumentation_scope') && has(f, 'body')],
  [
    'Python (OpenTelemetry console)',
    (f) => has(f, 'resource') && has(f, 'severity_text', 'context') && has(f, 'attributes'),
  ],
  ['Python (otelTraceID)', (f) => has(f, 'otelTraceID')],
  [RUST_TRACING, (f) => has(f, 'target') && (isObject(f.fields) || isObject(f.span) || Array.isArray(f.spans))],
  ['ECS', (f) => has(f, 'ecs', 'ecs.version', 'ecs_version') || (has(f, '@timestamp') && has(f, 'log.level', 'log'))],
  ['Serilog', (f) => has(f, '@t')],
  ['pino', (f) => has(f, 'msg') && has(f, 'time') && (typeof f.level === 'number' || has(f, 'pid'))],
  ['OpenTelemetry', (f) => has(f, 'severity_number', 'scope_name', 'severity_text')],
  ['winston', (f) => has(f, 'level') && has(f, 'message')],
];

export type Syntax = 'JSON' | 'logfmt' | 'plain text';

export function nameFormat(fields: Fields, syntax: Syntax): string {
  return syntax === 'logfmt' ? syntax : (SIGNATURES.find(([, matches]) => matches(fields))?.[0] ?? syntax);
}
