import type { DurationUnit } from '../../base/duration';
import { SPAN_KINDS } from '../../input/spanKinds';

export { SPAN_KINDS };
export type SpanKind = (typeof SPAN_KINDS)[number];

export interface SpanKindRule {
  /** Field path to value. One line of the span must have them all. */
  match: Record<string, string | number | boolean>;
  kind: string | number;
}

/** A path, or several joined as in `<date> <time>`. Of a list, the first that has a value counts. */
export type FieldSpec = string | string[];

/**
 * Field to value, all of which a line must have. A value is a text in any case, a pattern whose captures become fields,
 * `<_>` for any, `""` for none, or a list of these.
 */
export type Match = Record<string, string | number | boolean | Array<string | number | boolean>>;

/**
 * `retried`: it failed, and will be tried again. `ended`: it is over, and other lines say how it went. `reason`: this
 * tells why, should it fail. `paused`: an item waits to be started again, so its silence is no stall. `note`: nothing,
 * whatever later rules would say, and at level error only a warning.
 */
export const MEANINGS = [
  'started',
  'fine',
  'failed',
  'skipped',
  'retried',
  'ended',
  'paused',
  'reason',
  'note',
] as const;
export type Meaning = (typeof MEANINGS)[number];

export const SUBJECTS = ['job', 'item', 'call'] as const;
export type Subject = (typeof SUBJECTS)[number];

export interface LineRule {
  match: Match;
  /** Fields that a line which fits is given. An empty text hides the line's own. */
  set?: Record<string, string>;
  /** Without it, the rule only takes fields, and later rules are tried too. */
  means?: Meaning;
  /** By default the call if the line has a call key, the item if it names one, and else the job. */
  of?: Subject;
}

/** Which fields mean what. Every key is optional: what is left out is detected. */
export interface Mapping {
  /** A built-in format, to which the other keys add. `none` turns off their detection. */
  format?: string;
  /** For whole lines of text. The first that fits gives the line its fields. */
  patterns?: string[];
  /** The mapping is for lines that fit a pattern, or one of these. */
  when?: Match[];
  /** Values that stand for none, beside `-` and the empty one. */
  noneValues?: string | string[];
  traceIdField?: FieldSpec;
  spanNameField?: FieldSpec;
  serviceNameField?: FieldSpec;
  timestampField?: FieldSpec;
  endTimeField?: FieldSpec;
  spanGroupFields?: string | string[];
  spanIdField?: FieldSpec;
  parentSpanIdField?: FieldSpec;
  parentSpanLookupFields?: string | string[];
  statusCodeField?: FieldSpec;
  /** `nonZero` makes every status other than 0, false and empty an error. */
  statusRule?: 'auto' | 'nonZero';
  spanKindRules?: SpanKindRule[];
  defaultSpanKind?: string | number;
  durationField?: FieldSpec;
  /** The unit of durations that are bare numbers. Default: `ms`. */
  durationUnit?: DurationUnit;
  /** Whether a line's time is the start or the end of its duration. Default: `start`. */
  durationAnchor?: 'start' | 'end';
  levelField?: FieldSpec;
  messageField?: FieldSpec;
  /** The zone of times that name none. Default: UTC. */
  timeZone?: string;
  dateOrder?: 'dmy' | 'mdy';
  /** What went wrong, where that has no usual name. */
  errorField?: FieldSpec;
  peerField?: FieldSpec;
  runIdField?: FieldSpec;
  jobNameField?: FieldSpec;
  itemField?: FieldSpec;
  counterField?: FieldSpec;
  totalField?: FieldSpec;
  /** Numbers or names the tries of an item. */
  attemptField?: FieldSpec;
  /** On the lines of a call: the item that it is made for. */
  callKeyField?: FieldSpec;
  /** Holds a word such as "started" or "failed". */
  outcomeField?: FieldSpec;
  /** What lines mean. They go before `outcomeField`. */
  rules?: LineRule[];
  /** `time`: a line that names no run, item or task belongs to what is under way in its stream and thread. */
  nesting?: 'ids' | 'time';
  threadField?: FieldSpec;
  /** An item `a/b` lies inside the item `a`, if this is `/`. */
  pathSeparator?: string;
  /** `optional`: the end of a run may well be in another log, so a run with none has not stalled. */
  runEnd?: 'logged' | 'optional';
  /** `optional`: not every run logs its start, so one with none need not have begun earlier. */
  runStart?: 'logged' | 'optional';
  /** `optional`: an item with no end is over when the next starts in its thread, or when its run ends well. */
  itemEnd?: 'logged' | 'optional';
  /** `warn`: only a line that means `failed` or `retried` fails an item of a job. Other errors are warnings. */
  errorLines?: 'fail' | 'warn';
  /** `items`: an item of a job that starts again is another item, and makes no failure good. */
  repeats?: 'tries' | 'items';
  /** A team's own status words for a job. They go before the built-in ones. */
  startedWords?: string | string[];
  runningWords?: string | string[];
  completedWords?: string | string[];
  failedWords?: string | string[];
  skippedWords?: string | string[];
  retriedWords?: string | string[];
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
  'errorField',
  'peerField',
  'runIdField',
  'jobNameField',
  'itemField',
  'counterField',
  'totalField',
  'attemptField',
  'callKeyField',
  'outcomeField',
  'threadField',
] as const;
export type FieldKey = (typeof FIELD_KEYS)[number];

export const LIST_KEYS = ['spanGroupFields', 'parentSpanLookupFields'] as const;

export const WORD_KEYS = [
  'startedWords',
  'runningWords',
  'completedWords',
  'failedWords',
  'skippedWords',
  'retriedWords',
] as const;

/** Whether the mapping speaks of runs and their items. */
export const describesJobs = (mapping: Mapping): boolean =>
  Boolean(mapping.runIdField ?? mapping.jobNameField ?? mapping.itemField);

/** Whether it says what lines mean. */
export const tellsStories = (mapping: Mapping): boolean =>
  describesJobs(mapping) || Boolean(mapping.outcomeField) || (mapping.rules ?? []).some(({ means }) => means);

/** The name of the format of lines that a user's own mapping reads. */
export const OWN_FORMAT = 'mapped';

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
