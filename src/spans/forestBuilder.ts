import type { Work } from '../base/slices';
import { sortInSlices } from '../base/sorting';
import { likelyIdNotices } from '../formats/likelyIds';
import type { ReaderOf } from '../formats/logRecord';
import type { Mapping } from '../formats/mapping';
import { RecordReader } from '../formats/readRecords';
import type { RawLine } from '../input/rawLine';
import { Islands } from './islands';
import { surveyRuns } from './judge/surroundings';
import { link, type LinkOthers } from './link';
import { linkingNotices } from './linkingNotices';
import { compareSpans, type Forest } from './span';

/** Handed in, so that the panel can leave most of it out of its first download. `everyFormat.ts` has it all. */
export interface Formats {
  readonly linkOthers: LinkOthers;
  readonly lineReader: ReaderOf;
}

/** The whole way from lines as delivered to linked trees, again and again, doing anew only what has changed. */
export class ForestBuilder {
  private readonly reader: RecordReader;
  private readonly linkOthers: LinkOthers;
  private islands?: Islands;

  constructor(mapping: Mapping, { lineReader, linkOthers }: Formats) {
    this.reader = new RecordReader(mapping, lineReader);
    this.linkOthers = linkOthers;
  }

  *build(delivered: readonly RawLine[]): Work<Forest> {
    const { records, lines, notices } = yield* this.reader.read(delivered);
    // Finding the islands pays off only later, so the first picture does not wait for it.
    const linked = yield* this.islands?.link(records) ?? link(records, this.linkOthers);
    this.islands ??= records.length > 0 ? new Islands(this.linkOthers) : undefined;
    const roots = yield* sortInSlices([...linked.roots], compareSpans);
    const jobs = yield* sortInSlices([...linked.jobs], compareSpans);
    const surroundings = yield* surveyRuns(jobs, linked.tasks, linked.failed);
    const hints = roots.every(({ role }) => role === 'untraced') ? likelyIdNotices(lines) : [];
    return {
      roots,
      spans: linked.spans,
      jobs,
      tasks: linked.tasks,
      surroundings,
      lines,
      notices: [...notices, ...linkingNotices(linked.remarkable), ...hints],
    };
  }
}
