import type { Instant } from '../base/time';
import { type Clock, jobState } from '../spans/jobState';
import { perSpan } from '../spans/perSpan';
import type { Extent, Span } from '../spans/span';

/** A stretch of epoch milliseconds, with fractions. */
export interface Scale {
  readonly fromMs: number;
  readonly toMs: number;
}

const MIN_WIDTH_MS = 0.01;
/** Room after the last line, as a share of the whole, for a bar that has not ended. */
const OPEN_TAIL = 0.12;

export const exactMs = (instant: Instant): number => instant.ms + instant.ns / 1e6;

/** 0 at the scale's start, 1 at its end. */
export function shareOf(scale: Scale, ms: number): number {
  return (ms - scale.fromMs) / (scale.toMs - scale.fromMs);
}

/** The whole of one root. Silence after its last line gets only some room, or it would squeeze the work to nothing. */
export function fullScale(root: Span, clock: Clock): Scale {
  const { start, end } = root.reach ?? root;
  const length = exactMs(end) - exactMs(start) || 1;
  let tail = root.open || (root.job && !root.job.ending) ? OPEN_TAIL * length : 0;
  if (root.job && tail > 0 && jobState(root, clock) === 'running') {
    tail = Math.max(tail / 3, Math.min(length, clock.nowMs - end.ms));
  }
  return { fromMs: exactMs(start), toMs: exactMs(start) + Math.max(MIN_WIDTH_MS, length + tail) };
}

export function sharedScale(roots: readonly Span[], clock: Clock): Scale {
  let [fromMs, toMs] = [Infinity, -Infinity];
  for (const root of roots) {
    const own = fullScale(root, clock);
    fromMs = Math.min(fromMs, own.fromMs);
    toMs = Math.max(toMs, own.toMs);
  }
  return roots.length === 0 ? { fromMs: 0, toMs: 1 } : { fromMs, toMs };
}

/** For each root, a scale that begins with it and is as wide as that of the longest, so that their bars compare. */
export function listScales(roots: readonly Span[], clock: Clock): (root: Span) => Scale {
  let widthMs = MIN_WIDTH_MS;
  for (const root of roots) {
    const { fromMs, toMs } = fullScale(root, clock);
    widthMs = root.role === 'untraced' ? widthMs : Math.max(widthMs, toMs - fromMs);
  }
  return perSpan((root: Span) => {
    const fromMs = exactMs((root.reach ?? root).start);
    return { fromMs, toMs: fromMs + widthMs };
  });
}

/** The room at each side of a span that is zoomed to, as a share of it. */
const MARGIN = 0.06;

export function scaleAround({ start, end }: Extent): Scale {
  const margin = MARGIN * (exactMs(end) - exactMs(start)) || 0.5;
  return { fromMs: exactMs(start) - margin, toMs: exactMs(end) + margin };
}

/** Moves a window into the whole. Undefined once it is as wide as the whole: that is no zoom. */
export function fitInto(full: Scale, window: Scale): Scale | undefined {
  const width = Math.max(MIN_WIDTH_MS, window.toMs - window.fromMs);
  const fromMs = Math.max(full.fromMs, Math.min(full.toMs - width, window.fromMs));
  return width < 0.999 * (full.toMs - full.fromMs) ? { fromMs, toMs: fromMs + width } : undefined;
}

/** Zooms in by `factor`, keeping the time at `share` of the width in place. */
export function zoomed(scale: Scale, factor: number, share: number): Scale {
  const width = scale.toMs - scale.fromMs;
  const next = Math.max(MIN_WIDTH_MS, width / factor);
  const fromMs = scale.fromMs + (width - next) * share;
  return { fromMs, toMs: fromMs + next };
}

export function panned(scale: Scale, share: number): Scale {
  const shift = (scale.toMs - scale.fromMs) * share;
  return { fromMs: scale.fromMs + shift, toMs: scale.toMs + shift };
}

const CLOCK_STEPS_S = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, 86_400];

export interface Ticks {
  readonly stepMs: number;
  /** Milliseconds from the origin. */
  readonly offsets: number[];
}

/** At most `count` + 1 round distances from `originMs` that lie on the scale. */
export function ticksOf(scale: Scale, originMs: number, count: number): Ticks {
  const rough = (scale.toMs - scale.fromMs) / Math.max(1, count);
  const unit = rough > 86_400_000 ? 86_400_000 : 1;
  const power = unit * 10 ** Math.floor(Math.log10(rough / unit));
  const steps = rough > 500 && unit === 1 ? CLOCK_STEPS_S.map((s) => s * 1000) : [1, 2, 5, 10].map((m) => m * power);
  const stepMs = steps.find((candidate) => candidate >= rough) ?? rough;
  const first = Math.ceil((scale.fromMs - originMs) / stepMs - 1e-6);
  const offsets = Array.from({ length: count + 1 }, (_, i) => (first + i) * stepMs);
  return { stepMs, offsets: offsets.filter((offset) => originMs + offset <= scale.toMs) };
}
