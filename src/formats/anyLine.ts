import { firstLine } from '../base/firstLine';
import { type Fields, toText } from '../base/json';
import { readFirst, readPath } from '../base/paths';
import { rememberingLast } from '../base/rememberLast';
import type { Instant } from '../base/time';
import type { RawLine } from '../input/rawLine';
import { type Unwrapped, withoutEscapes } from '../input/unwrap';
import { chooserFor } from './described/choose';
import type { Description } from './described/description';
import { pathsOf } from './described/fieldReader';
import { normalizeId, normalizeTraceId, spanIdWithin, withDroppedZeros } from './ids';
import { isErrorLevel, isErrorStatus, levelInText, levelOfSeverity, levelOfSyslog, parseLevel } from './levels';
import { type LineTime, lineTime } from './lineTime';
import { type LogRecord, UNKNOWN_SERVICE } from './logRecord';
import type { FieldKey, Mapping } from './mapping';
import { isThrown, isUnlevelledCrash } from './payload';
import { isFailure, type Story } from './story';
import { leadingTime, timeWithoutYear } from './textTime';
import { nameFormat, type Syntax } from './usualFields';
import { readUsual, shapeFinder, type UsualPath } from './usualReader';

/** A line with the fields that its syntax gives. */
export interface FoundFields {
  readonly line: Unwrapped;
  readonly fields: Fields;
  readonly syntax: Syntax;
  /** Its first line, less any JSON at the end of that, and the lines that were joined to it. */
  readonly head: string;
  readonly tail: string;
  /** All of its first line, which patterns are tried on. */
  readonly first: string;
}

export interface AnyLineReader {
  readonly read: (raw: RawLine, found: FoundFields) => LogRecord;
  /** Whether the user's own trace id is on the line, which then is not read as another format. */
  readonly isMapped: (fields: Fields) => boolean;
}

const CLOCK_ONLY = /^\d\d?[:.]\d\d/;
const ID_KEYS = new Set<FieldKey>(['traceIdField', 'spanIdField', 'parentSpanIdField']);

const PLAIN_FAILURE = /^(?:5\d\d|fail(?:ed|ure)?|error)$/i;
const DIGITS = /^\d+$/;
const COMMON_WORDS = new Set(['name', 'target', 'job', 'date', 'start_time', 'end_time']);

/** In a sentence, a pair such as `name=Ada` tells of its subject, and not of the line. A label does. */
const notJustWords = (paths: readonly UsualPath[], labels: Fields): UsualPath[] =>
  paths.filter(({ path }) => !COMMON_WORDS.has(path) || labels[path] !== undefined);

/** A time of day needs the date, which a table may have in a column of its own. */
function withDate(time: unknown, fields: Fields): unknown {
  const date =
    typeof time === 'string' &&
    time.length < 20 &&
    CLOCK_ONLY.test(time) &&
    !/\d{4}\b.*:/.test(time) &&
    readPath(fields, 'date');
  return date ? `${toText(date)} ${time}` : time;
}

/** A time in whole seconds would put the line before the start of what it belongs to, if the store knows better. */
function sharpened(own: LineTime, store: Instant): LineTime {
  return own.ms % 1000 === 0 && own.ns === 0 && store.ms > own.ms && store.ms < own.ms + 1000
    ? { ms: store.ms, ns: store.ns, note: own.note }
    : own;
}

/** What narrows a query to the line's run: the last part of its id, which is likely the most telling. */
function sessionOf(story: Story | undefined, { mapping }: Description, fields: Fields): string {
  if (!story?.run || story.teller.hasCalls || story.teller.nestsByTime) {
    return '';
  }
  const last = pathsOf(mapping.runIdField).map((paths) => paths[paths.length - 1]);
  return toText(readFirst(fields, last));
}

