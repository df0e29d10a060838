import { css } from '@emotion/css';
import { dateTimeFormat, type GrafanaTheme2 } from '@grafana/data';
import { useStyles2 } from '@grafana/ui';
import type { ReactElement } from 'react';
import { type Scale, shareOf, ticksOf } from '../../rows/timeScale';
import { formatDuration } from '../../spans/describe';
import { formatTime } from '../common/format';
import { GUTTER } from './rowStyles';

export interface Tick {
  /** Pixels from the timeline's left edge. */
  readonly x: number;
  readonly label: string;
}

const TICK_SPACING = 100;

/** With as many decimals as it takes to tell one tick from the next. */
function offsetLabel(offsetMs: number, stepMs: number): string {
  if (stepMs >= 60_000 || (stepMs >= 1000 && offsetMs < 3_600_000)) {
    return offsetMs === 0 ? '0 s' : formatDuration(offsetMs);
  }
  const unit = offsetMs >= 1000 ? 1000 : 1;
  const decimals = Math.max(0, Math.ceil(-Math.log10(stepMs / unit) - 1e-9));
  return `${Math.abs(Number((offsetMs / unit).toFixed(decimals)))} ${unit === 1 ? 'ms' : 's'}`;
}

/** Ticks counted from `originMs`, or without one the time of day in the dashboard's zone. */
export function ticksFor(scale: Scale, timelineWidth: number, originMs: number | undefined, timeZone: string): Tick[] {
  const inner = Math.max(1, timelineWidth - GUTTER.left - GUTTER.right);
  const wholeMs = Math.floor(scale.fromMs);
  const midnightMs =
    wholeMs - Date.parse(`1970-01-01T${dateTimeFormat(wholeMs, { timeZone, format: 'HH:mm:ss.SSS' })}Z`);
  const origin = originMs ?? midnightMs;
  const { stepMs, offsets } = ticksOf(scale, origin, Math.max(2, Math.floor(inner / TICK_SPACING)));
  const format =
    stepMs >= 21_600_000 ? 'MM-DD HH:mm' : stepMs >= 60_000 ? 'HH:mm' : stepMs >= 1000 ? 'HH:mm:ss' : undefined;
  return offsets.map((offset) => ({
    x: GUTTER.left + shareOf(scale, origin + offset) * inner,
    label: originMs === undefined ? formatTime(origin + offset, timeZone, format) : offsetLabel(offset, stepMs),
  }));
}

export function Axis({ ticks }: { ticks: readonly Tick[] }): ReactElement {
  const styles = useStyles2(getStyles);
  return (
    <div className={styles.axis} data-testid="time-axis">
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
  tick: css({
    position: 'absolute',
    bottom: 0,
    paddingLeft: 4,
    lineHeight: '18px',
    whiteSpace: 'nowrap',
    borderLeft: `1px solid ${theme.colors.border.medium}`,
  }),
});
