import { groupBy } from '../../base/work/collections';
import { remembering } from '../../base/work/remember';
import type { Clock } from '../../spans/judge/state';
import type { Span } from '../../spans/model/span';
import { spreadOf } from '../numbers';
import { failuresIn, type RunFailure, runsOfJob } from './runFailures';

/** How a run's failures compare with those of its job's earlier runs. */
export interface Novelty {
  /** Causes that no earlier run had, or that have spread. Each is the list of its failures. */
  readonly newCauses: ReadonlyArray<readonly RunFailure[]>;
  /** Those of them that have spread. */
  readonly spread: ReadonlyArray<readonly RunFailure[]>;
  readonly knownCauses: ReadonlyArray<readonly RunFailure[]>;
  /** All that went wrong in it has gone wrong in other runs too. */
  readonly isKnown: boolean;
}

/** A known cause has spread once it fails so many times, and so many more, than it usually did in the last runs. */
const SPREAD = { times: 3, more: 5, runs: 7 };
/** A job's recent runs are its last three, and those in the last tenth of the time that its runs cover. */
const RECENT = { runs: 3, share: 0.1 };

const NOTHING: Novelty = { newCauses: [], spread: [], knownCauses: [], isKnown: false };

/** Whether the run has no failures that are missing from `failuresIn`, as far as anyone can tell. */
export const hasAllErrors = (run: Span, clock: Clock): boolean =>
  run.run?.reported?.failed === 0 || clock.isLoaded?.(run, run.start.ms, run.end.ms + 1, 'errors') !== false;

function judgeRuns(all: readonly Span[], clock: Clock): Map<Span, Novelty> {
  const runs = all.filter((run) => run.failures > 0 || hasAllErrors(run, clock));
  const first = runs.findIndex((run) => hasAllErrors(run, clock));
  const causes = runs.map((run) => (run.failures > 0 ? groupBy(failuresIn(run), ({ cause }) => cause) : undefined));
  const runsWith = groupBy(
    causes.flatMap((each) => [...(each?.keys() ?? [])]),
    (cause) => cause
  );
  const firstFailed = runs.find(({ outcome }) => outcome === 'error');
  const seen = new Map<string, { first: number; most: number }>();
  const judged = new Map<Span, Novelty>();
  runs.forEach((run, index) => {
    if (!causes[index]) {
      return;
    }
    const hasEarlier = first >= 0 && first < index;
    const last = causes.slice(Math.max(0, index - SPREAD.runs), index);
    const hasSpread = ({ 0: { cause }, length }: RunFailure[]): boolean => {
      const usual = spreadOf(last.map((each) => each?.get(cause)?.length ?? 0)).p50;
      const { first: atFirst = Infinity, most = Infinity } = seen.get(cause) ?? {};
      const isFarAbove = (count: number): boolean => length >= Math.max(SPREAD.times * count, count + SPREAD.more);
      // One that creeps up takes the usual count with it, so a record is compared with its first.
      return hasEarlier && seen.has(cause) && (isFarAbove(usual) || (length > most && isFarAbove(atFirst)));
    };
    const own = [...causes[index].values()];
    const newCauses = own.filter((each) => (hasEarlier && !seen.has(each[0].cause)) || hasSpread(each));
    const knownCauses = own.filter((each) => seen.has(each[0].cause) && !hasSpread(each));
    // The first run has none before it, so there the later ones tell.
    const recurs = ([{ cause }]: RunFailure[]): boolean => (runsWith.get(cause)?.length ?? 0) > 1;
    const isListed = failuresIn(run).length >= run.failures;
    const isKnown = isListed && newCauses.length === 0 && own.every(recurs) && !(hasEarlier && run === firstFailed);
    judged.set(run, { newCauses, spread: newCauses.filter(hasSpread), knownCauses, isKnown });
    own.forEach(({ 0: { cause }, length }) => {
      const { first: atFirst = length, most = 0 } = seen.get(cause) ?? {};
      seen.set(cause, { first: atFirst, most: Math.max(most, length) });
    });
  });
  return judged;
}

const judgedAt = remembering((clock: Clock) => remembering((runs: readonly Span[]) => judgeRuns(runs, clock)));

/** Of a run or a task. With no other run to compare with, its causes are neither new nor known. */
export function noveltyOf(run: Span, clock: Clock): Novelty {
  const runs = run.failures > 0 ? runsOfJob(run) : [];
  return (runs.length > 1 && judgedAt(clock)(runs).get(run)) || NOTHING;
}

export function isRecent(run: Span): boolean {
  const runs = runsOfJob(run);
  const [firstMs, lastMs] = [runs[0].start.ms, runs[runs.length - 1].start.ms];
  return runs.slice(-RECENT.runs).includes(run) || lastMs - run.start.ms < RECENT.share * (lastMs - firstMs);
}

/** What was new in a run long ago is no news now. */
export const hasNewFailures = (run: Span, clock: Clock): boolean =>
  noveltyOf(run, clock).newCauses.length > 0 && isRecent(run);
