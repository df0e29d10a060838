import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { useStyles2 } from '@grafana/ui';
import type { ReactElement } from 'react';
import { DAY_MS, formatDuration } from '../../../base/time/duration';
import { isUntimed } from '../../../base/time/time';
import { ticksOf } from '../../../rows/ticks';
import { type Scale, shareOf } from '../../../rows/timeScale';
import { formatTime } from '../../common/format';
import { timelineOf } from './timeline';

export interface Tick {
  /** Pixels from the timeline's left edge. */
  readonly x: number;
  readonly label: string;
}

const TICK_SPACING = 100;
export const CHARACTER_PX = 6;

/** With as many decimals as it takes to tell one tick from the next. */
function offsetLabel(offsetMs: number, stepMs: number): string {
  if (stepMs >= 60_000 || (stepMs >= 1000 && offsetMs < 3_600_000)) {
    return offsetMs === 0 ? '0 s' : formatDuration(offsetMs);
  }
  const unit = offsetMs >= 1000 ? 1000 : 1;
  const decimals = Math.max(0, Math.ceil(-Math.log10(stepMs / unit) - 1e-9));
  return `${Math.abs(Number((offsetMs / unit).toFixed(decimals)))} ${unit === 1 ? 'ms' : 's'}`;
}

const tickCount = (width: number): number => Math.max(2, Math.floor(width / TICK_SPACING));

/** Counted from `originMs`, across a timeline. No label runs into the gutter, or the `keptFree` pixels before it. */
export function offsetTicks(scale: Scale, originMs: number, timelineWidth: number, keptFree = 0): Tick[] {
  if (isUntimed({ ms: originMs })) {
    return [];
  }
  const { inner, end, xOf } = timelineOf(scale, timelineWidth);
  const { stepMs, offsets } = ticksOf(scale, originMs, tickCount(inner));
  return offsets
    .map((offset) => ({
      x: xOf(originMs + offset),
      label: offsetLabel(offset, stepMs),
    }))
    .filter(({ x, label }) => x + CHARACTER_PX * label.length <= end - keptFree);
}

/** The time of day in the dashboard's zone, across `width` pixels from `left`. */
export function clockTicks(scale: Scale, left: number, width: number, timeZone: string): Tick[] {
  if (isUntimed({ ms: scale.fromMs })) {
    return [];
  }
  const wholeMs = Math.floor(scale.fromMs);
  const midnightMs = wholeMs - Date.parse(`1970-01-01T${formatTime(wholeMs, timeZone)}Z`);
  const { stepMs, offsets } = ticksOf(scale, midnightMs, tickCount(width));
  const format =
    stepMs >= 21_600_000 ? 'MM-DD HH:mm' : stepMs >= 60_000 ? 'HH:mm' : stepMs >= 1000 ? 'HH:mm:ss' : undefined;
  return offsets
    .map((offset) => ({
      x: left + shareOf(scale, midnightMs + offset) * width,
      label: formatTime(
        midnightMs + offset,
        timeZone,
        stepMs >= 60_000 && offset % DAY_MS === 0 ? 'ddd MM-DD' : format
      ),
    }))
    .filter(({ x, label }) => x + CHARACTER_PX * (label.length + 1) <= left + width);
}

/** `isInRow`: it lies over the upper part of a root's row. */
export function Axis({ ticks, isInRow }: { ticks: readonly Tick[]; isInRow?: boolean }): ReactElement {
  const styles = useStyles2(getStyles);
  return (
    <div className={isInRow ? styles.inRow : styles.axis} data-testid="time-axis" aria-hidden>
      {ticks.map(({ x, label }, index) => (
        <span key={index} className={styles.tick} style={{ left: x }}>
          {label}{' '}
        </span>
      ))}
    </div>
  );
}

const getStyles = (theme: GrafanaTheme2) => ({
  axis: css({ position: 'relative', height: 20, overflow: 'hidden' }),
  inRow: css({
    position: 'absolute',
    inset: '0 0 8px',
    pointerEvents: 'none',
    fontSize: 11,
    span: { lineHeight: '13px' },
  }),
  tick: css({
    position: 'absolute',
    bottom: 0,
    paddingLeft: 4,
    lineHeight: '18px',
    whiteSpace: 'nowrap',
    color: theme.colors.text.secondary,
    borderLeft: `1px solid ${theme.colors.border.medium}`,
  }),
});
