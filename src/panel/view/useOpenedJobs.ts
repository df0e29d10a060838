import { useEffect } from 'react';
import type { Span } from '../../spans/span';
import { jobAbove } from '../../spans/walk';
import { missingEndOf } from '../data/edges';
import { hasMoreLines, loadAround, loadJob } from '../data/jobLoading';
import { lineOfJob } from '../data/picture';
import type { WaterfallData } from '../data/useWaterfallData';
import type { View } from './view';

/**
 * Loads the lines of an outlined job when it is opened or selected, and those around an outlined line when that is.
 * Once: a job may be larger than the budget.
 */
export function useOpenedJobs({ picture, loader }: WaterfallData, view: View, selected: Span | undefined): void {
  const { toggled } = view.filteredFolds ?? view.folds;
  const shown = view.showsDetails ? selected : undefined;
  useEffect(() => {
    if (!picture) {
      return;
    }
    const home = shown && (shown.job ? shown : jobAbove(shown));
    const isApart =
      shown && !shown.job && (shown.lines.some((line) => line.raw.origin.isOutline) || missingEndOf(shown, picture));
    const outlined =
      isApart && (picture.loaded.isOutlined(shown.lines[0]) || shown.lines[0].raw.origin.isOutline)
        ? shown.lines.at(-1)
        : undefined;
    for (const job of picture.forest.jobs) {
      const isWanted = (job === home && !outlined) || toggled.get(job.id);
      if (isWanted && hasMoreLines(job, picture) && loader.isFirst(lineOfJob(job), `open ${job.id}`)) {
        void loadJob(loader, job, picture);
      }
    }
    if (outlined && loader.isFirst(outlined, `around ${outlined.raw.id} ${view.selections}`)) {
      void loadAround(loader, outlined, home, picture);
    }
  }, [picture, loader, toggled, shown, view.selections]);
}
