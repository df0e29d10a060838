import type { Notice } from '../../base/text/notice';
import { forEachInSlices, type Work } from '../../base/work/slices';
import { commonPrefix, mergeSorted, sortInSlices } from '../../base/work/sorting';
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

/** Counts the readings of all readers, so that a record's round also tells whose it is. */
let rounds = 0;

/**
 * Gives every line its meaning and sorts them. Lines that it has met before cost next to nothing. A line remembers one
 * reading only, so a reader must not be used again once a newer one has had its lines.
 */
export class RecordReader {
  private readonly readLine: LineReader;
  private readonly missing: MissingFields;
  private readonly firstRound = ++rounds;
  /** The records of the last reading that was finished, where their time was beyond doubt. */
  private sorted: LogRecord[] = [];
  /** The lines of that reading, if those records are all that they gave. */
  private settled: readonly RawLine[] = [];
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

  *read(delivered: readonly RawLine[]): Work<Records> {
    const { joins } = this;
    const lines = joins ? yield* joinLines(delivered, (raw) => isSovdevLine(raw.labels)) : delivered;
    const round = ++rounds;
    const [known, fresh, doubtful]: LogRecord[][] = [[], [], []];
    // Where lines have only been added, those before them are not even looked at.
    const skipped =
      !this.lacksService && commonPrefix(this.settled, lines) === this.settled.length ? this.settled.length : 0;
    let above = lines[skipped - 1]?.memo as LogRecord | undefined;
    const firsts = new Map<Origin, LogRecord>();
    let hasRows = false;
    let placedCount = 0;
    yield* forEachInSlices(skipped > 0 ? lines.slice(skipped) : lines, (raw) => {
      if (joins !== this.joins) {
        return;
      }
      const memo = raw.memo as LogRecord | undefined;
      if (raw.origin.holdsSpans) {
        hasRows = true;
        for (const record of readTraceRow(raw)) {
          this.missing.see(record);
          (hasTime(record) ? fresh : doubtful).push(record);
        }
      } else {
        const record = memo && memo.round > this.firstRound && memo.raw === raw ? memo : this.readLine(raw);
        record.round = round;
        raw.memo = record;
        if (record !== memo) {
          const isSovdev = record.format === 'sovdev';
          this.joins ||= !isSovdev && mayJoin(raw);
          this.missing.see(record);
          this.lacksService ||= isSovdev && !raw.origin.expr && record.service === UNKNOWN_SERVICE;
        }
        if (hasTime(record)) {
          if (above && !hasTime(above) && !firsts.has(raw.origin)) {
            firsts.set(raw.origin, record);
          }
          above = record;
          (record.timeNote ? doubtful : record === memo ? known : fresh).push(record);
        } else {
          above = placed(record, above);
          placedCount += above === record ? 0 : 1;
          doubtful.push(above);
        }
      }
    });
    if (joins !== this.joins || (skipped > 0 && this.lacksService)) {
      return yield* this.read(delivered);
    }
    placedCount += placeLeading(doubtful, firsts);
    for (const notice of this.lacksService ? nameOwnService([known, fresh]) : []) {
      this.named.set(notice.text, notice);
    }
    // A reading that was dropped halfway has left known records that are not among the sorted ones.
    const kept = skipped > 0 ? [] : this.sorted.filter((record) => record.round === round);
    const inOrder = kept.length === known.length ? kept : yield* sortInSlices(known, compareRecords);
    const added = yield* mergeSorted(inOrder, yield* sortInSlices(fresh, compareRecords), compareRecords);
    this.sorted = skipped > 0 ? yield* mergeSorted(this.sorted, added, compareRecords) : added;
    this.settled = doubtful.length > 0 || hasRows ? [] : lines;

    yield* settleDateOrder(doubtful, this.mapping, this.readerOf);
    const timed = yield* sortInSlices(doubtful.filter(hasTime), compareRecords);
    const all = yield* mergeSorted(this.sorted, timed, compareRecords);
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
