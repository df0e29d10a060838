// Lines whose own time is missing, or could be read in two ways.
import { type Notice, plural } from '../../base/text/notice';
import { forEachInSlices, type Work } from '../../base/work/slices';
import { isRecordText } from '../../input/continuation';
import type { Origin } from '../../input/rawLine';
import { unwrap } from '../../input/unwrap';
import type { Mapping } from '../mapping';
import type { LogRecord, ReaderOf } from '../record/logRecord';

/** One date such as 25/03 settles the order for all the others, unless another date contradicts it. */
export function* settleDateOrder(doubtful: LogRecord[], mapping: Mapping, readerOf: ReaderOf): Work<void> {
  const proven = (['dmy', 'mdy'] as const).filter((order) => doubtful.some((line) => line.timeNote === order));
  const read = readerOf({ ...mapping, dateOrder: proven[0] });
  yield* forEachInSlices(proven.length === 1 ? doubtful : [], (line, i) => {
    doubtful[i] = line.timeNote ? read(line.raw) : line;
  });
}

export const hasTime = (line: LogRecord): boolean => !Number.isNaN(line.ms);
export const lacksOwnTime = (line: LogRecord): boolean =>
  !hasTime(line) || line.timeNote === 'ambiguous' || line.timeNote === 'unreadable';

/** Text with no time, such as a crash among JSON lines, was written after the line above it in its file. */
export function placed(record: LogRecord, above: LogRecord | undefined): LogRecord {
  const canPlace = above?.raw.origin === record.raw.origin && hasTime(above) && !record.timeNote;
  return canPlace && !isRecordText(unwrap(record.raw).text)
    ? Object.assign(Object.create(record) as LogRecord, { ms: above.ms, ns: above.ns })
    : record;
}

/** What comes before the first time of its file takes that. Returns how many lines did. */
export function placeLeading(doubtful: LogRecord[], firsts: ReadonlyMap<Origin, LogRecord>): number {
  let count = 0;
  doubtful.forEach((record, i) => {
    doubtful[i] = hasTime(record) ? record : placed(record, firsts.get(record.raw.origin));
    count += Number(doubtful[i] !== record);
  });
  return count;
}

export function placedNotice(count: number, total: number): Notice[] {
  const text = `${plural(count, 'line')} of text with no usable time took that of a neighbour.`;
  // Where it is most of them, their layout was not understood.
  return count > 0 ? [{ severity: count * 2 > total ? 'warning' : 'info', code: 'placed', count, text }] : [];
}
