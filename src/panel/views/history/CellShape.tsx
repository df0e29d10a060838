import { useStyles2 } from '@grafana/ui';
import type { ReactElement } from 'react';
import { RunBar } from '../lanes/RunBar';
import type { Cell, GridRow } from './gridRows';
import { CHART_PX, getHistoryStyles } from './styles';

interface Props {
  kind: GridRow['kind'];
  cell: Cell;
  /** The greatest value in its row. */
  most: number;
}

const MIN_PX = 3;

/** A bar for a duration or a number of failures, a dot for none, and hatching for what is not loaded. */
export function CellShape({ kind, cell: { run, value }, most }: Props): ReactElement {
  const styles = useStyles2(getHistoryStyles);
  const px = ((value || 0) / (most || 1)) * CHART_PX[kind];
  if (kind === 'duration') {
    return <RunBar run={run} px={px} />;
  }
  return value > 0 ? (
    <span className={styles.failed} style={{ height: kind === 'item' ? CHART_PX.item : Math.max(MIN_PX, px) }} />
  ) : (
    <span className={value === 0 ? styles.none : styles.unloaded} />
  );
}
