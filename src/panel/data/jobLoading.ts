import { jobProgress } from '../../insights/progress';
import type { Loader } from '../../loki/loader';
import type { Mapping } from '../../records/mapping';
import type { RawLine } from '../../records/rawLine';
import { lineReader } from '../../records/readLine';
import { readStatus } from '../../spans/sovdev/runs/jobLines';
import { statusWordsOf } from '../../spans/sovdev/runs/statusWords';
import type { Span } from '../../spans/span';
import { lineOfJob, type Picture } from './useWaterfallData';

/** Whether the job is only outlined, so that opening it loads its lines. */
export function hasMoreLines(job: Span, { loaded, clock }: Picture): boolean {
  return loaded.isOutlined(lineOfJob(job)) && jobProgress(job, clock).isPartial;
}

export function loadJob(loader: Loader, job: Span): void {
  const { ending, successor, hasStart } = job.job ?? {};
  const toMs = ending ? job.end.ms : successor?.sameSession ? successor.startMs : Infinity;
  void loader.loadScope(lineOfJob(job), { fromMs: hasStart ? job.start.ms : -Infinity, toMs });
}

export function canLoadBeginning(job: Span, { loaded }: Picture): boolean {
  return job.job?.hasStart === false && loaded.canFetch(lineOfJob(job));
}

export function loadBeginning(loader: Loader, job: Span, mapping: Mapping): void {
  const read = lineReader({});
  const words = statusWordsOf(mapping);
  // The last start of this function, unless a run has ended since: then this job never logged one.
  const findStart = (lines: readonly RawLine[]): RawLine | undefined => {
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
  void loader.loadBeginning(lineOfJob(job), job.job?.ending ? job.end.ms : Infinity, findStart);
}
