import { useStyles2 } from '@grafana/ui';
import { memo, type ReactElement } from 'react';
import { jobProgress } from '../../insights/progress';
import type { Row } from '../../rows/buildRows';
import type { Scale } from '../../rows/timeScale';
import { useShared } from '../context';
import { Bar } from './Bar';
import { NameCell } from './NameCell';
import { getRowStyles } from './rowStyles';

interface Props {
  row: Row;
  index: number;
  top: number;
  scale: Scale;
  nameWidth: number;
  timelineWidth: number;
  color: string;
  isSelected: boolean;
  /** The one row that Tab stops at. */
  isTabStop: boolean;
  /** Shown only because something below it matches the filters. */
  isDimmed: boolean;
  isCritical?: boolean;
}

/** Events are handled by the tree, which finds the row by `data-index`. */
export const SpanRow = memo(function SpanRow(props: Props): ReactElement {
  const { row, isDimmed, isCritical } = props;
  const styles = useStyles2(getRowStyles);
  const { picture, options } = useShared();
  const progress = row.span.job && jobProgress(row.span, picture.clock);
  return (
    <div
      role="treeitem"
      aria-level={row.depth + 1}
      aria-posinset={row.nth}
      aria-setsize={row.of}
      aria-expanded={row.isOpen}
      aria-selected={props.isSelected}
      tabIndex={props.isTabStop ? 0 : -1}
      data-index={props.index}
      data-dimmed={isDimmed ? '' : undefined}
      className={styles.row}
      style={{ top: props.top, height: options.rowHeight }}
    >
      <NameCell row={row} progress={progress} width={props.nameWidth} isDimmed={isDimmed} styles={styles} />
      <div className={styles.timeline} data-timeline>
        <Bar
          row={row}
          progress={progress}
          scale={props.scale}
          width={props.timelineWidth}
          color={props.color}
          emphasis={isDimmed || isCritical === false ? 'faded' : isCritical ? 'critical' : undefined}
          styles={styles}
        />
      </div>
    </div>
  );
});
