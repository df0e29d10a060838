import { groupBy } from '../../base/collections';
import { forEachInSlices, type Work } from '../../base/slices';
import type { LogRecord } from '../../formats/logRecord';
import { callerOf } from '../../formats/payload';
import { createSpan } from '../createSpan';
import { thrownBy } from '../rules/callOfJob';
import { applyRule } from '../rules/rule';
import { rulesThatSee } from '../rules/rules';
import { place, type Span } from '../span';
import { pathTo } from '../walk';
import { type Calls, findCalls } from './calls/findCalls';
import { absorbGuests } from './calls/notes';
import { addProgress, joinRepeatedIds } from './runs/addProgress';
import { boundRuns, findPeers } from './runs/finishRuns';
import { recordJobFacts } from './runs/jobFacts';
import { reviewMixing } from './runs/mixedRuns';
import { OpenRuns } from './runs/openRuns';
import { pairStatuses } from './runs/pairStatuses';
import { during, isMixed, type LinkedRun, linkedRun, progressOf, type Run, statusOf } from './runs/run';
import { namesRun, tagsApart, tagsOf } from './runs/tags';

/** The lines of one service and, where known, one session. A job and its items never leave theirs. */
export interface ProcessLines {
  readonly statuses: LogRecord[];
  readonly progress: LogRecord[];
  readonly calls: LogRecord[];
}

export interface Process {
  /** In order of start, as are the calls. */
  readonly runs: readonly LinkedRun[];
  readonly calls: readonly Span[];
}

const LINE_RULES = rulesThatSee('line');

function* findRuns({ statuses, progress: lines }: ProcessLines): Work<Run[]> {
  const runs = new OpenRuns(pairStatuses(statuses.map(statusOf), lines), lines);
  yield* forEachInSlices(lines, (line) => {
    const progress = progressOf(line);
    const item = createSpan('item', progress.itemId, line, [line]);
    item.position = progress.position;
    runs.advanceTo(line.ms);
    const view = { progress, item, runs, open: runs.ofFunction(line.name) };
    // Each line changes what its run can take next, so all rules are tried on one line before the next.
    for (let rule = 0; !item.parent; rule++) {
      const proposal = LINE_RULES[rule].propose(view)[0];
      if (proposal) {
        place(item, proposal.parent, proposal.evidence);
      }
    }
    addProgress(runs.runOf(item.parent), progress, item);
  });
  const all = runs.finish();
  all.forEach(joinRepeatedIds);
  all.forEach(reviewMixing);
  boundRuns(all);
  return all.sort((a, b) => a.span.start.ms - b.span.start.ms);
}

/** The calls that a run may claim: those in its time, less those of a client's request or of a run beside it. */
function callsFor(run: Run, calls: readonly Span[]): Span[] {
  const rivals = run.peers.filter(({ tags }) => tagsApart(tags, run.tags).some(([path]) => run.tags.has(path)));
  const isOfRival = (call: Span): boolean => {
    const values = tagsOf(call.lines[0]);
    return rivals.some(({ tags }) => namesRun(values, tags, run.tags) && !namesRun(values, run.tags, tags));
  };
  const caller = callerOf(run.span.lines[0] ?? run.items[0].progress.line);
  const isForSomeoneElse = ({ lines }: Span): boolean =>
    callerOf(lines[0]) !== '' && callerOf(lines[0]) !== caller && !run.traceIds.has(lines[0].traceId);
  // A call that begins with a finished job and outlasts it is around the job or beside it, not in it.
  const endsInTime = (call: Span): boolean => call.start.ms > run.span.start.ms || call.end.ms <= run.toMs;
  return during(run, calls).filter(
    (call) => !call.parent && endsInTime(call) && !isForSomeoneElse(call) && !(rivals.length > 0 && isOfRival(call))
  );
}

const isFree = (call: Span): boolean => !call.parent;

function* placeCalls(everyRun: readonly Run[], all: Calls): Work<void> {
  // An inner job has the first claim on what happens while it runs.
  const levels = [...groupBy(everyRun, (run) => pathTo(run.span).length)].sort(([a], [b]) => b - a);
  for (const [, level] of levels) {
    const runs = new Map(level.map((run) => [run, callsFor(run, all.spans)]));
    for (const rule of rulesThatSee('calls')) {
      const proposed = yield* applyRule(rule, { runs, all, everyRun });
      for (const [run, free] of proposed > 0 ? runs : []) {
        runs.set(run, free.filter(isFree));
      }
    }
  }
}

/** Finds the jobs, items and calls of one process, and places all that its own lines can tell of. */
export function* linkProcess(lines: ProcessLines): Work<Process> {
  const runs = yield* findRuns(lines);
  for (const rule of runs.length > 1 ? rulesThatSee('runs') : []) {
    yield* applyRule(rule, runs);
  }
  findPeers(runs);
  const jobsOverlap = runs.some((run) => run.peers.length > 0 || isMixed(run));
  const found = yield* findCalls(lines.calls, { ...lines, jobsOverlap });
  yield* placeCalls(runs, found);
  const calls = absorbGuests(found.spans, found.guests);
  runs.forEach((run) => recordJobFacts(run, thrownBy(run, calls)));
  return { runs: runs.map(linkedRun), calls };
}
