import { isBlank } from '../../base/json/paths';
import { dateOrderOf, type Instant, parseInstant, type TimeOptions } from '../../base/time/time';
import type { TimeNote } from './logRecord';

export interface LineTime extends Instant {
  readonly note?: TimeNote;
}

/** The line's own time if it can be read, else the store's, which may be NaN. */
export function lineTime(value: unknown, raw: Instant, options: TimeOptions): LineTime {
  if (isBlank(value)) {
    return raw;
  }
  const own = parseInstant(value, options);
  const isIso = typeof value === 'string' && value[4] === '-';
  const order = isIso || options.dateOrder ? undefined : dateOrderOf(value);
  if (!own) {
    return { ms: raw.ms, ns: raw.ns, note: order === 'ambiguous' ? order : 'unreadable' };
  }
  return order ? { ms: own.ms, ns: own.ns, note: order } : own;
}
