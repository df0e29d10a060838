import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { Button, useStyles2 } from '@grafana/ui';
import { type ReactElement, useMemo } from 'react';
import type { Span } from '../../spans/span';
import { formatTime } from '../common/format';
import { useShared } from '../context';
import { Axis, type Tick } from './Axis';
import { Minimap } from './Minimap';
import type { Scales } from './useScales';

interface Props {
  root: Span;
  scales: Scales;
  ticks: readonly Tick[];
  nameWidth: number;
  timelineWidth: number;
}

/** The minimap and the axis, and which root they are for. */
export function Header({ root, scales, ticks, nameWidth, timelineWidth }: Props): ReactElement {
  const styles = useStyles2(getStyles);
  const { picture, timeZone } = useShared();
  const roots = useMemo(() => (scales.isShared ? picture.forest.roots : [root]), [scales.isShared, picture, root]);
  const [full, inView] = [scales.fullOf(root), scales.scaleOf(root)];
  return (
    <div className={styles.header}>
      <div className={styles.about} style={{ width: nameWidth }}>
        <div className={styles.text} data-testid="axis-owner">
          <div>{scales.isShared ? 'One clock for all rows' : `Time scale of ${root.name}`}</div>
          <div>from {formatTime(full.fromMs, timeZone, 'YYYY-MM-DD HH:mm:ss.SSS')}</div>
        </div>
        {inView !== full && (
          <Button size="sm" variant="secondary" fill="outline" onClick={() => scales.change(root, () => undefined)}>
            Reset zoom
          </Button>
        )}
      </div>
      <div style={{ width: timelineWidth }}>
        <Minimap roots={roots} full={full} inView={inView} onZoom={(scale) => scales.change(root, () => scale)} />
        <Axis ticks={ticks} />
      </div>
    </div>
  );
}

const getStyles = (theme: GrafanaTheme2) => ({
  header: css({
    flex: 'none',
    display: 'flex',
    overflow: 'hidden',
    userSelect: 'none',
    fontSize: theme.typography.bodySmall.fontSize,
    color: theme.colors.text.secondary,
  }),
  about: css({
    flex: 'none',
    display: 'flex',
    alignItems: 'center',
    justifyContent: 'space-between',
    padding: theme.spacing(0, 1),
  }),
  text: css({ minWidth: 0, '& > div': { overflow: 'hidden', textOverflow: 'ellipsis', whiteSpace: 'nowrap' } }),
});
