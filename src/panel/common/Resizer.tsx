import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { useStyles2 } from '@grafana/ui';
import type { KeyboardEvent, PointerEvent, ReactElement } from 'react';
import { clamp } from '../../base/text/number';

interface Props {
  label: string;
  /** Where it stands, in percent of its parent's width. The parent must be positioned. */
  percent: number;
  onChange: (percent: number) => void;
}

const [MIN, MAX, KEY_STEP] = [10, 85, 2];

/** A vertical line that can be dragged, or moved with the arrow keys. */
export function Resizer({ label, percent, onChange }: Props): ReactElement {
  const styles = useStyles2(getStyles);
  const moveTo = (next: number): void => onChange(clamp(next, MIN, MAX));
  const onPointerMove = ({ currentTarget, pointerId, clientX }: PointerEvent<HTMLElement>): void => {
    const box = currentTarget.parentElement?.getBoundingClientRect();
    if (box && currentTarget.hasPointerCapture(pointerId)) {
      moveTo((100 * (clientX - box.left)) / box.width);
    }
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'ArrowLeft' || event.key === 'ArrowRight') {
      event.preventDefault();
      event.stopPropagation();
      moveTo(percent + (event.key === 'ArrowLeft' ? -KEY_STEP : KEY_STEP));
    }
  };
  return (
    <div
      role="separator"
      aria-label={label}
      aria-orientation="vertical"
      aria-valuemin={MIN}
      aria-valuemax={MAX}
      aria-valuenow={Math.round(percent)}
      tabIndex={0}
      className={styles.handle}
      style={{ left: `${percent}%` }}
      onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
      onPointerMove={onPointerMove}
      onKeyDown={onKeyDown}
    />
  );
}

const getStyles = (theme: GrafanaTheme2) => ({
  handle: css({
    position: 'absolute',
    top: 0,
    bottom: 0,
    zIndex: 2,
    width: 7,
    marginLeft: -4,
    cursor: 'col-resize',
    touchAction: 'none',
    userSelect: 'none',
    outline: 'none',
    '&::after': { content: '""', position: 'absolute', inset: '0 3px', background: theme.colors.border.weak },
    '&:hover::after, &:focus-visible::after': { inset: '0 2px', background: theme.colors.primary.border },
  }),
});
