import { callByKey } from './callByKey';
import { callByTime } from './callByTime';
import { callByItemTrace, callByTraceMate } from './callByTrace';
import { jobsOwnWork, jobThrows } from './callOfJob';
import { itemByCounter, itemByField, itemByTrace, itemFromHelper, itemWithoutStatus } from './itemToRun';
import type { Rule, Views } from './rule';
import { subJobByField, subJobByKey, subJobByTime, subJobByTrace } from './subJobs';
import { enclosure, restOfTrace, traceOfJob } from './withinTrace';
import { workerByKey } from './workers';

type AnyRule = { [S in keyof Views]: Rule<S> }[keyof Views];

/**
 * Every rule that gives a span its parent, in the order in which they are tried. Within one view, ids that the logs
 * state come first, then a key that both sides carry, then enclosure, then time. docs/linking.md has the same list.
 */
export const RULES: readonly AnyRule[] = [
  itemByTrace,
  itemByField,
  itemByCounter,
  itemFromHelper,
  itemWithoutStatus,

  subJobByKey,
  subJobByTrace,
  subJobByField,
  subJobByTime,

  callByItemTrace,
  callByKey,
  callByTraceMate,
  jobThrows,
  callByTime,
  jobsOwnWork,

  workerByKey,

  restOfTrace,
  enclosure,
  traceOfJob,
];

export function rulesThatSee<S extends keyof Views>(view: S): ReadonlyArray<Rule<S>> {
  return RULES.filter((rule) => rule.sees === view) as unknown as Array<Rule<S>>;
}
