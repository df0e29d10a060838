import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { type CellProps, type Column, InteractiveTable, useStyles2 } from '@grafana/ui';
import { type ReactElement, useMemo } from 'react';
import { formatCount } from '../../../base/text/notice';
import { formatDuration } from '../../../base/time/duration';
import { type Frame, isGap } from '../../../insights/flame';
import { countWithOpen, errorColumns, figure, getFigureStyles } from '../../common/figureTable';
import { PickLink } from '../../common/PickLink';
import type { FrameColor } from './frameColor';
import { formatShare, labelOfFrame, nameOfFrame } from './frameText';

interface Props {
  frames: readonly Frame[];
  isPartial: boolean;
  colorOf: FrameColor;
}

type Row = Frame & { readonly count: number; readonly share: number };

const MAX_ROWS = 50;
const idOf = ({ id }: Row): string => id;

/** The graph's lowest frames as a table, which also has those that are too narrow to draw. */
export function OwnTimes({ frames, isPartial, colorOf }: Props): ReactElement {
  const styles = useStyles2(getStyles);
  const { note } = useStyles2(getFigureStyles);
  const rows = useMemo(() => {
    const allMs = frames.reduce((sum, { totalMs }) => sum + totalMs, 0) || 1;
    return frames
      .slice(0, MAX_ROWS)
      .map((frame): Row => ({ ...frame, count: frame.spans.length, share: frame.totalMs / allMs }));
  }, [frames]);
  const columns = useMemo(
    (): Array<Column<Row>> => [
      {
        id: 'name',
        header: 'Spent in',
        sortType: 'alphanumeric',
        cell: ({ row: { original: frame } }: CellProps<Row>) => (
          <>
            <PickLink label={labelOfFrame(frame)} spans={frame.spans}>
              {nameOfFrame(frame, isPartial)}
            </PickLink>{' '}
            <span className={styles.where}>
              {isGap(frame) && frame.parent ? `in ${nameOfFrame(frame.parent)}` : frame.service}
            </span>
          </>
        ),
      },
      figure<Row>('totalMs', 'Time', (row) => (row.open < row.count ? formatDuration(row.totalMs) : '–')),
      figure<Row>('share', 'Share', (row) => (
        <>
          <span className={styles.track}>
            <span className={styles.bar} style={{ width: `${100 * row.share}%`, backgroundColor: colorOf(row) }} />
          </span>
          {formatShare(row.share)}
        </>
      )),
      figure<Row>('count', 'Count', ({ count, open }) => countWithOpen(count, open)),
      ...errorColumns(rows, labelOfFrame),
    ],
    [rows, styles, isPartial, colorOf]
  );
  return (
    <>
      <InteractiveTable columns={columns} data={rows} getRowId={idOf} />
      {frames.length > MAX_ROWS && (
        <p className={note}>{`The ${MAX_ROWS} with the most time, of ${formatCount(frames.length)}.`}</p>
      )}
    </>
  );
}

const getStyles = (theme: GrafanaTheme2) => ({
  where: css({ marginLeft: theme.spacing(0.5), color: theme.colors.text.secondary, overflowWrap: 'anywhere' }),
  track: css({
    display: 'inline-flex',
    width: 64,
    height: 8,
    marginRight: theme.spacing(1),
    backgroundColor: theme.colors.action.hover,
  }),
  bar: css({ backgroundColor: theme.colors.text.disabled }),
});
