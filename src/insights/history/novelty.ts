import { groupBy } from '../../base/work/collections';
import { remembering } from '../../base/work/remember';
import type { Clock } from '../../spans/judge/state';
import type { Span } from '../../spans/model/span';
import { failuresIn, type RunFailure, runsOfJob } from './runFailures';

/** How a run's failures compare with those of its job's earlier runs. */
export interface Novelty {
  /** Causes that no earlier run had, or that have spread. Each is the list of its failures. */
  readonly newCauses: ReadonlyArray<readonly RunFailure[]>;
  readonly knownCauses: ReadonlyArray<readonly RunFailure[]>;
  /** All that went wrong in it has gone wrong in other runs too. */
  readonly isKnown: boolean;
}

/** A known cause is news again once it fails so many times, and so many more, than in any earlier run. */
const SPREAD = { times: 3, more: 5 };

const NOTHING: Novelty = { newCauses: [], knownCauses: [], isKnown: false };

/** Whether the run has no failures that are missing from `failuresIn`, as far as anyone can tell. */
export const hasAllErrors = (run: Span, clock: Clock): boolean =>
  run.run?.reported?.failed === 0 || clock.isLoaded?.(run, run.start.ms, run.end.ms + 1, 'errors') !== false;

function judgeRuns(runs: readonly Span[], clock: Clock): Map<Span, Novelty> {
  const failing = runs.filter(({ failures }) => failures > 0);
  const first = failing.length > 0 ? runs.find((run) => hasAllErrors(run, clock)) : undefined;
  const causes = failing.map((run) => [...groupBy(failuresIn(run), ({ cause }) => cause).values()]);
  const runsWith = groupBy(causes.flat(), ([{ cause }]) => cause);
  const firstFailed = failing.find(({ outcome }) => outcome === 'error');
  const most = new Map<string, number>();
  const judged = new Map<Span, Novelty>();
  failing.forEach((run, index) => {
    const hasEarlier = first !== undefined && first !== run && first.start.ms <= run.start.ms;
    const isNew = ({ 0: { cause }, length }: RunFailure[]): boolean => {
      const before = most.get(cause) ?? 0;
      return hasEarlier && (before === 0 || length >= Math.max(SPREAD.times * before, before + SPREAD.more));
    };
    const newCauses = causes[index].filter(isNew);
    // The first run has none before it, so there the later ones tell.
    const knownCauses = causes[index].filter((each) => !isNew(each) && (runsWith.get(each[0].cause)?.length ?? 0) > 1);
    const known = knownCauses.reduce((sum, { length }) => sum + length, 0);
    const isKnown = knownCauses.length === causes[index].length && known >= run.failures;
    judged.set(run, { newCauses, knownCauses, isKnown: isKnown && !(hasEarlier && run === firstFailed) });
    causes[index].forEach(({ 0: { cause }, length }) => most.set(cause, Math.max(length, most.get(cause) ?? 0)));
  });
  return judged;
}

const judgedAt = remembering((clock: Clock) => remembering((runs: readonly Span[]) => judgeRuns(runs, clock)));

/** Of a run or a task. With no other run to compare with, its causes are neither new nor known. */
export function noveltyOf(run: Span, clock: Clock): Novelty {
  const runs = run.failures > 0 ? runsOfJob(run) : [];
  return (runs.length > 1 && judgedAt(clock)(runs).get(run)) || NOTHING;
}

export const hasNewFailures = (run: Span, clock: Clock): boolean => noveltyOf(run, clock).newCauses.length > 0;
