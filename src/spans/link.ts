import type { Work } from '../base/slices';
import type { LogRecord } from '../formats/logRecord';
import { linkProcesses } from './jobs/linkProcesses';
import type { Attempts } from './judge/attempts';
import { judge, type Judged } from './judge/judge';
import { isRemarkable } from './linkingNotices';
import { applyRule } from './rules/rule';
import { rulesThatSee } from './rules/rules';
import type { Span } from './span';
import { nestTraces } from './traces/nestTraces';

export interface Linked extends Judged {
  readonly jobs: readonly Span[];
  readonly tasks: readonly Span[];
  /** Those that a notice has to tell of. */
  readonly remarkable: readonly Span[];
  /** The calls that their own process did not place, and which may be work for another's items. */
  readonly free: readonly Span[];
}

/** The spans of the records that are no process lines. */
export interface Others {
  /** The runs whose lines state their links, and all the spans below those. */
  readonly jobs: readonly Span[];
  readonly gathered: ReadonlyMap<Span, Attempts>;
  /** The rest, by their trace ids. */
  readonly traced: readonly Span[];
}

export type LinkOthers = (records: readonly LogRecord[]) => Work<Others>;

const NO_OTHERS: Others = { jobs: [], gathered: new Map(), traced: [] };

/** From records in time order to judged trees. */
export function* link(records: readonly LogRecord[], linkOthers: LinkOthers): Work<Linked> {
  const { processes, others: rest } = yield* linkProcesses(records);
  const runs = processes.flatMap((process) => process.runs);
  const jobs = runs.map(({ span }) => span);
  const items = runs.flatMap((run) => run.items);
  const calls = processes.flatMap((process) => process.calls);
  const free = calls.filter((call) => !call.parent);
  for (const rule of processes.length > 1 ? rulesThatSee('processes') : []) {
    yield* applyRule(rule, { runs, free });
  }
  const others = rest.length > 0 ? yield* linkOthers(rest) : NO_OTHERS;
  const traced = calls.concat(others.traced);
  const traceRoots = yield* nestTraces(traced, jobs, items);
  const all = jobs.concat(items, traced, traceRoots, others.jobs, [...others.gathered.keys()]);
  const judged = yield* judge(all, others.gathered);
  const tasks = others.traced.filter(({ isTask }) => isTask);
  return { ...judged, jobs: jobs.concat(others.jobs), tasks, remarkable: judged.spans.filter(isRemarkable), free };
}
