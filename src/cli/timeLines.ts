import type { Notice } from '../base/text/notice';
import { addMs, compareInstants, type Instant } from '../base/time/time';
import { finish } from '../base/work/slices';
import { linksLines, type Mapping } from '../formats/mapping';
import { envelopeFieldAdder } from '../formats/read/envelopeFields';
import { pathLabeller } from '../formats/read/pathLabel';
import { lineReader } from '../formats/read/readLine';
import { RecordReader, type Records } from '../formats/read/readRecords';
import { isProcessLine, type LogRecord } from '../formats/record/logRecord';
import { inferMapping } from '../infer/inferMapping';
import { unexplainedLines } from '../infer/inferringBuilder';
import type { RawLine } from '../input/rawLine';
import { unwrap } from '../input/unwrap';

const NANOSECOND_MS = 1e-6;

const recordsOf = (lines: readonly RawLine[], mapping: Mapping): Records =>
  finish(new RecordReader(mapping, lineReader).read(lines, (line) => !isProcessLine(line)));

/**
 * Reads lines of a known format once. Others are read again with the mapping that is inferred for them: the panel infers
 * for itself, but only here can a line with no time still be told from a part of the one above.
 */
function read(lines: readonly RawLine[], given: Mapping): Records & { mapping: Mapping } {
  const plain = recordsOf(lines, given);
  const unexplained = given.format || linksLines(given) ? [] : finish(unexplainedLines(plain, lines));
  const inferred = unexplained.length > 0 ? finish(inferMapping(unexplained, given)) : undefined;
  const mapping = { ...given, ...inferred?.mapping };
  return { ...(inferred ? recordsOf(lines, mapping) : plain), mapping };
}

/**
 * The lines with their own time as the store's, for a store that must answer by time. Those of one instant are put a
 * nanosecond apart, as a collector would, so that they keep their order. The order of sovdev's lines is not used.
 */
export function timeLines(lines: readonly RawLine[], given: Mapping): { lines: RawLine[]; notices: Notice[] } {
  const { records, notices, mapping } = read(lines, given);
  const own = records.filter((record) => record.isSpanRow === true || !record.raw.origin.holdsSpans);
  const addEnvelopeFields = envelopeFieldAdder(mapping);
  const addPath = pathLabeller(mapping);
  let last: Instant | undefined;
  const timeOf = (record: LogRecord): Instant =>
    isProcessLine(record) || record.isSpanRow
      ? record
      : (last = last && compareInstants(record, last) <= 0 ? addMs(last, NANOSECOND_MS) : record);
  // A store would hold an envelope as JSON text and a joined line with its parts' wrappers, so both are opened first.
  const toStored = (record: LogRecord): RawLine => {
    const [{ raw }, { ms, ns }] = [record, timeOf(record)];
    const line = raw.whole || raw.text === '' ? unwrap(raw) : raw;
    const labels = addPath(raw.origin, addEnvelopeFields(raw, line, line.labels));
    return { id: raw.id, ms, ns, labels, text: line.text, derived: raw.derived, origin: raw.origin, memo: undefined };
  };
  return { lines: own.map(toStored), notices };
}
