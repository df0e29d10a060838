import type { Fields } from '../../base/json/json';
import { readPath } from '../../base/json/paths';
import type { DurationUnit } from '../../base/time/duration';
import { busyAndIdle, isRustTracing, spanStack } from './rustTracing';

/** What a logger writes in a way of its own. The rest of its lines is read by the usual names. */
export interface Habits {
  readonly duration?: { readonly read: (fields: Fields) => unknown; readonly unit: DurationUnit };
  readonly nesting?: typeof spanStack;
}

const has = (fields: Fields, ...keys: string[]): boolean => keys.some((key) => fields[key] !== undefined);

/** The first that matches names the line's format. */
const LOGGERS: ReadonlyArray<[name: string, matches: (fields: Fields) => boolean, habits?: Habits]> = [
  ['OpenTelemetry (Loki exporter)', (f) => has(f, 'traceid', 'resources', 'instrumentation_scope') && has(f, 'body')],
  [
    'Python (OpenTelemetry console)',
    (f) => has(f, 'resource') && has(f, 'severity_text', 'context') && has(f, 'attributes'),
  ],
  ['Python (otelTraceID)', (f) => has(f, 'otelTraceID')],
  ['Rust tracing', isRustTracing, { duration: { read: busyAndIdle, unit: 'ms' }, nesting: spanStack }],
  [
    'ECS',
    (f) => has(f, 'ecs', 'ecs.version', 'ecs_version') || (has(f, '@timestamp') && has(f, 'log.level', 'log')),
    { duration: { read: (f) => readPath(f, 'event.duration'), unit: 'ns' } },
  ],
  ['Serilog', (f) => has(f, '@t')],
  ['pino', (f) => has(f, 'msg') && has(f, 'time') && (typeof f.level === 'number' || has(f, 'pid'))],
  ['OpenTelemetry', (f) => has(f, 'severity_number', 'scope_name', 'severity_text')],
  ['Google Cloud', (f) => has(f, 'logging.googleapis.com/trace', 'logging.googleapis.com/spanId')],
  ['Log4j 2', (f) => has(f, 'loggerFqcn')],
  ['.NET', (f) => has(f, 'LogLevel') && has(f, 'Category')],
];

export const loggerOf = (fields: Fields): (typeof LOGGERS)[number] | undefined =>
  LOGGERS.find(([, matches]) => matches(fields));
