import type { Mapping } from '../../../formats/mapping';
import type { Window } from '../../../loki/coverage/windows';
import { scopeStages } from '../../../loki/logql/logql';
import type { RunToKeep } from '../../../loki/paging/fetches';
import type { Loader } from '../../../loki/paging/loader';
import { beginningOf, jobState } from '../../../spans/judge/state';
import { subtree } from '../../../spans/model/walk';
import { lineOfJob } from '../../../spans/text/describe';
import { startFinder } from './findStart';
import { readerOf } from './reader';
import { CONTEXT_LINES, fetchOfJob, hasMoreLines } from './runLoading';
import type { Snapshot } from './snapshot';

/** Each takes a few queries, so only the newest jobs get them automatically. The others do when they are opened. */
const MAX_BEGINNINGS = 5;
const MAX_TAILS = 20;

/** Fetches what a job's row cannot be right without: its start and early failures, and the last lines of one with no end. */
export async function fetchAutomatically(loader: Loader, snapshot: Snapshot, mapping: Mapping): Promise<void> {
  const { forest, clock, loaded } = snapshot;
  const jobs = forest.jobs.filter((job) => loaded.canFetch(lineOfJob(job)));
  const headless = jobs.filter((job) => beginningOf(job, clock) === 'earlier');
  const endless = jobs.filter(
    (job) => !job.job?.ending && hasMoreLines(job, snapshot) && jobState(job, clock) === 'cut off'
  );
  const asked = [loader.loadEarlierJobs(readerOf(mapping), CONTEXT_LINES)];
  for (const job of headless.slice(-MAX_BEGINNINGS)) {
    const line = lineOfJob(job);
    if (loader.isFirst(line, `beginning ${line.service} ${line.session} ${line.name}`)) {
      asked.push(loader.loadBeginning(line, startFinder(job, mapping)));
    }
  }
  for (const job of endless.slice(-MAX_TAILS)) {
    if (loader.isFirst(lineOfJob(job), `tail ${job.id}`)) {
      asked.push(
        loader.fetchLines(lineOfJob(job), [{ ...fetchOfJob(job, snapshot), most: CONTEXT_LINES, isEssential: true }])
      );
    }
  }
  await Promise.all(asked);
}

/** The jobs of a query that the start of a range has cut in two. */
export function runsToKeep({ forest }: Snapshot, mapping: Mapping, query: string, range: Window): RunToKeep[] {
  const read = readerOf(mapping);
  return forest.jobs.flatMap((job): RunToKeep[] => {
    const line = lineOfJob(job);
    // The range goes by Loki's time for a line, and the job by the line's own.
    const [fromMs, toMs] = [job.start.ms, job.end.ms].map((ms) => ms + line.raw.ms - line.ms);
    if (line.raw.origin.name !== query || fromMs >= range.fromMs || toMs < range.fromMs) {
      return [];
    }
    let ofOthers: Set<string> | undefined;
    const owns: RunToKeep['owns'] = (raw) => {
      const { service, session } = read(raw);
      ofOthers ??= new Set(
        subtree(job)
          .flatMap((span) =>
            span.lines.filter((each) => each.service !== line.service || each.session !== line.session)
          )
          .map((each) => each.raw.id)
      );
      return (service === line.service && session === line.session) || ofOthers.has(raw.id);
    };
    return [{ scope: scopeStages(line), fromMs, owns }];
  });
}
