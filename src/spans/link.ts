import type { Work } from '../base/slices';
import type { LogRecord } from '../formats/logRecord';
import type { StatusWords } from '../formats/statusWords';
import { splitAttempts } from './attempts';
import { linkProcesses } from './jobs/linkProcesses';
import { noteStrayErrors } from './jobs/strayErrors';
import { applyRule } from './rules/rule';
import { rulesThatSee } from './rules/rules';
import { settle } from './settle';
import type { Span } from './span';
import { gatherRuns } from './stories/gatherRuns';
import { runToSpans } from './stories/runToSpans';
import { isTask, tellTask } from './stories/tasks';
import { linkMapped } from './traces/linkMapped';
import { nestTraces } from './traces/nestTraces';

export interface Linked {
  readonly roots: readonly Span[];
  readonly spans: readonly Span[];
  readonly jobs: readonly Span[];
  /** Those that a notice has to tell of. */
  readonly remarkable: readonly Span[];
  /** The calls that their own process did not place, and which may be work for another's items. */
  readonly free: readonly Span[];
}

/** A span with an id of its own was one try, whatever its lines repeat. */
function mayHoldRetries(span: Span): boolean {
  return span.outcome !== 'ok' && span.role === 'span' && span.spanId === '';
}

/** From records in time order to trees. The rules only set parents; `settle` builds the trees from them. */
export function* link(records: readonly LogRecord[], words: StatusWords): Work<Linked> {
  const { processes, others } = yield* linkProcesses(records, words);
  const [jobs, items, calls]: Span[][] = [[], [], []];
  const runs = processes.flatMap((process) => process.runs);
  for (const run of runs) {
    jobs.push(run.span);
    run.items.forEach(({ span }) => items.push(span));
  }
  processes.forEach((process) => process.calls.forEach((call) => calls.push(call)));
  const free = calls.filter((call) => !call.parent);
  for (const rule of processes.length > 1 ? rulesThatSee('processes') : []) {
    yield* applyRule(rule, { runs, free });
  }
  const stories = yield* gatherRuns(others);
  const told: Span[][] = [];
  for (const run of stories.runs) {
    told.push(runToSpans(run));
    yield;
  }
  const mapped = yield* linkMapped(stories.others);
  const traced = calls.concat(mapped);
  const traceRoots = yield* nestTraces(traced, jobs, items);
  const attempts = mapped.flatMap((span) =>
    isTask(span) ? tellTask(span) : mayHoldRetries(span) ? splitAttempts(span) : []
  );
  const settled = yield* settle(jobs.concat(items, attempts, traced, traceRoots, told.flat()));
  processes.forEach(noteStrayErrors);
  return { ...settled, jobs: jobs.concat(told.map(([job]) => job)), free };
}
