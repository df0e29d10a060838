import type { Work } from '../../../base/work/slices';
import { arrange, type Order } from '../../../rows/arrange';
import { buildRows, type Row } from '../../../rows/buildRows';
import type { Entry } from '../../../rows/bundles';
import { applyCriteria, type Criteria, filterLines, type FilterResult } from '../../../rows/criteria';
import type { Folds } from '../../../rows/folds';
import type { Forest, Span } from '../../../spans/model/span';
import { hasMoreLines } from '../data/runLoading';
import type { Snapshot } from '../data/snapshot';
import { workHook } from '../data/workHook';
import { foldsOf, type View } from './view';

/** A snapshot as the filters and the order leave it. */
export interface FilteredSnapshot extends FilterResult {
  readonly snapshot: Snapshot;
  /** The roots that are shown, sorted and grouped. */
  readonly top: readonly Entry[];
  /** Spans that were picked are listed one by one. */
  readonly isPicked: boolean;
}

const useFilterWork = workHook(function* (
  snapshot: Snapshot | undefined,
  criteria: Criteria,
  order: Order,
  groupsTraces: boolean
): Work<FilteredSnapshot | undefined> {
  if (!snapshot) {
    return undefined;
  }
  const { forest, clock } = snapshot;
  const result = yield* applyCriteria(forest, clock, criteria);
  const roots = forest.roots.filter((root) => result.matches?.standing.has(root) ?? true);
  const isPicked = criteria.picked !== undefined;
  return {
    ...result,
    snapshot,
    isPicked,
    top: yield* arrange(roots, { clock, order, groupsTraces: groupsTraces && !isPicked }),
  };
});

/** A newer snapshot waits until it has been searched and sorted. */
export function useFilteredSnapshot(
  snapshot: Snapshot | undefined,
  criteria: Criteria,
  order: Order,
  groupsTraces: boolean
): FilteredSnapshot | undefined {
  return useFilterWork(snapshot, criteria, order, groupsTraces).value;
}

const useRowsWork = workHook(function* (
  filtered: FilteredSnapshot | undefined,
  folds: Folds,
  foldHealthy: boolean
): Work<Row[]> {
  if (!filtered) {
    return [];
  }
  const { top, snapshot, matches } = filtered;
  const hasMore = (run: Span): boolean => hasMoreLines(run, snapshot);
  return yield* buildRows(top, {
    clock: snapshot.clock,
    folds,
    matches,
    foldHealthy: foldHealthy && !filtered.isPicked,
    hasMore,
  });
});

export function useRows(
  filtered: FilteredSnapshot | undefined,
  view: View,
  foldHealthy: boolean
): readonly Row[] | undefined {
  return useRowsWork(filtered, foldsOf(view), foldHealthy).value;
}

const useLinesWork = workHook(function* (filtered: FilteredSnapshot | undefined): Work<Forest['lines'] | undefined> {
  return filtered && (yield* filterLines(filtered.snapshot.forest, filtered));
});

/** The lines that pass the filters. Without a snapshot, nothing. */
export function useMatchingLines(filtered: FilteredSnapshot | undefined): Forest['lines'] | undefined {
  return useLinesWork(filtered).value;
}
