import type { DurationUnit } from '../base/duration';

/** In OTLP's order: a kind's position is its number. */
export const SPAN_KINDS = ['unspecified', 'internal', 'server', 'client', 'producer', 'consumer'] as const;
export type SpanKind = (typeof SPAN_KINDS)[number];

export interface SpanKindRule {
  /** Field path to value. One line of the span must have them all. */
  match: Record<string, string | number | boolean>;
  kind: string | number;
}

/** Which fields mean what. Every key is optional: what is left out is detected. */
export interface Mapping {
  traceIdField?: string;
  spanNameField?: string;
  serviceNameField?: string;
  timestampField?: string;
  endTimeField?: string;
  spanGroupFields?: string | string[];
  spanIdField?: string;
  parentSpanIdField?: string;
  parentSpanLookupFields?: string | string[];
  statusCodeField?: string;
  /** `nonZero` makes every status other than 0, false and empty an error. */
  statusRule?: 'auto' | 'nonZero';
  spanKindRules?: SpanKindRule[];
  defaultSpanKind?: string | number;
  durationField?: string;
  /** The unit of durations that are bare numbers. Default: `ms`. */
  durationUnit?: DurationUnit;
  /** Whether a line's time is the start or the end of its duration. Default: `start`. */
  durationAnchor?: 'start' | 'end';
  levelField?: string;
  messageField?: string;
  /** The zone of times that name none. Default: UTC. */
  timeZone?: string;
  dateOrder?: 'dmy' | 'mdy';
  /** A team's own status words for a job. They go before the built-in ones. */
  startedWords?: string | string[];
  runningWords?: string | string[];
  completedWords?: string | string[];
  failedWords?: string | string[];
}

export const FIELD_KEYS = [
  'traceIdField',
  'spanNameField',
  'serviceNameField',
  'timestampField',
  'endTimeField',
  'spanIdField',
  'parentSpanIdField',
  'statusCodeField',
  'durationField',
  'levelField',
  'messageField',
] as const;
export type FieldKey = (typeof FIELD_KEYS)[number];

export const LIST_KEYS = ['spanGroupFields', 'parentSpanLookupFields'] as const;

export const WORD_KEYS = ['startedWords', 'runningWords', 'completedWords', 'failedWords'] as const;

export function pathList(paths: string | readonly string[] | undefined): string[] {
  return (typeof paths === 'string' ? paths.split(',') : (paths ?? [])).map((path) => path.trim()).filter(Boolean);
}

/** A kind's name in any case, with or without `SPAN_KIND_`, or its number. */
export function parseSpanKind(value: unknown): SpanKind | undefined {
  if (typeof value !== 'string' && typeof value !== 'number') {
    return undefined;
  }
  const word = String(value)
    .trim()
    .toLowerCase()
    .replace(/^span_?kind[_.]/, '');
  return SPAN_KINDS.find((kind, number) => word === kind || word === String(number));
}
