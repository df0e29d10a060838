import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { Button, useStyles2 } from '@grafana/ui';
import { type ReactElement, useContext, useMemo } from 'react';
import type { Span } from '../../../spans/model/span';
import { descend } from '../../../spans/model/walk';
import { formatTime } from '../../common/format';
import { ONE_LINE } from '../../common/looks';
import { PanelDataContext, useShared } from '../../state/context';
import { AnnotationMarks } from '../annotations/AnnotationMarks';
import { clustersOf, readAnnotations } from '../annotations/annotations';
import { Minimap, useExtras } from './lazyExtras';
import { GUTTER, innerWidth } from './timeline';
import type { Scales } from './useScales';

interface Props {
  root: Span;
  scales: Scales;
  nameWidth: number;
  timelineWidth: number;
}

export const OVERVIEW_HEIGHT = 29;
/** With fewer lines than this, the bars show all that a minimap would. */
const MANY_LINES = 100;

function hasManyLines(roots: readonly Span[]): boolean {
  let count = 0;
  for (const { span } of descend(roots)) {
    count += Math.max(1, span.lines.length);
    if (count >= MANY_LINES) {
      return true;
    }
  }
  return false;
}

/** The minimap, and which root it is of. It is there only for a zoom, for many lines, or for the markers of annotations. */
export function Overview({ root, scales, nameWidth, timelineWidth }: Props): ReactElement | null {
  const styles = useStyles2(getStyles);
  const { snapshot, timeZone } = useShared();
  const roots = useMemo(() => (scales.isShared ? snapshot.forest.roots : [root]), [scales.isShared, snapshot, root]);
  const [full, inView] = [scales.fullOf(root), scales.inViewOf(root)];
  const isLong = useMemo(() => hasManyLines(roots), [roots]);
  const annotations = useContext(PanelDataContext)?.annotations;
  const helps = inView !== full || isLong || clustersOf(readAnnotations(annotations), full, 1).length > 0;
  useExtras(helps);
  if (!helps) {
    return null;
  }
  return (
    <div className={styles.overview}>
      <div className={styles.about} style={{ width: nameWidth }}>
        <div className={styles.text} data-testid="axis-owner">
          {scales.isShared ? 'Minimap' : `Minimap of ${root.name}`}, from{' '}
          {formatTime(full.fromMs, timeZone, 'YYYY-MM-DD HH:mm:ss.SSS')}
        </div>
        {inView !== full && (
          <Button size="sm" variant="secondary" fill="outline" onClick={() => scales.change(root, () => undefined)}>
            Reset zoom
          </Button>
        )}
      </div>
      <div style={{ position: 'relative', width: timelineWidth }}>
        <Minimap roots={roots} full={full} inView={inView} onZoom={(scale) => scales.change(root, () => scale)} />
        <div className={styles.overMinimap}>
          <AnnotationMarks scale={full} width={innerWidth(timelineWidth)} hasMarkers />
        </div>
      </div>
    </div>
  );
}

const getStyles = (theme: GrafanaTheme2) => ({
  overview: css({
    flex: 'none',
    display: 'flex',
    height: OVERVIEW_HEIGHT,
    overflow: 'hidden',
    userSelect: 'none',
    fontSize: theme.typography.bodySmall.fontSize,
    color: theme.colors.text.secondary,
    borderTop: `1px solid ${theme.colors.border.weak}`,
  }),
  about: css({
    flex: 'none',
    display: 'flex',
    alignItems: 'center',
    justifyContent: 'space-between',
    gap: theme.spacing(1),
    padding: theme.spacing(0, 1),
  }),
  overMinimap: css({ position: 'absolute', inset: `2px auto 2px ${GUTTER.left}px` }),
  text: css({ minWidth: 0, ...ONE_LINE }),
});
