import { addTo, groupBy } from '../../records/collections';
import { compareRecords } from '../../records/logRecord';
import { isPause, type Work } from '../../records/slices';
import { because, type Evidence } from '../evidence';
import { type Progress, readProgress } from './jobLines';
import { MAX_OPEN_RUNS } from './pairStatuses';
import { addProgress, createRun, joinRepeatedIds, itemOf, type Run, totalOf } from './run';

const BY_TRACE = because('job-trace');
const BY_FUNCTION = because('job-function');

/** Hands out the runs that are open at a time, for times that never go back. */
function sweep(runs: readonly Run[]): (ms: number) => Run[] {
  let next = 0;
  let open: Run[] = [];
  return (ms) => {
    while (next < runs.length && runs[next].fromMs <= ms) {
      open = [...open.filter((run) => run.toMs >= ms).slice(1 - MAX_OPEN_RUNS), runs[next++]];
    }
    if (open.some((run) => run.toMs < ms)) {
      open = open.filter((run) => run.toMs >= ms);
    }
    return open;
  };
}

function hasPosition(run: Run, position: number | undefined): boolean {
  // Parallel workers shuffle the counters only a little, so one far behind the newest has been used.
  const recent = run.items.slice(-64);
  const isOld = run.items.length > recent.length && recent.every(({ span }) => (span.position ?? 0) > (position ?? 0));
  return isOld || recent.some(({ span }) => span.position === position);
}

const fitsTotal = (run: Run, progress: Progress): boolean => (totalOf(run) ?? progress.total) === progress.total;

/** Whether the run logs progress both before and after an item's work. */
function logsTwice(run: Run): boolean {
  return run.items.slice(0, 4).some(({ span: { lines } }) => lines.length > 1 && !lines[1].isError);
}

/** Of several open runs, the one whose total and counter this line continues. */
function chooseRun(candidates: readonly Run[], progress: Progress): [Run, Evidence] {
  const newest = candidates[candidates.length - 1];
  const isRepeat = (run: Run): boolean => {
    const first = itemOf(run, progress)?.span.lines;
    return (
      first !== undefined &&
      first.length === 1 &&
      (first[0].level !== progress.line.level || candidates.some(logsTwice))
    );
  };
  const tests: Array<(run: Run) => boolean> = [
    (run) => fitsTotal(run, progress),
    (run) => isRepeat(run) || !hasPosition(run, progress.position),
    (run) => run === newest || run.end !== undefined || (run.latest?.line.ms ?? -Infinity) > newest.fromMs,
    (run) => isRepeat(run) || (run.latest?.position ?? 0) + 1 === progress.position,
    // In the millisecond in which one run ends and the next starts, a later counter is the old run's last.
    (run) => run.toMs === progress.line.ms && newest.fromMs === progress.line.ms,
  ];
  let left = candidates;
  for (const test of tests) {
    const passing = left.filter(test);
    left = passing.length > 0 ? passing : left;
  }
  return [left[left.length - 1], because(left.length === 1 ? 'job-counter' : 'job-newest')];
}

/** A run that marks its progress with its trace id does not own a line with another id and another total. */
function isForeign(run: Run, progress: Progress): boolean {
  return run.items[0]?.span.evidence === BY_TRACE && run.latest?.total !== progress.total;
}

function findRun(
  progress: Progress,
  sameTrace: readonly Run[] | undefined,
  open: readonly Run[]
): [Run, Evidence] | undefined {
  const { line } = progress;
  if (sameTrace) {
    // A line with a span id has the ids of whichever span was open, which may be another job's.
    const isRivalled = (run: Run): boolean =>
      !fitsTotal(run, progress) && open.some((other) => totalOf(other) === progress.total);
    const trusted = sameTrace.filter(
      (run) => line.spanId === '' || (run.functionName === line.name && !isRivalled(run))
    );
    const during = trusted.length > 1 ? trusted.filter((run) => run.fromMs <= line.ms && line.ms <= run.toMs) : trusted;
    const own = during.length > 1 ? during.filter((run) => run.functionName === line.name) : during;
    const left = own.length > 0 ? own : during;
    if (left.length > 0) {
      return left.length === 1 ? [left[0], BY_TRACE] : chooseRun(left, progress);
    }
  }
  if (open.length === 1) {
    return isForeign(open[0], progress) ? undefined : [open[0], BY_FUNCTION];
  }
  const possible = open.filter((run) => !isForeign(run, progress));
  return possible.length === 0 ? undefined : chooseRun(possible, progress);
}

