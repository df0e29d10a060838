import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { useStyles2 } from '@grafana/ui';
import { type PointerEvent, type ReactElement, useMemo, useState } from 'react';
import { clamp } from '../../../base/text/number';
import { type Activity, activityOf } from '../../../insights/activity';
import { type Scale, shareOf } from '../../../rows/timeScale';
import type { Span } from '../../../spans/model/span';
import { workHook } from '../../state/data/workHook';
import { GUTTER } from './timeline';

interface Props {
  roots: readonly Span[];
  full: Scale;
  inView: Scale;
  onZoom: (scale: Scale | undefined) => void;
}

const SLICES = 120;
const HEIGHT = 24;
const MIN_DRAG = 0.005;

function pathsOf({ counts, failures }: Activity): { lines: string; failures: string } {
  const most = Math.max(1, ...counts);
  const column = (slice: number, height: number): string => `M${slice} ${HEIGHT}v${-height}h0.85v${height}z`;
  return {
    lines: Array.from(counts, (count, slice) =>
      count > 0 ? column(slice, Math.max(2, ((HEIGHT - 4) * count) / most)) : ''
    ).join(''),
    failures: Array.from(failures, (failed, slice) => (failed ? `M${slice + 0.42} 0V${HEIGHT}` : '')).join(''),
  };
}

const useActivity = workHook(activityOf);

/** The whole time at a glance: how many lines when, and where the failures are. A drag zooms to a part of it. */
export function Minimap({ roots, full, inView, onZoom }: Props): ReactElement {
  const styles = useStyles2(getStyles);
  const { value: activity } = useActivity(roots, full.fromMs, full.toMs, SLICES);
  const paths = useMemo(() => activity && pathsOf(activity), [activity]);
  const [drag, setDrag] = useState<{ from: number; to: number }>();

  const shareAt = ({ currentTarget, clientX }: PointerEvent): number => {
    const { left, width } = currentTarget.getBoundingClientRect();
    return clamp((clientX - left) / width, 0, 1);
  };
  const msAt = (share: number): number => full.fromMs + share * (full.toMs - full.fromMs);
  const [from, to] = drag
    ? [drag.from, drag.to].sort((a, b) => a - b)
    : [shareOf(full, inView.fromMs), shareOf(full, inView.toMs)];
  const onPointerUp = (): void => {
    const half = (inView.toMs - inView.fromMs) / 2;
    if (drag) {
      // A click moves the view there and keeps its width.
      onZoom(
        to - from > MIN_DRAG
          ? { fromMs: msAt(from), toMs: msAt(to) }
          : { fromMs: msAt(from) - half, toMs: msAt(from) + half }
      );
    }
    setDrag(undefined);
  };

  return (
    <div className={styles.frame}>
      <svg
        role="img"
        aria-label="Minimap: drag to zoom"
        className={styles.map}
        viewBox={`0 0 ${SLICES} ${HEIGHT}`}
        preserveAspectRatio="none"
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          setDrag({ from: shareAt(event), to: shareAt(event) });
        }}
        onPointerMove={(event) => drag && setDrag({ from: drag.from, to: shareAt(event) })}
        onPointerUp={onPointerUp}
        onPointerCancel={() => setDrag(undefined)}
        onDoubleClick={() => onZoom(undefined)}
      >
        <path className={styles.lines} d={paths?.lines} />
        <path className={styles.failures} d={paths?.failures} data-failures />
        {(from > 0 || to < 1) && (
          <rect className={styles.window} x={from * SLICES} width={(to - from) * SLICES} height={HEIGHT} />
        )}
      </svg>
    </div>
  );
}

const getStyles = (theme: GrafanaTheme2) => ({
  frame: css({ padding: `2px ${GUTTER.right}px 2px ${GUTTER.left}px` }),
  map: css({
    display: 'block',
    width: '100%',
    height: HEIGHT,
    cursor: 'ew-resize',
    touchAction: 'none',
    background: theme.colors.background.secondary,
  }),
  lines: css({ fill: theme.colors.text.secondary, opacity: 0.45 }),
  failures: css({
    stroke: theme.visualization.getColorByName('red'),
    strokeWidth: 2,
    vectorEffect: 'non-scaling-stroke',
  }),
  window: css({
    fill: theme.colors.primary.transparent,
    stroke: theme.colors.primary.border,
    strokeWidth: 2,
    vectorEffect: 'non-scaling-stroke',
  }),
});