/** Reads lines of any other format than sovdev's: by a mapping or a built-in format where one has a say, else by the usual names. */
export function anyLineReader(mapping: Mapping): AnyLineReader {
  const { own, candidatesFor, choose } = chooserFor(mapping);
  const shapeOf = shapeFinder(candidatesFor);
  const traceIdOf = rememberingLast(normalizeTraceId);

  const read: AnyLineReader['read'] = (raw, found) => {
    const { line, syntax, head, tail } = found;
    const isText = syntax === 'plain text';
    let shape = shapeOf(found.fields);
    const usualMessage = isText ? head : withoutEscapes(toText(readUsual(found.fields, shape.paths.messageField)));
    // A table with no level and no id of its own only carries lines of text, as an export with more columns does.
    const carriesText = syntax === 'records' && shape.paths.levelField.length + shape.paths.traceIdField.length === 0;
    const text = carriesText ? firstLine(usualMessage) : syntax === 'JSON' ? '' : found.first;
    const choice = choose({ fields: found.fields, message: usualMessage }, text, shape.formats);
    const { description, by } = choice;
    const isDescribed = by !== 'usual names';
    const { fields, message, rule } = description.applyRules(choice);
    shape = fields === found.fields ? shape : shapeOf(fields);
    const byMapping = (key: FieldKey): unknown => description.readers[key]?.(fields);
    const usual = (key: FieldKey, paths: readonly UsualPath[]): unknown =>
      paths.length === 0
        ? undefined
        : readUsual(fields, isText ? notJustWords(paths, line.labels) : paths, ID_KEYS.has(key));
    const get = (key: FieldKey): unknown => byMapping(key) ?? usual(key, shape.paths[key]);

    // Among labels, a "time" is as likely to be the business's as the line's, and the store has the line's.
    const storeKnowsTime = !Number.isNaN(line.ms);
    const stamp = syntax === 'JSON' || head === '' ? undefined : leadingTime(head, storeKnowsTime);
    const ownTime =
      byMapping('timestampField') ??
      (fields === line.labels && storeKnowsTime
        ? undefined
        : ((isText ? stamp : undefined) ?? get('timestampField') ?? stamp));
    const guessedTime = ownTime === undefined && !storeKnowsTime ? timeWithoutYear(head, Date.now()) : undefined;
    const stated = lineTime(guessedTime ?? withDate(ownTime, fields), line, description.mapping);
    // A mapped time may be a start, of which the store knows nothing.
    const time = description.mapping.timestampField ? stated : sharpened(stated, line);
    const mappedTrace = byMapping('traceIdField');
    const story = isDescribed ? description.readStory?.(fields, rule, message) : undefined;
    const isNamed =
      by === 'built in' ||
      (by === 'own' && (mappedTrace !== undefined || story !== undefined || choice.fields !== found.fields));
    const format = isNamed ? description.title : nameFormat(fields, syntax);
    const isLaidOut = isText || carriesText || choice.fields !== found.fields;
    // In a sentence, "level=50" is more likely a battery's.
    const statedLevel = get('levelField');
    // Loki guesses `detected_level` from any word in the line, so the line's own comes first.
    const level =
      (isText && !byMapping('levelField') && DIGITS.test(toText(statedLevel)) ? '' : parseLevel(statedLevel)) ||
      levelOfSeverity(fields.severity_number) ||
      (fields.short_message === undefined ? '' : levelOfSyslog(statedLevel)) ||
      (isLaidOut && !(isDescribed && description.mapping.levelField) ? levelInText(carriesText ? text : head) : '') ||
      (!isDescribed && isUnlevelledCrash(fields, tail) ? 'error' : '') ||
      (story ? '' : parseLevel(fields.detected_level));
    const status = byMapping('statusCodeField');
    const { statusRule, statusCodeField } = description.mapping;
    const isBad =
      status !== undefined &&
      isErrorStatus(toText(status), statusRule, Array.isArray(statusCodeField) ? statusCodeField[0] : statusCodeField);
    // An access log says "info" of every request. A warning with such a code tells of a try that may be made good.
    const mayDetectStatus = !statusCodeField && !story && (level === '' || level === 'info');
    const badStatus = isBad
      ? toText(status)
      : mayDetectStatus
        ? PLAIN_FAILURE.exec(toText(get('statusCodeField')))?.[0]
        : undefined;
    const error = toText(byMapping('errorField')) || undefined;
    // What a calm sentence quotes is not its own exception.
    const isCalm = isText && level !== '' && !isErrorLevel(level);
    const hasException =
      level !== 'warn' && (error !== undefined || (!isCalm && isThrown(fields, shape.exceptionPaths)));
    const trace = mappedTrace ?? get('traceIdField');
    const mapped = by !== 'usual names' || !description.mapping.traceIdField;
    return {
      ms: time.ms,
      ns: time.ns,
      raw,
      fields,
      format,
      kind: 'plain',
      level: story?.unexplained && !isErrorLevel(level) ? 'warn' : level,
      isError:
        isFailure(story?.means) ||
        badStatus !== undefined ||
        (status === undefined && (isErrorLevel(level) || hasException)),
      message: (message || (mappedTrace === undefined ? head : '')) + tail,
      service: toText(get('serviceNameField')) || UNKNOWN_SERVICE,
      session: sessionOf(story, description, fields),
      name: toText(get('spanNameField')),
      traceId: traceIdOf(trace),
      spanId: withDroppedZeros(normalizeId(get('spanIdField'))) || spanIdWithin(trace),
      eventId: '',
      facts: description.readFacts({
        fields,
        format,
        time,
        guessedTime,
        mapped,
        badStatus,
        story,
        error,
        get,
        peer: toText(byMapping('peerField')) || undefined,
      }),
      outcome: story?.means === 'skipped' ? 'skipped' : undefined,
      timeNote: time.note,
      round: 0,
      island: undefined,
    };
  };
  return { read, isMapped: (fields) => !mapping.format && own.readers.traceIdField?.(fields) !== undefined };
}
