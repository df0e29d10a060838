import type { Notice } from '../../base/text/notice';
import { forEachInSlices, type Work } from '../../base/work/slices';
import { mergeSorted, sortInSlices } from '../../base/work/sorting';
import { joinLines, mayJoin } from '../../input/joinLines';
import type { Origin, RawLine } from '../../input/rawLine';
import type { Mapping } from '../mapping';
import { compareRecords, type LineReader, type LogRecord, type ReaderOf, UNKNOWN_SERVICE } from '../record/logRecord';
import { isSovdevLine } from '../sovdev/line';
import { nameOwnService } from '../sovdev/ownService';
import { takeCensus } from './census';
import { hasTime, lacksOwnTime, placed, placedNotice, placeLeading, settleDateOrder } from './doubtfulTimes';
import { MissingFields } from './missingFields';
import { patternNotices, timeNotices } from './readingNotices';
import { readTraceRow } from './traceRows';
import { inWrittenOrder } from './writtenOrder';

export interface Records {
  /** In time order, each line once. */
  readonly records: readonly LogRecord[];
  /** The same, less the rows of ready-made spans. */
  readonly lines: readonly LogRecord[];
  readonly notices: Notice[];
}

const NO_ROWS: readonly LogRecord[] = [];
let readers = 0;

/** Gives every line its meaning and sorts them. A line remembers its record, so one that was met before is not read again. */
export class RecordReader {
  private readonly id = ++readers;
  private readonly readLine: LineReader;
  private readonly missing: MissingFields;
  /** Set by the first line that may be a part of another. Until then, no line pays for joining. */
  private joins = false;
  private lacksService = false;
  /** By their text. A line is given its service once, and the notice has to stay. */
  private readonly named = new Map<string, Notice>();

  constructor(
    private readonly mapping: Mapping,
    private readonly readerOf: ReaderOf
  ) {
    this.readLine = readerOf(mapping);
    this.missing = new MissingFields(mapping);
  }

  private recordOf(raw: RawLine): LogRecord {
    const memo = raw.memo as LogRecord | undefined;
    if (memo?.reader === this.id && memo.raw === raw) {
      return memo;
    }
    const record = (raw.memo = this.readLine(raw));
    const isSovdev = record.format === 'sovdev';
    record.reader = this.id;
    this.joins ||= !isSovdev && mayJoin(raw);
    this.lacksService ||= isSovdev && !raw.origin.expr && record.service === UNKNOWN_SERVICE;
    this.missing.see(record);
    return record;
  }

  *read(delivered: readonly RawLine[]): Work<Records> {
    const { joins } = this;
    const lines = joins ? yield* joinLines(delivered, (raw) => isSovdevLine(raw.labels)) : delivered;
    const [sure, doubtful]: LogRecord[][] = [[], []];
    const firsts = new Map<Origin, LogRecord>();
    let above: LogRecord | undefined;
    let placedCount = 0;
    yield* forEachInSlices(lines, (raw) => {
      for (const record of raw.origin.holdsSpans ? readTraceRow(raw) : NO_ROWS) {
        this.missing.see(record);
        (hasTime(record) ? sure : doubtful).push(record);
      }
      const record = raw.origin.holdsSpans || joins !== this.joins ? undefined : this.recordOf(raw);
      if (record && hasTime(record)) {
        if (above && !hasTime(above) && !firsts.has(raw.origin)) {
          firsts.set(raw.origin, record);
        }
        (record.timeNote ? doubtful : sure).push((above = record));
      } else if (record) {
        doubtful.push((above = placed(record, above)));
        placedCount += Number(above !== record);
      }
    });
    if (joins !== this.joins) {
      return yield* this.read(delivered);
    }
    placedCount += placeLeading(doubtful, firsts);
    (this.lacksService ? nameOwnService(sure) : []).forEach((notice) => this.named.set(notice.text, notice));
    yield* settleDateOrder(doubtful, this.mapping, this.readerOf);
    const timed = yield* sortInSlices(doubtful.filter(hasTime), compareRecords);
    const all = yield* mergeSorted(yield* sortInSlices(sure, compareRecords), timed, compareRecords);
    const { records: distinct, hasSpans, notices } = yield* takeCensus(all);
    const records = yield* inWrittenOrder(distinct, lines);
    const read = all.length > 0 ? all : doubtful;
    return {
      records,
      lines: hasSpans ? records.filter((record) => !record.isSpanRow) : records,
      notices: [
        ...notices,
        ...this.named.values(),
        ...patternNotices(read, this.mapping),
        ...this.missing.notices(read),
        ...placedNotice(placedCount, lines.length),
        ...timeNotices(doubtful.filter(lacksOwnTime), this.mapping),
      ],
    };
  }
}
