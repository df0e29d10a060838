import { useEffect, useMemo } from 'react';
import type { WaterfallOptions } from '../../../options/model/types';
import type { Span } from '../../../spans/model/span';
import { useLatest } from '../../common/useLatest';
import type { Snapshot } from '../data/snapshot';
import { announceSelection } from '../links/events';
import type { View } from './view';

/** The selected span. Each new selection is announced to the dashboard; a refresh is not one. */
export function useSelection(
  snapshot: Snapshot | undefined,
  { selectedId, selections }: View,
  options: WaterfallOptions,
  panelId: number
): Span | undefined {
  const selected = useMemo(
    () => (selectedId ? snapshot?.forest.spans.find((span) => span.id === selectedId) : undefined),
    [snapshot, selectedId]
  );
  const announce = useLatest(() => {
    if (selected && snapshot) {
      announceSelection(selected, snapshot.clock, panelId, options.selectionVariables);
    }
  });
  useEffect(announce, [announce, selections]);
  return selected;
}
