/** What there is room for. */
export interface Layout {
  readonly width: number;
  readonly height: number;
  /** The rows get all that can be spared: the lanes start folded, notices take one line, and there is no minimap. */
  readonly isShort: boolean;
  readonly details: 'beside' | 'below' | 'drawer';
}

const NARROW = 640;
const SHORT = 400;
/** From this height on, a narrow panel has room for both rows and details. */
const TALL = 700;

export function layoutOf(width: number, height: number): Layout {
  const [isNarrow, isShort] = [width < NARROW, height < SHORT];
  const details = isShort || (isNarrow && height < TALL) ? 'drawer' : isNarrow ? 'below' : 'beside';
  return { width, height, isShort, details };
}
