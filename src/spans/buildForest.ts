import type { Mapping } from '../records/mapping';
import type { RawLine } from '../records/rawLine';
import { readRecords } from '../records/readRecords';
import { sortInSlices, type Work } from '../records/slices';
import { markSuccessors } from './jobState';
import { link } from './link';
import { linkingNotices } from './linkingNotices';
import { compareSpans, type Forest } from './span';

/** The whole way from lines as delivered to linked trees. */
export function* buildForest(lines: readonly RawLine[], { mapping = {} }: { mapping?: Mapping } = {}): Work<Forest> {
  const { records, notices } = yield* readRecords(lines, mapping);
  const linked = yield* link(records);
  const roots = yield* sortInSlices(linked.roots, compareSpans);
  markSuccessors(roots);
  return {
    roots,
    spans: linked.spans,
    lines: records.filter((record) => record.kind !== 'span'),
    notices: [...notices, ...linkingNotices(linked.spans)],
  };
}

export class ForestBuilder {
  constructor(private readonly mapping: Mapping) {}

  build(lines: readonly RawLine[]): Work<Forest> {
    return buildForest(lines, { mapping: this.mapping });
  }
}
