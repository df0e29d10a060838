import { useCallback, useMemo } from 'react';
import type { Work } from '../../records/slices';
import { buildRows, type Row } from '../../rows/buildRows';
import { type Condition, type Matches, matchLines, matchSpans } from '../../rows/match';
import { concernsOf } from '../../spans/concerns';
import type { Forest } from '../../spans/span';
import { isSilentFailure, isStuck } from '../../spans/stuck';
import { hasMoreLines } from '../data/jobLoading';
import type { Picture } from '../data/picture';
import { useWork } from '../data/useWork';
import type { View } from './view';

interface Filtered {
  readonly picture: Picture;
  readonly matches?: Matches;
}

function* filter(picture: Picture | undefined, conditions: readonly Condition[]): Work<Filtered | undefined> {
  if (!picture || conditions.length === 0) {
    return picture && { picture };
  }
  return {
    picture,
    matches: yield* matchSpans(picture.forest, conditions, (span) => isSilentFailure(span, picture.clock)),
  };
}

/** The picture together with its matches. A newer picture waits until it has been searched. */
export function useMatches(picture: Picture | undefined, conditions: readonly Condition[]): Partial<Filtered> {
  const search = useCallback(() => filter(picture, conditions), [picture, conditions]);
  return useWork(search).value ?? {};
}

const NO_ROOTS: Forest['roots'] = [];

export function useRows(
  picture: Picture | undefined,
  matches: Matches | undefined,
  view: View,
  foldHealthy: boolean
): readonly Row[] | undefined {
  const folds = view.filteredFolds ?? view.folds;
  const settings = useMemo(
    () => ({
      folds,
      matches,
      foldHealthy,
      hasMore: picture && ((job: Row['span']) => hasMoreLines(job, picture)),
      isStuck: picture && ((job: Row['span']) => isStuck(job, picture.clock)),
      hasConcerns:
        picture &&
        ((job: Row['span']) => concernsOf(job, picture.clock).length > 0 || (job.job?.reportedFailed ?? 0) > 0),
    }),
    [folds, matches, foldHealthy, picture]
  );
  const roots = picture?.forest.roots ?? NO_ROOTS;
  return useWork(useCallback(() => buildRows(roots, settings), [roots, settings])).value;
}

function* linesFor(forest: Forest | undefined, conditions: readonly Condition[]): Work<Forest['lines'] | undefined> {
  return forest && (yield* matchLines(forest, conditions));
}

/** The lines that pass the filters. Without a forest, nothing. */
export function useMatchingLines(
  forest: Forest | undefined,
  conditions: readonly Condition[]
): Forest['lines'] | undefined {
  return useWork(useCallback(() => linesFor(forest, conditions), [forest, conditions])).value;
}
