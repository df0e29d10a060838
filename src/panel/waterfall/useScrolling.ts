import { useLayoutEffect, useRef } from 'react';
import type { Row } from '../../rows/buildRows';
import type { Span } from '../../spans/span';
import type { VirtualList } from '../common/useVirtualList';
import { useShared } from '../context';
import type { View } from '../view/view';

/** The job that follow mode keeps up with: the one with the newest line, of those that have not ended if there are any. */
function jobToFollow(roots: readonly Span[]): Span | undefined {
  const jobs = roots.filter((root) => root.job);
  const open = jobs.filter((job) => !job.job?.ending);
  return (open.length > 0 ? open : jobs).reduce<Span | undefined>(
    (best, job) => (best && best.end.ms > job.end.ms ? best : job),
    undefined
  );
}

/** Brings the selected row into view when that is asked for, and in follow mode the newest item. */
export function useScrolling(list: VirtualList, rows: readonly Row[], selectedIndex: number, view: View): void {
  const { picture, options } = useShared();
  const { scrollTo, element, height } = list;
  const served = useRef<View['scrollRequest']>(undefined);
  const request = view.scrollRequest;
  useLayoutEffect(() => {
    if (request && served.current !== request && selectedIndex >= 0 && height > 0) {
      served.current = request;
      scrollTo(selectedIndex);
      if (request.takesFocus) {
        element?.querySelector<HTMLElement>(`[data-index="${selectedIndex}"]`)?.focus({ preventScroll: true });
      }
    }
  }, [request, selectedIndex, height, scrollTo, element]);

  const follows = view.follows ?? options.follow;
  useLayoutEffect(() => {
    const job = follows && height > 0 ? jobToFollow(picture.forest.roots) : undefined;
    const index = job ? rows.findLastIndex((row) => row.root.id === job.id) : -1;
    if (index >= 0) {
      scrollTo(index);
    }
  }, [follows, rows, picture, height, scrollTo]);
}
