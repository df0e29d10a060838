import { compareRecords, type LogRecord } from '../../../formats/logRecord';
import type { Mapping } from '../../../formats/mapping';
import { readStatus } from '../../../formats/processLines';
import { statusWordsOf } from '../../../formats/statusWords';
import { isEnding, type Story } from '../../../formats/story';
import type { RawLine } from '../../../input/rawLine';
import type { Span } from '../../../spans/span';
import { lineOfJob } from './snapshot';
import { readerOf } from './reader';

function startOfStory(
  lines: readonly LogRecord[],
  { run, job: name, thread }: Story,
  job: Span
): LogRecord | undefined {
  const isEdge = ({ facts, raw, ms }: LogRecord): boolean => {
    const story = facts?.story;
    const isSameRun = run ? story?.run === run : story?.thread === thread && (!name || story.job === name);
    const isOwnEnd = job.lines.some((line) => line.raw.id === raw.id);
    return (
      isSameRun &&
      story?.of === 'job' &&
      (story.means === 'started' || isEnding(story.means)) &&
      ms <= job.start.ms &&
      !isOwnEnd
    );
  };
  const last = lines.filter(isEdge).sort(compareRecords).at(-1);
  return last?.facts?.story?.means === 'started' ? last : undefined;
}

/** Picks the job's start: the last of its function, unless a run has ended since. Then this job never logged one. */
export function startFinder(job: Span, mapping: Mapping): (lines: readonly RawLine[]) => RawLine | undefined {
  const read = readerOf(mapping);
  const words = statusWordsOf(mapping);
  const story = lineOfJob(job).facts?.story;
  return (lines) => {
    if (story) {
      return startOfStory(lines.map(read), story, job)?.raw;
    }
    const own = lines
      .map(read)
      .filter((line) => line.kind === 'status' && line.name === job.job?.functionName && line.ms <= job.start.ms);
    const edges = own
      .map((line) => readStatus(line, words))
      .filter(({ phase, line }) => phase !== 'note' && phase !== 'running' && line.raw.id !== job.lines.at(-1)?.raw.id);
    const last = edges
      .sort((a, b) => a.line.ms - b.line.ms || Number(a.phase === 'start') - Number(b.phase === 'start'))
      .at(-1);
    return last?.phase === 'start' ? last.line.raw : undefined;
  };
}
