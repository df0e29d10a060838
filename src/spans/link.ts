import type { Work } from '../base/slices';
import type { LogRecord } from '../formats/logRecord';
import type { StatusWords } from '../formats/statusWords';
import { linkProcesses } from './jobs/linkProcesses';
import { noteStrayErrors } from './jobs/strayErrors';
import { applyRule } from './rules/rule';
import { rulesThatSee } from './rules/rules';
import { settle } from './settle';
import type { Span } from './span';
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

/** The spans of the records that are no process lines. */
export interface Others {
  /** For each run that a format describes: its span, and then all below it. */
  readonly told: readonly Span[][];
  readonly mapped: readonly Span[];
  /** Gives those their tries, once they are nested, and returns the tries. */
  readonly splitTries: () => Span[];
}

export interface Means {
  readonly words: StatusWords;
  readonly linkOthers: (records: readonly LogRecord[]) => Work<Others>;
}

const NO_OTHERS: Others = { told: [], mapped: [], splitTries: () => [] };

/** From records in time order to trees. The rules only set parents; `settle` builds the trees from them. */
export function* link(records: readonly LogRecord[], { words, linkOthers }: Means): Work<Linked> {
  const { processes, others } = yield* linkProcesses(records, words);
  const [jobs, items, calls]: Span[][] = [[], [], []];
  const runs = processes.flatMap((process) => process.runs);
  for (const run of runs) {
    jobs.push(run.span);
    run.items.forEach((item) => items.push(item));
  }
  processes.forEach((process) => process.calls.forEach((call) => calls.push(call)));
  const free = calls.filter((call) => !call.parent);
  for (const rule of processes.length > 1 ? rulesThatSee('processes') : []) {
    yield* applyRule(rule, { runs, free });
  }
  const { told, mapped, splitTries } = others.length > 0 ? yield* linkOthers(others) : NO_OTHERS;
  const traced = calls.concat(mapped);
  const traceRoots = yield* nestTraces(traced, jobs, items);
  const settled = yield* settle(jobs.concat(items, splitTries(), traced, traceRoots, told.flat()));
  processes.forEach(noteStrayErrors);
  return { ...settled, jobs: jobs.concat(told.map(([job]) => job)), free };
}
