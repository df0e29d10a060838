import { compareRecords, isSameLine, type LogRecord } from './logRecord';
import type { Mapping } from './mapping';
import type { Notice } from './notice';
import type { RawLine } from './rawLine';
import { extentNotices, formatsNotice, missingFieldNotices, timeNotices } from './readingNotices';
import { type LineReader, lineReader } from './readLine';
import { finish, isPause, sortInSlices, type Work } from './slices';
import { readTraceRow } from './traceRows';

export interface Records {
  /** In time order, each line once. */
  readonly records: LogRecord[];
  readonly notices: Notice[];
}

/** One date such as 25/03 settles the order for all the others, unless another date contradicts it. */
function* settleDateOrder(records: LogRecord[], mapping: Mapping): Work<void> {
  const proven = (['dmy', 'mdy'] as const).filter((order) => records.some((line) => line.timeNote === order));
  if (proven.length !== 1) {
    return;
  }
  const read = lineReader({ ...mapping, dateOrder: proven[0] });
  for (let i = 0; i < records.length; i++) {
    records[i] = records[i].timeNote || records[i].facts?.unreadable ? read(records[i].raw) : records[i];
    if (isPause(i)) {
      yield;
    }
  }
}

function* readEach(lines: readonly RawLine[], mapping: Mapping, read: LineReader): Work<LogRecord[]> {
  const records: LogRecord[] = [];
  let hasDayMonthDates = false;
  for (let i = 0; i < lines.length; i++) {
    if (lines[i].origin.holdsSpans) {
      readTraceRow(lines[i]).forEach((record) => records.push(record));
    } else {
      const record = read(lines[i]);
      hasDayMonthDates ||= record.timeNote !== undefined && record.timeNote !== 'unreadable';
      records.push(record);
    }
    if (isPause(i)) {
      yield;
    }
  }
  if (hasDayMonthDates) {
    yield* settleDateOrder(records, mapping);
  }
  return records;
}

const lacksOwnTime = (line: LogRecord): boolean =>
  Number.isNaN(line.ms) || line.timeNote === 'ambiguous' || line.timeNote === 'unreadable';

/** Gives every line its meaning, sorts them and drops second deliveries. */
export function* readRecords(lines: readonly RawLine[], mapping: Mapping, read = lineReader(mapping)): Work<Records> {
  const all = yield* readEach(lines, mapping, read);
  const troubled = all.filter(lacksOwnTime);
  const timed = troubled.length === 0 ? all : all.filter((line) => !Number.isNaN(line.ms));
  const sorted = yield* sortInSlices(timed, compareRecords);

  const records: LogRecord[] = [];
  const formats = new Map<string, number>();
  for (let i = 0; i < sorted.length; i++) {
    if (i === 0 || !isSameLine(sorted[i - 1], sorted[i])) {
      records.push(sorted[i]);
      formats.set(sorted[i].format, (formats.get(sorted[i].format) ?? 0) + 1);
    }
    if (isPause(i)) {
      yield;
    }
  }
  const missing = yield* missingFieldNotices(all, mapping);
  return {
    records,
    notices: [
      ...formatsNotice(formats),
      ...missing,
      ...timeNotices(troubled, mapping),
      ...extentNotices(records.filter((line) => line.facts?.unreadable)),
    ],
  };
}

/** The lines with their own time as the store's, for a store that must answer by time. */
export function timeLines(lines: readonly RawLine[], mapping: Mapping): { lines: RawLine[]; notices: Notice[] } {
  const { records, notices } = finish(readRecords(lines, mapping));
  const own = records.filter((record) => record.kind === 'span' || !record.raw.origin.holdsSpans);
  return { lines: own.map(({ raw, ms, ns }) => ({ ...raw, ms, ns })), notices };
}
