import { useEffect } from 'react';
import type { LogRecord } from '../../../formats/record/logRecord';
import type { Span } from '../../../spans/model/span';
import { jobAbove } from '../../../spans/model/walk';
import { lineOfJob } from '../../../spans/text/describe';
import { missingEndOf } from '../data/edges';
import { hasMoreLines, loadAround, loadJob } from '../data/runLoading';
import type { Snapshot } from '../data/snapshot';
import type { WaterfallData } from '../data/useWaterfallData';
import { foldsOf, type View } from './view';

/** The line to load the surroundings of, for a span that has come without them. */
function lineApart(span: Span, snapshot: Snapshot): LogRecord | undefined {
  const [first] = span.lines;
  const isApart = span.lines.some((line) => line.raw.origin.isOutline) || missingEndOf(span, snapshot);
  return first && !span.job && isApart && (snapshot.loaded.isOutlined(first) || first.raw.origin.isOutline)
    ? span.lines.at(-1)
    : undefined;
}

/**
 * Loads the lines of an outlined job when it is opened or selected, and those around an outlined line when that is.
 * Once: a job may be larger than the budget.
 */
export function useOpenedJobs({ snapshot, loader }: WaterfallData, view: View, selected: Span | undefined): void {
  const { toggled } = foldsOf(view);
  const shown = view.showsDetails ? selected : undefined;
  useEffect(() => {
    if (!snapshot) {
      return;
    }
    const home = shown && (shown.job ? shown : jobAbove(shown));
    const outlined = shown && lineApart(shown, snapshot);
    for (const job of snapshot.forest.jobs) {
      const isWanted = (job === home && !outlined) || toggled.get(job.id);
      if (isWanted && hasMoreLines(job, snapshot) && loader.isFirst(lineOfJob(job), `open ${job.id}`)) {
        void loadJob(loader, job, snapshot);
      }
    }
    if (outlined && loader.isFirst(outlined, `around ${outlined.raw.id} ${view.selections}`)) {
      void loadAround(loader, outlined, home, snapshot);
    }
  }, [snapshot, loader, toggled, shown, view.selections]);
}
