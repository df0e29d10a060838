import { type Fields, toText } from '../base/json';
import { isBlank, mayHold, readFirst, readPath } from '../base/paths';
import { parseInstant } from '../base/time';
import type { RawLine } from '../input/rawLine';
import { normalizeId, normalizeTraceId, spanIdWithin } from './ids';
import { isErrorLevel, isErrorStatus, levelOfSeverity, parseLevel } from './levels';
import { lineTime } from './lineTime';
import { type LogRecord, UNKNOWN_SERVICE } from './logRecord';
import { FIELD_KEYS, type FieldKey, type Mapping } from './mapping';
import { EXCEPTION_PATHS } from './payload';
import { spanFactsReader } from './spanFacts';
import { nameFormat, type Syntax, USUAL_PATHS } from './usualFields';

/** The usual paths that lines with one set of keys can have at all, so that each line tries few. */
interface Shape {
  readonly keys: readonly string[];
  readonly paths: Record<FieldKey, string[]>;
  readonly exceptionPaths: string[];
}

const REMEMBERED_SHAPES = 32;
const LEADING_TIME = /^\[?(\d{1,4}[-/.]\d\d?[-/.]\d{1,4}[T ]\d\d?:\d\d:\d\d(?:[.,]\d+)?(?:Z| ?[+-]\d\d:?\d\d| [AP]M)?)/;

function hasKeys(fields: Fields, keys: readonly string[]): boolean {
  let count = 0;
  for (const key in fields) {
    if (key !== keys[count++]) {
      return false;
    }
  }
  return count === keys.length;
}

function shapeFinder(): (fields: Fields) => Shape {
  const recent: Shape[] = [];
  return (fields) => {
    let shape = recent.find((known) => hasKeys(fields, known.keys));
    if (!shape) {
      const keys = Object.keys(fields);
      const possible = (paths: readonly string[]): string[] => paths.filter((path) => mayHold(keys, path));
      const paths = Object.fromEntries(FIELD_KEYS.map((key) => [key, possible(USUAL_PATHS[key])])) as Shape['paths'];
      shape = { keys, paths, exceptionPaths: possible(EXCEPTION_PATHS) };
      recent.unshift(shape);
      recent.length = Math.min(recent.length, REMEMBERED_SHAPES);
    }
    return shape;
  };
}

/** A usual name counts only where it holds a plain value: `service` may be a name, or an object with one. */
function readUsual(fields: Fields, paths: readonly string[]): unknown {
  for (const path of paths) {
    const value = readPath(fields, path);
    if (!isBlank(value) && (typeof value !== 'object' || parseInstant(value))) {
      return value;
    }
  }
  return undefined;
}

/** Python writes "0" for "no trace". */
const unlessZero = (id: string): string => (id === '0' ? '' : id);

export function hasMappedTraceId(fields: Fields, mapping: Mapping): boolean {
  return Boolean(mapping.traceIdField) && !isBlank(readPath(fields, mapping.traceIdField ?? ''));
}

export type AnyLineReader = (raw: RawLine, fields: Fields, syntax: Syntax) => LogRecord;

/** Reads lines of any other format than sovdev's: by the mapping where it has a say, else by the usual names. */
export function anyLineReader(mapping: Mapping): AnyLineReader {
  const shapeOf = shapeFinder();
  const readFacts = spanFactsReader(mapping);

  return (raw, fields, syntax) => {
    const shape = shapeOf(fields);
    const byMapping = (key: FieldKey): unknown => {
      const value = mapping[key] ? readPath(fields, mapping[key]) : undefined;
      return isBlank(value) ? undefined : value;
    };
    const mappedTrace = byMapping('traceIdField');
    const mapped = !mapping.traceIdField || mappedTrace !== undefined;
    const get = (key: FieldKey): unknown => byMapping(key) ?? readUsual(fields, shape.paths[key]);

    // Among labels, a "time" is as likely to be the business's as the line's, and the store has the line's.
    const storeKnowsTime = fields === raw.labels && !Number.isNaN(raw.ms);
    const ownTime = storeKnowsTime
      ? byMapping('timestampField')
      : (get('timestampField') ?? LEADING_TIME.exec(raw.text)?.[1]);
    const time = lineTime(ownTime, raw, mapping);
    const format = mappedTrace === undefined ? nameFormat(fields, syntax) : 'mapped';
    const level = parseLevel(get('levelField')) || levelOfSeverity(fields.severity_number);
    const status = byMapping('statusCodeField');
    const badStatus =
      status !== undefined && isErrorStatus(toText(status), mapping.statusRule) ? toText(status) : undefined;
    const trace = mappedTrace ?? get('traceIdField');
    const traceId = normalizeTraceId(trace);
    const message = toText(syntax === 'plain text' ? (byMapping('messageField') ?? raw.text) : get('messageField'));
    return {
      ms: time.ms,
      ns: time.ns,
      raw,
      fields,
      format,
      kind: 'plain',
      level,
      isError:
        status === undefined
          ? isErrorLevel(level) || (level !== 'warn' && readFirst(fields, shape.exceptionPaths) !== undefined)
          : badStatus !== undefined,
      message: message || (mappedTrace === undefined ? raw.text : ''),
      service: toText(get('serviceNameField')) || UNKNOWN_SERVICE,
      session: '',
      name: toText(get('spanNameField')),
      traceId: mappedTrace === undefined ? unlessZero(traceId) : traceId,
      spanId:
        normalizeId(byMapping('spanIdField')) || unlessZero(normalizeId(get('spanIdField'))) || spanIdWithin(trace),
      eventId: '',
      facts: readFacts({ fields, format, time, mapped, badStatus, get }),
      outcome: undefined,
      timeNote: time.note,
      round: 0,
      island: undefined,
    };
  };
}
