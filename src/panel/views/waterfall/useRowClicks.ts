import { type MouseEvent, useEffect, useRef } from 'react';
import type { Row } from '../../../rows/buildRows';
import { rowIndexAt, type VirtualList } from '../../common/useVirtualList';
import { useShared } from '../../state/context';
import { selectRow, toggleRow } from '../../state/view/view';
import type { Scales } from './useScales';

const DOUBLE_CLICK_MS = 300;

/** A click folds a row, or selects it and shows its details. */
export function useRowClicks(rows: readonly Row[], scales: Scales, list: VirtualList): (event: MouseEvent) => void {
  const { update } = useShared();
  const waiting = useRef<ReturnType<typeof setTimeout>>(undefined);
  useEffect(() => () => clearTimeout(waiting.current), []);

  return ({ target, detail }) => {
    const row = rows[rowIndexAt(target)];
    const isOn = (part: string): boolean => (target as Element).closest(part) !== null;
    clearTimeout(waiting.current);
    if (!row || (detail > 1 && !isOn('[data-toggle]'))) {
      return;
    }
    // A root that sticks to the top goes back to its own place when it is folded, and the view with it.
    if (rowIndexAt(target) < list.first && (row.bundle || isOn('[data-toggle]'))) {
      list.scrollTo(rowIndexAt(target));
    }
    const act = (): void =>
      update((view) =>
        row.bundle || isOn('[data-toggle]') ? toggleRow(view, row) : { ...selectRow(view, row), showsDetails: true }
      );
    // On a zoomed timeline this may be half of a double click, and opening the details would move its target away.
    if (isOn('[data-timeline]') && scales.inViewOf(row.root) !== scales.fullOf(row.root)) {
      waiting.current = setTimeout(act, DOUBLE_CLICK_MS);
    } else {
      act();
    }
  };
}
