import { clamp } from '../../../base/text/number';
import type { WaterfallOptions } from '../../../options/model/types';
import { type Scale, shareOf } from '../../../rows/timeScale';

/** Room at the timeline's sides, in pixels. The duration of a bar that reaches the end stands in the right one. */
export const GUTTER = { left: 10, right: 84 };
export const OVERVIEW_HEIGHT = 29;
export const MIN_BAR = 2;
export const LABEL_GAP = 9;

export const innerWidth = (timelineWidth: number): number => Math.max(1, timelineWidth - GUTTER.left - GUTTER.right);

/** Where times lie in a row, in pixels from the timeline's left edge. */
export interface Timeline {
  /** The width between the gutters, and where it ends. */
  readonly inner: number;
  readonly end: number;
  readonly xOf: (ms: number) => number;
  /** The nearest place that is in view. */
  readonly nearest: (x: number) => number;
  readonly shows: (left: number, right: number) => boolean;
}

export function timelineOf(scale: Scale, timelineWidth: number): Timeline {
  const inner = innerWidth(timelineWidth);
  const end = GUTTER.left + inner;
  return {
    inner,
    end,
    xOf: (ms) => GUTTER.left + shareOf(scale, ms) * inner,
    nearest: (x) => clamp(x, GUTTER.left, end),
    shows: (left, right) => left <= end + 1 && right >= GUTTER.left - 1,
  };
}

/** The room above and below a bar. */
export const insetOf = ({ rowPadding, rowHeight }: WaterfallOptions): number =>
  Math.min(rowPadding, (rowHeight - 4) / 2);

/** The label of a bar that begins at `x` and is out of view. */
export const pointingTo = (x: number, label: string): string => (x > GUTTER.left ? `${label} →` : `← ${label}`);
