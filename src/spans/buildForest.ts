import type { Mapping } from '../records/mapping';
import type { RawLine } from '../records/rawLine';
import { RecordReader } from '../records/readRecords';
import type { Work } from '../records/slices';
import { sortInSlices } from '../records/sorting';
import { Islands } from './islands';
import { markSuccessors } from './jobState';
import { link } from './link';
import { linkingNotices } from './linkingNotices';
import { compareSpans, type Forest } from './span';

/** The whole way from lines as delivered to linked trees, again and again, doing anew only what has changed. */
export class ForestBuilder {
  private readonly reader: RecordReader;
  private islands?: Islands;

  constructor(mapping: Mapping) {
    this.reader = new RecordReader(mapping);
  }

  *build(delivered: readonly RawLine[]): Work<Forest> {
    const { records, lines, notices } = yield* this.reader.read(delivered);
    // Finding the islands pays off only later, so the first picture does not wait for it.
    const linked = yield* this.islands?.link(records) ?? link(records);
    this.islands ??= records.length > 0 ? new Islands() : undefined;
    const roots = yield* sortInSlices([...linked.roots], compareSpans);
    markSuccessors(roots);
    return { roots, spans: linked.spans, lines, notices: [...notices, ...linkingNotices(linked.remarkable)] };
  }
}

export function buildForest(lines: readonly RawLine[], { mapping = {} }: { mapping?: Mapping } = {}): Work<Forest> {
  return new ForestBuilder(mapping).build(lines);
}
