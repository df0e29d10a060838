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

/**
 * By how many places to scroll so that the rows in view hold still, given how far each has moved, by id and in their new
 * order. In a refresh the held row decides, or else most rows do, since one that was sorted anew must not take the view
 * with it. When the user folds or filters, the first row decides.
 */
export function shiftOf(moves: ReadonlyMap<string, number>, isRefresh: boolean, heldId = ''): number | undefined {
  const shifts = [...moves.values()];
  const votes = (shift: number): number => shifts.filter((other) => other === shift).length;
  return isRefresh ? (moves.get(heldId) ?? [...shifts].sort((a, b) => votes(b) - votes(a))[0]) : shifts[0];
}
