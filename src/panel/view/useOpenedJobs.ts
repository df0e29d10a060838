import { useEffect, useMemo } from 'react';
import type { Span } from '../../spans/span';
import { rootOf } from '../../spans/walk';
import { hasMoreLines, loadJob } from '../data/jobLoading';
import type { WaterfallData } from '../data/useWaterfallData';
import type { View } from './view';

/** Loads the lines of an outlined job when it is opened or selected. Once: it may be larger than the budget. */
export function useOpenedJobs(
  { picture, loader, signature }: WaterfallData,
  view: View,
  selected: Span | undefined
): void {
  const asked = useMemo(() => ({ signature, ids: new Set<string>() }), [signature]);
  const { toggled } = view.filteredFolds ?? view.folds;
  const shown = view.showsDetails && selected ? rootOf(selected) : undefined;
  useEffect(() => {
    for (const root of picture?.forest.roots ?? []) {
      if (
        root.job &&
        (root.id === shown?.id || toggled.get(root.id)) &&
        !asked.ids.has(root.id) &&
        picture &&
        hasMoreLines(root, picture)
      ) {
        asked.ids.add(root.id);
        loadJob(loader, root);
      }
    }
  }, [picture, loader, toggled, shown, asked]);
}
