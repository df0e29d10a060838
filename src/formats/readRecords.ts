import { type Notice, plural } from '../base/notice';
import { forEachInSlices, isPause, type Work } from '../base/slices';
import { mergeSorted, sortInSlices } from '../base/sorting';
import { isRecordText } from '../input/continuation';
import { joinLines, mayJoin } from '../input/joinLines';
import type { RawLine } from '../input/rawLine';
import { unwrap } from '../input/unwrap';
import { compareRecords, isSameLine, type LineReader, type LogRecord, UNKNOWN_SERVICE } from './logRecord';
import type { Mapping } from './mapping';
import {
  factNotices,
  formatsNotice,
  isDoubtful,
  missingFieldNotices,
  patternNotices,
  timeNotices,
} from './readingNotices';
import { isSovdevLine } from './sovdev/line';
import { nameOwnService } from './sovdev/ownService';
import { readTraceRow } from './traceRows';

export type ReaderOf = (mapping: Mapping) => LineReader;

export interface Records {
  /** In time order, each line once. */
  readonly records: LogRecord[];
  /** The same, less the rows of ready-made spans. */
  readonly lines: LogRecord[];
  readonly notices: Notice[];
}

/** One date such as 25/03 settles the order for all the others, unless another date contradicts it. */
function* settleDateOrder(doubtful: LogRecord[], mapping: Mapping, readerOf: ReaderOf): Work<void> {
  const proven = (['dmy', 'mdy'] as const).filter((order) => doubtful.some((line) => line.timeNote === order));
  const read = readerOf({ ...mapping, dateOrder: proven[0] });
  for (let i = 0; i < doubtful.length && proven.length === 1; i++) {
    doubtful[i] = doubtful[i].timeNote ? read(doubtful[i].raw) : doubtful[i];
    if (isPause(i)) {
      yield;
    }
  }
}

const hasTime = (line: LogRecord): boolean => !Number.isNaN(line.ms);
const lacksOwnTime = (line: LogRecord): boolean =>
  !hasTime(line) || line.timeNote === 'ambiguous' || line.timeNote === 'unreadable';

/** Text with no time, such as a crash among JSON lines, was written after the line above it in its file. */
function placed(record: LogRecord, above: LogRecord | undefined): LogRecord {
  const canPlace = above?.raw.origin === record.raw.origin && hasTime(above) && !record.timeNote;
  return canPlace && !isRecordText(unwrap(record.raw).text)
    ? Object.assign(Object.create(record) as LogRecord, { ms: above.ms, ns: above.ns })
    : record;
}

function placedNotice(count: number, total: number): Notice[] {
  const text = `${plural(count, 'line')} of text with no usable time took that of a neighbour.`;
  // Where it is most of them, their layout was not understood.
  return count > 0 ? [{ severity: count * 2 > total ? 'warning' : 'info', code: 'placed', count, text }] : [];
}

/** Drops second deliveries, and counts what is left. */
function* distinct(sorted: LogRecord[]): Work<Records> {
  const repeats = new Set<number>();
  const unreadable: LogRecord[] = [];
  const formats = new Map<string, { count: number }>();
  let tally = { count: 0 };
  let hasSpans = false;
  let last: LogRecord | undefined;
  yield* forEachInSlices(sorted, (record, i) => {
    if (last && isSameLine(last, record)) {
      repeats.add(i);
    } else {
      if (record.format !== last?.format) {
        tally = formats.get(record.format) ?? { count: 0 };
        formats.set(record.format, tally);
      }
      last = record;
      tally.count++;
      hasSpans ||= record.kind === 'span';
      if (isDoubtful(record)) {
        unreadable.push(record);
      }
    }
  });
  const records = repeats.size > 0 ? sorted.filter((_, i) => !repeats.has(i)) : sorted;
  const lines = hasSpans ? records.filter((record) => record.kind !== 'span') : records;
  return { records, lines, notices: [...formatsNotice(formats), ...factNotices(unreadable)] };
}

