/** Browsers cap an element's height, Firefox at about 17 million pixels. */
const MAX_HEIGHT = 4_000_000;

export interface ScrollMap {
  /** The height to give the scrolled element. */
  readonly height: number;
  /** The furthest that the list can be scrolled, in its own pixels. */
  readonly maxOffset: number;
  /** List pixels per scrolled pixel: above 1 for a list that is taller than an element can be. */
  readonly ratio: number;
}

export function scrollMap(rows: number, rowHeight: number, viewHeight: number): ScrollMap {
  const full = rows * rowHeight;
  const height = Math.min(full, MAX_HEIGHT);
  const maxOffset = Math.max(0, full - viewHeight);
  return { height, maxOffset, ratio: full > height ? maxOffset / (height - viewHeight) : 1 };
}

/** The offset that shows a row with the least movement. A row far away is brought to the upper third. */
export function offsetShowing(index: number, offset: number, rowHeight: number, viewHeight: number): number {
  const top = index * rowHeight;
  const isFar = top < offset - 2 * rowHeight || top > offset + viewHeight + rowHeight;
  return isFar
    ? top - Math.floor(viewHeight / 3 / rowHeight) * rowHeight
    : Math.min(top, Math.max(offset, top + rowHeight - viewHeight));
}
