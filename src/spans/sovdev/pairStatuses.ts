import { append, groupBy } from '../../records/collections';
import type { Status } from './jobLines';
import { createRun, type Run } from './run';

/** Runs that never ended pile up over a long range. Only the newest of a name can still get lines. */
export const MAX_OPEN_RUNS = 64;

const isEnd = (status: Status): boolean => status.phase === 'completed' || status.phase === 'failed';

function bestOpenRun(open: readonly Run[], status: Status): Run | undefined {
  const { line } = status;
  const fit = (run: Run): number =>
    (line.traceId !== '' && run.statuses.some((other) => other.line.traceId === line.traceId) ? 4 : 0) +
    (run.functionName === line.name ? 2 : 0) +
    (status.total !== undefined && run.statuses[0].total === status.total ? 1 : 0);
  return open.reduce<Run | undefined>((best, run) => (best && fit(best) > fit(run) ? best : run), undefined);
}

/** Within one millisecond, the end of a run that is under way comes before the start of the next. */
function inCausalOrder(tied: readonly Status[], openRuns: number): Status[] {
  const ends = tied.filter(isEnd);
  const starts = tied.filter((status) => status.phase === 'start');
  const notes = tied.filter((status) => status.phase === 'note');
  const startedNow = new Set(starts.map(({ line }) => line.traceId));
  const early = ends.filter(({ line }) => line.spanId !== '' || !startedNow.has(line.traceId)).slice(0, openRuns);
  const late = ends.filter((end) => !early.includes(end));
  return starts.length > 0 ? [...early, ...starts, ...notes, ...late] : [...notes, ...ends];
}

/** A "Failed" from a catch block or a summary, just behind the end, is still that run's. A word it has used is not. */
function isAfterword(status: Status, ended: Run): boolean {
  return status.line.ms - ended.toMs <= 1000 && !ended.statuses.some(({ word }) => word === status.word);
}

function runsOfOneName(statuses: readonly Status[]): Run[] {
  const runs: Run[] = [];
  let open: Run[] = [];
  let lastEnded: Run | undefined;
  for (const tied of groupBy(statuses, ({ line }) => line.ms).values()) {
    for (const status of inCausalOrder(tied, open.length)) {
      const isStart = status.phase === 'start';
      let run = bestOpenRun(isStart ? open.filter((candidate) => !candidate.start) : open, status);
      run ??= !isStart && lastEnded && isAfterword(status, lastEnded) ? lastEnded : undefined;
      if (!run) {
        run = createRun(status.jobName, status.line);
        run.fromMs = isStart ? status.line.ms : (lastEnded?.toMs ?? -Infinity);
        runs.push(run);
        open = [...open.slice(1 - MAX_OPEN_RUNS), run];
      }
      run.statuses.push(status);
      run.span.lines = append(run.span.lines, status.line);
      run.span.end = status.line;
      if (isStart) {
        run.start = status;
        run.fromMs = run.statuses[0].line.ms;
      } else if (isEnd(status)) {
        run.end = status;
        run.toMs = status.line.ms;
        lastEnded = run;
        open = open.filter((candidate) => candidate !== lastEnded);
      }
    }
  }
  return runs;
}

/** Pairs the status lines of one scope into runs, sorted by the time from which they can take lines. */
export function pairStatuses(statuses: readonly Status[]): Run[] {
  const runs = [...groupBy(statuses, (status) => status.jobName).values()].flatMap(runsOfOneName);
  return runs.sort((a, b) => (a.fromMs === b.fromMs ? a.span.start.ms - b.span.start.ms : a.fromMs - b.fromMs));
}
