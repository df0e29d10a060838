import type { Fields } from '../base/json';
import type { Instant } from '../base/time';
import type { RawLine } from '../input/rawLine';
import type { Level } from './levels';
import type { Mapping, SpanKind } from './mapping';
import { type Story, storyRank } from './story';

/**
 * What a line is to the linker. The first four are sovdev's: a job's status, its progress, a transaction line that
 * carries a response or an error (`answer`), and one that does not (`request`).
 */
export type LineKind = 'status' | 'progress' | 'request' | 'answer' | 'plain' | 'span';

export type StatedOutcome = 'success' | 'skipped' | 'failed';

/** Why a line's own time could not be used, or what its date proves about the order of day and month. */
export type TimeNote = 'unreadable' | 'ambiguous' | 'dmy' | 'mdy';

/** What a line that is not sovdev's says about its span. */
export interface SpanFacts {
  readonly parentId: string;
  /** Where the line gives a duration or an end: the stretch that it covers. */
  readonly start?: Instant;
  readonly end?: Instant;
  /** A mapped end time or duration that could not be read, as text. */
  readonly unreadable?: string;
  /** Why a duration was not used, or why that or the time may be misread. */
  readonly doubt?: { readonly code: 'no-unit' | 'ambiguous-number' | 'no-year'; readonly text: string };
  /** What its mapping says of the job or task that it is about. */
  readonly story?: Story;
  /** By the mapping's `errorField` and `peerField`. */
  readonly error?: string;
  readonly peer?: string;
  /** Its status, where it is an error. */
  readonly badStatus?: string;
  /** Values of the group fields. Lines of a trace with equal values make one span. */
  readonly group?: readonly string[];
  /** With no span id or group, it makes one span with the trace's other lines of its service and name. */
  readonly joinsAlike?: boolean;
  /** Values to look for among the leading `group` values of other spans. */
  readonly parentLookup?: readonly string[];
  /** The span ends with this line, so a later line with the same group values begins another. */
  readonly closes?: boolean;
  /** The user's mapping says how spans nest, so nothing is inferred from time. */
  readonly mapped: boolean;
  readonly spanKind?: SpanKind;
  /** Position of the kind rule that matched: the lowest among a span's lines wins. */
  readonly kindRule?: number;
}

/** One log line in uniform terms. Payloads stay in `fields` until something asks for them. */
export interface LogRecord extends Instant {
  readonly raw: RawLine;
  /** The labels, overlaid with what the line itself holds. */
  readonly fields: Fields;
  /** The same, where they have to be parsed again and need not be kept. */
  readonly peekFields?: () => Fields;
  /** The format's name, for the user. */
  readonly format: string;
  readonly kind: LineKind;
  readonly level: Level;
  readonly isError: boolean;
  /** What a response, or a job's line, says of how the work went, whatever its level. */
  readonly outcome: StatedOutcome | undefined;
  readonly message: string;
  readonly service: string;
  readonly session: string;
  /** The function or operation. */
  readonly name: string;
  /** Ids are normalised, and empty when absent. */
  readonly traceId: string;
  readonly spanId: string;
  readonly eventId: string;
  readonly facts?: SpanFacts;
  readonly timeNote?: TimeNote;
  /** Belongs to `RecordReader`: when it last met the line. */
  round: number;
  /** Belongs to `Islands`. */
  island: unknown;
}

export const UNKNOWN_SERVICE = 'unknown-service';

/** Whether its place is inferred from the other lines of its process, as that of sovdev's lines is. */
export function isProcessLine(line: LogRecord): boolean {
  return line.kind !== 'plain' && line.kind !== 'span';
}

function tieRank(line: LogRecord): number {
  if (line.facts?.story?.means) {
    return storyRank(line.facts.story);
  }
  const rank = line.kind === 'answer' ? 4 : line.kind === 'request' || line.kind === 'plain' ? 2 : 0;
  return line.isError ? rank + 1 : rank;
}

export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Time order. Ties go by content, never by arrival, so that the order of the input changes nothing. */
export function compareRecords(a: LogRecord, b: LogRecord): number {
  return (
    a.ms - b.ms ||
    a.ns - b.ns ||
    tieRank(a) - tieRank(b) ||
    compareText(a.eventId, b.eventId) ||
    compareText(a.message, b.message) ||
    compareText(a.traceId, b.traceId) ||
    compareText(a.spanId, b.spanId) ||
    compareText(a.name, b.name) ||
    // Of two deliveries of a line the first is kept, and that should not be an outline's.
    Number(a.raw.origin.isOutline ?? false) - Number(b.raw.origin.isOutline ?? false) ||
    compareText(a.raw.id, b.raw.id)
  );
}

/** A parser in one of two queries adds labels, and that gives the same line another id in Loki's reply. */
function isParsedCopy(a: RawLine, b: RawLine): boolean {
  if (a.origin.name === b.origin.name || !a.origin.expr || a.text !== b.text || a.ms !== b.ms || a.ns !== b.ns) {
    return false;
  }
  const isWithin = (inner: Fields, outer: Fields): boolean =>
    Object.keys(inner).every((name) => inner[name] === outer[name]);
  return isWithin(a.labels, b.labels) || isWithin(b.labels, a.labels);
}

/** Whether two neighbours in time order are one line that was delivered twice. */
export function isSameLine(a: LogRecord, b: LogRecord): boolean {
  if (a.ms !== b.ms || a.ns !== b.ns) {
    return false;
  }
  return (
    a.raw.id === b.raw.id ||
    (a.eventId !== '' && a.eventId === b.eventId && a.message === b.message) ||
    isParsedCopy(a.raw, b.raw)
  );
}

/** The lines of a job's process, its status lines, its errors, or the status lines of every process. */
export type LineGroup = 'all' | 'status' | 'errors' | 'statuses of others';

export type LineReader = (raw: RawLine) => LogRecord;
export type ReaderOf = (mapping: Mapping) => LineReader;

/** A line can be an error at any level, as one with an exception is. */
export const levelText = ({ isError, level }: LogRecord): string => (isError && level !== 'fatal' ? 'error' : level);