/** Counts the readings of all readers, so that a record's round also tells whose it is. */
let rounds = 0;

/**
 * Gives every line its meaning and sorts them. Lines that it has met before cost next to nothing. A line remembers one
 * reading only, so a reader must not be used again once a newer one has had its lines.
 */
export class RecordReader {
  private readonly readLine: LineReader;
  private readonly firstRound = ++rounds;
  /** The records of the last reading that was finished, where their time was beyond doubt. */
  private sorted: LogRecord[] = [];
  /** Set by the first line that may be a part of another. Until then, no line pays for joining. */
  private joins = false;
  private lacksService = false;

  constructor(
    private readonly mapping: Mapping,
    private readonly readerOf: ReaderOf
  ) {
    this.readLine = readerOf(mapping);
  }

  *read(delivered: readonly RawLine[]): Work<Records> {
    const { joins } = this;
    const lines = joins ? yield* joinLines(delivered, (raw) => isSovdevLine(raw.labels)) : delivered;
    const round = ++rounds;
    const [known, fresh, doubtful]: LogRecord[][] = [[], [], []];
    let above: LogRecord | undefined;
    let placedCount = 0;
    yield* forEachInSlices(lines, (raw) => {
      if (joins !== this.joins) {
        return;
      }
      const memo = raw.memo as LogRecord | undefined;
      if (raw.origin.holdsSpans) {
        readTraceRow(raw).forEach((record) => (hasTime(record) ? fresh : doubtful).push(record));
      } else {
        const record = memo && memo.round > this.firstRound && memo.raw === raw ? memo : this.readLine(raw);
        record.round = round;
        raw.memo = record;
        if (record !== memo) {
          const isSovdev = record.format === 'sovdev';
          this.joins ||= !isSovdev && mayJoin(raw);
          this.lacksService ||= isSovdev && !raw.origin.expr && record.service === UNKNOWN_SERVICE;
        }
        if (hasTime(record)) {
          above = record;
          (record.timeNote ? doubtful : record === memo ? known : fresh).push(record);
        } else {
          above = placed(record, above);
          placedCount += above === record ? 0 : 1;
          doubtful.push(above);
        }
      }
    });
    if (joins !== this.joins) {
      return yield* this.read(delivered);
    }
    // What comes before a file's first time takes that.
    const [first] = fresh.length > 0 ? fresh : known;
    for (let i = 0; first && doubtful[i]?.raw === lines[i] && i < doubtful.length && !hasTime(doubtful[i]); i++) {
      doubtful[i] = placed(doubtful[i], first);
      placedCount += hasTime(doubtful[i]) ? 1 : 0;
    }
    const named = this.lacksService ? nameOwnService([known, fresh]) : [];
    // A reading that was dropped halfway has left known records that are not among the sorted ones.
    const kept = this.sorted.filter((record) => record.round === round);
    const inOrder = kept.length === known.length ? kept : yield* sortInSlices(known, compareRecords);
    this.sorted = yield* mergeSorted(inOrder, yield* sortInSlices(fresh, compareRecords), compareRecords);

    yield* settleDateOrder(doubtful, this.mapping, this.readerOf);
    const all = yield* mergeSorted(
      this.sorted,
      yield* sortInSlices(doubtful.filter(hasTime), compareRecords),
      compareRecords
    );
    const result = yield* distinct(all);
    const missing = yield* missingFieldNotices(all.length > 0 ? all : doubtful, this.mapping);
    return {
      ...result,
      notices: [
        ...result.notices,
        ...named,
        ...patternNotices(all.length > 0 ? all : doubtful, this.mapping),
        ...missing,
        ...placedNotice(placedCount, lines.length),
        ...timeNotices(doubtful.filter(lacksOwnTime), this.mapping),
      ],
    };
  }
}
