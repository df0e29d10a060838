import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { useStyles2 } from '@grafana/ui';
import type { ReactElement, ReactNode } from 'react';
import type { Tick } from './Axis';

interface Props {
  top: number;
  height: number;
  nameWidth: number;
  /** For the grid lines. */
  ticks: readonly Tick[];
  children?: ReactNode;
}

/** The height of a root's rows, with its grid lines. The root's own row sticks to the top of the view within it. */
export function AxisBlock({ top, height, nameWidth, ticks, children }: Props): ReactElement {
  const styles = useStyles2(getStyles);
  return (
    <div role="none" className={styles.block} style={{ top, height }}>
      {ticks.map(({ x }, index) => (
        <div key={index} className={styles.gridLine} style={{ left: nameWidth + x }} />
      ))}
      {children}
    </div>
  );
}

const getStyles = (theme: GrafanaTheme2) => ({
  block: css({ position: 'absolute', left: 0, right: 0, pointerEvents: 'none' }),
  gridLine: css({ position: 'absolute', top: 0, bottom: 0, borderLeft: `1px solid ${theme.colors.border.weak}` }),
});
