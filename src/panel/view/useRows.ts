import type { Work } from '../../base/slices';
import { arrange, type Order } from '../../rows/arrange';
import { buildRows, type Row } from '../../rows/buildRows';
import type { Entry } from '../../rows/bundles';
import type { Folds } from '../../rows/folds';
import { type Criteria, sift, type Sifted, siftLines } from '../../rows/sift';
import type { Forest, Span } from '../../spans/span';
import { hasMoreLines } from '../data/jobLoading';
import type { Snapshot } from '../data/snapshot';
import { workHook } from '../data/workHook';
import { foldsOf, type View } from './view';

/** A snapshot as the filters and the order leave it. */
export interface Sight extends Sifted {
  readonly snapshot: Snapshot;
  /** The roots that are shown, sorted and grouped. */
  readonly top: readonly Entry[];
  /** Spans that were picked are listed one by one. */
  readonly isPicked: boolean;
}

const useSightWork = workHook(function* (
  snapshot: Snapshot | undefined,
  criteria: Criteria,
  order: Order,
  groupsTraces: boolean
): Work<Sight | undefined> {
  if (!snapshot) {
    return undefined;
  }
  const { forest, clock } = snapshot;
  const sifted = yield* sift(forest, clock, criteria);
  const roots = forest.roots.filter((root) => sifted.matches?.standing.has(root) ?? true);
  const isPicked = criteria.picked !== undefined;
  return {
    ...sifted,
    snapshot,
    isPicked,
    top: yield* arrange(roots, { clock, order, groupsTraces: groupsTraces && !isPicked }),
  };
});

/** A newer snapshot waits until it has been searched and sorted. */
export function useSight(
  snapshot: Snapshot | undefined,
  criteria: Criteria,
  order: Order,
  groupsTraces: boolean
): Sight | undefined {
  return useSightWork(snapshot, criteria, order, groupsTraces).value;
}

const useRowsWork = workHook(function* (sight: Sight | undefined, folds: Folds, foldHealthy: boolean): Work<Row[]> {
  if (!sight) {
    return [];
  }
  const { top, snapshot, matches } = sight;
  const hasMore = (job: Span): boolean => hasMoreLines(job, snapshot);
  return yield* buildRows(top, {
    clock: snapshot.clock,
    folds,
    matches,
    foldHealthy: foldHealthy && !sight.isPicked,
    hasMore,
  });
});

export function useRows(sight: Sight | undefined, view: View, foldHealthy: boolean): readonly Row[] | undefined {
  return useRowsWork(sight, foldsOf(view), foldHealthy).value;
}

const useLinesWork = workHook(function* (sight: Sight | undefined): Work<Forest['lines'] | undefined> {
  return sight && (yield* siftLines(sight.snapshot.forest, sight));
});

/** The lines that pass the filters. Without a sight, nothing. */
export function useMatchingLines(sight: Sight | undefined): Forest['lines'] | undefined {
  return useLinesWork(sight).value;
}
