/** What there is room for. */
export interface Layout {
  readonly width: number;
  readonly height: number;
  /** The rows get all that can be spared: the lanes start hidden, notices take one line, and there is no minimap. */
  readonly isShort: boolean;
  readonly details: 'beside' | 'below' | 'drawer';
}

const NARROW = 640;
const SHORT = 400;
/** From this height on, a narrow panel has room for both rows and details. */
const TALL = 700;

const MIN_DETAILS_HEIGHT = 300;

/** `bodyHeight` is what the lanes, the notices and a row of filters have left, or 0 until that is measured. */
export function layoutOf(width: number, height: number, bodyHeight = 0): Layout {
  const [isNarrow, isShort] = [width < NARROW, height < SHORT];
  const isCramped = isShort || (isNarrow && height < TALL) || (bodyHeight > 0 && bodyHeight < MIN_DETAILS_HEIGHT);
  const details = isCramped ? 'drawer' : isNarrow ? 'below' : 'beside';
  return { width, height, isShort, details };
}
