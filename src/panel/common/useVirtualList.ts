import { useCallback, useLayoutEffect, useRef, useState } from 'react';
import { offsetShowing, scrollMap } from './scrollMap';
import { useKeptFocus } from './useKeptFocus';
import { type Size, useSize } from './useSize';

export interface VirtualList extends Size {
  /** For the element that scrolls. */
  readonly attach: (element: HTMLElement | null) => void;
  readonly element: HTMLElement | null;
  readonly onScroll: () => void;
  /** For the element inside it that holds the rows. */
  readonly contentHeight: number;
  /** The first and last rows that are in view. */
  readonly first: number;
  readonly last: number;
  /** How many rows Page Up and Page Down move by. */
  readonly pageSize: number;
  /** The rows to draw, and where. */
  readonly drawn: number[];
  readonly topOf: (index: number) => number;
  /** `isCovered`: a row that sticks to the top would lie over it there. */
  readonly scrollTo: (index: number, isCovered?: boolean) => void;
}

const OVERSCAN = 4;

interface Position<T> {
  readonly rows: readonly T[];
  /** In the list's own pixels. */
  readonly offset: number;
}

/** The offset at which the rows that were in view stay where they are, whatever has come or gone above them. With none of them left, the top. */
function anchored<T>(
  { rows: before, offset }: Position<T>,
  rows: readonly T[],
  idOf: (row: T) => string,
  rowHeight: number
): number {
  const first = Math.floor(offset / rowHeight);
  const inView = new Map(before.slice(first, first + 40).map((row, i) => [idOf(row), first + i]));
  const index = offset === 0 ? -1 : rows.findIndex((row) => inView.has(idOf(row)));
  return index < 0 ? 0 : offset + (index - (inView.get(idOf(rows[index])) ?? 0)) * rowHeight;
}

/**
 * A list of equally tall rows of which only those in view are drawn. It is our own because it must hold its place by
 * row id across refreshes, and reach past the height that a browser gives an element.
 */
export function useVirtualList<T>(rows: readonly T[], idOf: (row: T) => string, rowHeight: number): VirtualList {
  const [element, attach] = useState<HTMLElement | null>(null);
  const size = useSize(element);
  useKeptFocus(element);
  const { height: contentHeight, maxOffset, ratio } = scrollMap(rows.length, rowHeight, size.height);
  const [position, setPosition] = useState<Position<T>>({ rows, offset: 0 });
  const wanted = position.rows === rows ? position.offset : anchored(position, rows, idOf, rowHeight);
  const offset = Math.max(0, Math.min(maxOffset, wanted));
  if (position.rows !== rows) {
    setPosition({ rows, offset });
  }

  // Only a move that we made is written to the element. Writing back the user's own would fight their scrolling.
  const lastSeen = useRef(0);
  useLayoutEffect(() => {
    if (element && Math.abs(lastSeen.current - offset / ratio) >= 0.5) {
      element.scrollTo({ top: offset / ratio });
      lastSeen.current = element.scrollTop;
    }
  }, [element, offset, ratio]);
  const onScroll = (): void => {
    if (element && element.scrollTop !== lastSeen.current) {
      const top = (lastSeen.current = element.scrollTop);
      setPosition((current) => ({ ...current, offset: top * ratio }));
    }
  };
  const scrollTo = useCallback(
    (index: number, isCovered = false) =>
      setPosition((current) => {
        const showing = offsetShowing(index, Math.min(maxOffset, current.offset), rowHeight, size.height);
        const clear = isCovered && size.height >= 2 * rowHeight ? (index - 1) * rowHeight : Infinity;
        return { ...current, offset: Math.max(0, Math.min(showing, clear)) };
      }),
    [maxOffset, rowHeight, size.height]
  );

  // With no height at all, the furthest offset lies past the last row.
  const first = Math.max(0, Math.min(rows.length - 1, Math.floor(offset / rowHeight)));
  const last = Math.min(rows.length - 1, Math.floor((offset + size.height - 1) / rowHeight));
  const from = Math.max(0, first - OVERSCAN);
  const drawn = Array.from(
    { length: Math.max(0, Math.min(rows.length, last + 1 + OVERSCAN) - from) },
    (_, i) => from + i
  );
  const topOf = (index: number): number => index * rowHeight - (offset - offset / ratio);
  const pageSize = Math.max(1, last - first - 1);
  return { ...size, attach, element, onScroll, contentHeight, first, last, pageSize, drawn, topOf, scrollTo };
}

/** The row that an event happened in, going by its `data-index`, or else `otherwise`. */
export function rowIndexAt(target: EventTarget | null, otherwise = -1): number {
  return Number((target as Element | null)?.closest<HTMLElement>('[data-index]')?.dataset.index ?? otherwise);
}

export function focusRow(list: HTMLElement | null, index: number): void {
  list?.querySelector<HTMLElement>(`[data-index="${index}"]`)?.focus({ preventScroll: true });
}
