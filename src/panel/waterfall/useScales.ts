import { useMemo } from 'react';
import { perSpan } from '../../spans/perSpan';
import { fitInto, fullScale, type Scale, sharedScale } from '../../rows/timeScale';
import type { Span } from '../../spans/span';
import { useShared } from '../context';
import { setZoom, SHARED, type View } from '../view/view';

export interface Scales {
  readonly isShared: boolean;
  readonly fullOf: (root: Span) => Scale;
  /** What is in view of it. */
  readonly scaleOf: (root: Span) => Scale;
  /** Zooms or pans. A change that returns nothing resets. */
  readonly change: (root: Span, change: (scale: Scale) => Scale | undefined) => void;
}

/** Each root has a time scale and a zoom of its own, unless all share one clock. */
export function useScales({ zooms, sharesClock }: View): Scales {
  const { picture, options, update } = useShared();
  const isShared = sharesClock ?? options.timeScale === 'shared';
  const fullOf = useMemo(() => {
    const shared = isShared ? sharedScale(picture.forest.roots, picture.clock) : undefined;
    return perSpan((root: Span) => shared ?? fullScale(root, picture.clock));
  }, [picture, isShared]);

  const keyOf = (root: Span): string => (isShared ? SHARED : root.id);
  return {
    isShared,
    fullOf,
    scaleOf: (root) => zooms.get(keyOf(root)) ?? fullOf(root),
    change: (root, change) =>
      update((view) => {
        const next = change(view.zooms.get(keyOf(root)) ?? fullOf(root));
        return setZoom(view, keyOf(root), next && fitInto(fullOf(root), next));
      }),
  };
}
