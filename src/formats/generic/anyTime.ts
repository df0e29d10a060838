import { type Fields, toText } from '../../base/json/json';
import { readPath } from '../../base/json/paths';
import { type LineTime, lineTime } from '../record/lineTime';
import type { ParsedLine } from './parsedLine';
import { leadingTime, timeWithoutYear } from './textTime';

export interface FoundTime extends LineTime {
  /** The time as it was read, if its year had to be guessed. */
  readonly guessed?: string;
}

const CLOCK_ONLY = /^\d\d?[:.]\d\d/;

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

function usualTime(parsed: ParsedLine): unknown {
  const { line, syntax, head } = parsed.found;
  const storeKnowsTime = !Number.isNaN(line.ms);
  // Among labels, a "time" is as likely to be the business's as the line's, and the store has the line's.
  if (parsed.fields === line.labels && storeKnowsTime) {
    return undefined;
  }
  const stamp = syntax === 'JSON' || head === '' ? undefined : leadingTime(head, storeKnowsTime);
  return (parsed.isText ? stamp : undefined) ?? parsed.get('timestampField') ?? stamp;
}

/** The time of a line of any other format than sovdev's. */
export function timeOf(parsed: ParsedLine): FoundTime {
  const { line: store, head } = parsed.found;
  const mapping = parsed.mappingOf('timestampField');
  const written = parsed.mapped('timestampField') ?? usualTime(parsed);
  const guessed = written === undefined && Number.isNaN(store.ms) ? timeWithoutYear(head, Date.now()) : undefined;
  const own = lineTime(guessed ?? withDate(written, parsed.fields), store, mapping);
  // A time in whole seconds would put the line before the start of what it belongs to, if the store knows better. But
  // a mapped time may be a start, of which the store knows nothing.
  if (!mapping.timestampField && own.ms % 1000 === 0 && own.ns === 0 && store.ms > own.ms && store.ms < own.ms + 1000) {
    return { ms: store.ms, ns: store.ns, note: own.note };
  }
  return guessed ? { ms: own.ms, ns: own.ns, note: own.note, guessed } : own;
}
