import { useEffect, useMemo } from 'react';
import type { Span } from '../../spans/span';
import { jobAbove } from '../../spans/walk';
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
  const shown = view.showsDetails && selected ? (selected.job ? selected : jobAbove(selected)) : undefined;
  useEffect(() => {
    for (const job of picture?.forest.jobs ?? []) {
      if (
        (job.id === shown?.id || toggled.get(job.id)) &&
        !asked.ids.has(job.id) &&
        picture &&
        hasMoreLines(job, picture)
      ) {
        asked.ids.add(job.id);
        loadJob(loader, job);
      }
    }
  }, [picture, loader, toggled, shown, asked]);
}