/** Puts a line that no status line claims into a run made of progress lines alone. */
function addToUnstarted(unstarted: Run[], progress: Progress): void {
  const { line, position } = progress;
  const continues = (run: Run): boolean => {
    const isPastFirst =
      (run.latest?.position ?? 0) > 1 || (progress.total === 1 && run.latest?.itemId !== progress.itemId);
    const restarts = position !== undefined && position <= 1 && isPastFirst && !line.isError;
    return (
      run.latest?.total === progress.total &&
      !(restarts && (hasPosition(run, position) || run.items.length > 64 || (run.items[0].span.position ?? 0) > 64))
    );
  };
  const recent = unstarted.slice(-MAX_OPEN_RUNS);
  const sameTrace = recent.findLast(
    (run) => line.spanId === '' && line.traceId !== '' && run.span.traceId === line.traceId
  );
  const sharesTrace = (run: Run): boolean =>
    line.spanId === '' && run.items[1]?.span.traceId === run.span.traceId && line.traceId !== '';
  let run = sameTrace ?? recent.findLast((candidate) => !sharesTrace(candidate) && continues(candidate));
  if (!run) {
    run = createRun(line.name, line);
    run.fromMs = -Infinity;
    unstarted.push(run);
  }
  addProgress(run, progress, because('job-unstarted'));
}

/** A job may log its progress from a helper function. Moves such lines into the one job that they fit. */
function mergeIntoHost(orphan: Run, runs: readonly Run[]): boolean {
  const [first, last] = [orphan.items[0].progress, orphan.latest];
  const around = runs.filter((run) => run.fromMs <= first.line.ms && (last?.line.ms ?? 0) <= run.toMs);
  const idle = around.filter((run) => run.items.length === 0);
  const sameTotal = (idle.length > 0 ? idle : around).filter((run) => first.total && totalOf(run) === first.total);
  const hosts = sameTotal.length > 0 ? sameTotal : idle.filter((run) => totalOf(run) === undefined);
  const host = hosts.length === 1 ? hosts[0] : hosts.findLast((run) => run.end || hosts.every((other) => !other.end));
  if (!host) {
    return false;
  }
  const lines = [...host.items, ...orphan.items].flatMap(({ span }) =>
    span.lines.map((line) => ({ line, evidence: span.parent === host.span ? span.evidence : because('job-window') }))
  );
  host.items.length = 0;
  host.itemsById.clear();
  lines.sort((a, b) => compareRecords(a.line, b.line));
  lines.forEach(({ line, evidence }) => addProgress(host, readProgress(line), evidence));
  return true;
}

/** Gives each progress line of a scope to a run, and returns all the runs, those without a status line too. */
export function* assignProgress(runs: readonly Run[], lines: ReadonlyArray<Progress['line']>): Work<Run[]> {
  const openIn = new Map([...groupBy(runs, (run) => run.functionName)].map(([name, own]) => [name, sweep(own)]));
  const byTrace = new Map<string, Run[]>();
  for (const run of runs) {
    new Set(run.statuses.map(({ line }) => line.traceId)).forEach((id) => id !== '' && addTo(byTrace, id, run));
  }
  const unstarted = new Map<string, Run[]>();
  for (let i = 0; i < lines.length; i++) {
    const line = lines[i];
    const progress = readProgress(line);
    const found = findRun(progress, byTrace.get(line.traceId), openIn.get(line.name)?.(line.ms) ?? []);
    if (found) {
      addProgress(found[0], progress, found[1]);
    } else {
      const own = unstarted.get(line.name) ?? [];
      unstarted.set(line.name, own);
      addToUnstarted(own, progress);
    }
    if (isPause(i)) {
      yield;
    }
  }
  const orphans = [...unstarted.values()].flat();
  const hostsFor = (orphan: Run): Run[] => runs.filter((run) => run.functionName !== orphan.functionName);
  const all = [...runs, ...orphans.filter((orphan) => !mergeIntoHost(orphan, hostsFor(orphan)))];
  all.forEach(joinRepeatedIds);
  return all;
}
