import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { useStyles2, useTheme2 } from '@grafana/ui';
import { type ReactElement, useMemo } from 'react';
import { criticalPath } from '../../insights/criticalPath';
import type { Row } from '../../rows/buildRows';
import { isMatch, type Matches } from '../../rows/match';
import { exactMs } from '../../rows/timeScale';
import { Resizer } from '../common/Resizer';
import { rowIndexAt, useVirtualList, type VirtualList } from '../common/useVirtualList';
import { useShared } from '../context';
import type { View } from '../view/view';
import { ticksFor } from './Axis';
import { colorKeyOf, palette } from './colors';
import { Header } from './Header';
import { HoverTip } from './HoverTip';
import { runKey } from './keys';
import { Legend } from './Legend';
import { GUTTER } from './rowStyles';
import { SpanRow } from './SpanRow';
import { treeCommands } from './treeCommands';
import { useGestures } from './useGestures';
import { useRowClicks } from './useRowClicks';
import { useScales } from './useScales';
import { useScrolling } from './useScrolling';

interface Props {
  /** At least one. */
  rows: readonly Row[];
  matches?: Matches;
  view: View;
  namePercent: number;
  onNamePercent: (percent: number) => void;
  stepError: (direction: 1 | -1, takesFocus: boolean) => void;
}

const idOf = (row: Row): string => row.id;

/** The rows in view of the root that the axis is for: the one last used, or else the one with most rows in view. */
function activeRows(
  rows: readonly Row[],
  { first, last }: VirtualList,
  activeRootId: string | undefined
): [from: number, to: number] {
  let best: [number, number] = [first, first];
  for (let from = first, to = first; from <= last; from = ++to) {
    while (to < last && rows[to + 1].root === rows[from].root) {
      to++;
    }
    if (rows[from].root.id === activeRootId) {
      return [from, to];
    }
    best = to - from > best[1] - best[0] ? [from, to] : best;
  }
  return best;
}

export function Waterfall({ rows, matches, view, namePercent, onNamePercent, stepError }: Props): ReactElement {
  const styles = useStyles2(getStyles);
  const theme = useTheme2();
  const { picture, options, timeZone, update } = useShared();
  const list = useVirtualList(rows, idOf, options.rowHeight);
  const { attach, element, onScroll, contentHeight, first, last, drawn, topOf } = list;
  const scales = useScales(view);
  const colorOf = useMemo(() => palette(options, theme), [options, theme]);
  const selectedIndex = useMemo(
    () => (view.selectedId ? rows.findIndex((row) => row.id === view.selectedId) : -1),
    [rows, view.selectedId]
  );
  useScrolling(list, rows, selectedIndex, view);

  const nameWidth = Math.round(((element?.offsetWidth ?? list.width) * namePercent) / 100);
  const timelineWidth = Math.max(0, list.width - nameWidth);
  const [activeFrom, activeTo] = activeRows(rows, list, view.activeRootId);
  const { root } = rows[activeFrom];
  const ticks = ticksFor(
    scales.scaleOf(root),
    timelineWidth,
    scales.isShared ? undefined : exactMs((root.reach ?? root).start),
    timeZone
  );
  const [gridFrom, gridTo] = scales.isShared ? [first, last] : [activeFrom, activeTo];
  const tabStop = selectedIndex >= 0 ? selectedIndex : Math.min(first + (first > 0 ? 1 : 0), rows.length - 1);

  useGestures(
    element,
    (event) => ({
      left: (element?.getBoundingClientRect().left ?? 0) + nameWidth + GUTTER.left,
      width: Math.max(1, timelineWidth - GUTTER.left - GUTTER.right),
      change: (change) => scales.change(rows[rowIndexAt(event.target)]?.root ?? root, change),
    }),
    options.wheelZooms
  );
  const onClick = useRowClicks(rows, scales);
  const isCritical = (row: Row): boolean =>
    (row.stretch ?? [row.span]).some((span) => criticalPath(row.root).has(span));
  // The selected row is drawn even when out of view, or it would lose the focus.
  const indexes =
    selectedIndex < 0 || drawn.includes(selectedIndex) ? drawn : [...drawn, selectedIndex].sort((a, b) => a - b);

  return (
    <div className={styles.waterfall}>
      <div className={styles.main}>
        <Header root={root} scales={scales} ticks={ticks} nameWidth={nameWidth} timelineWidth={timelineWidth} />
        <div
          ref={attach}
          role="tree"
          aria-label="Waterfall"
          tabIndex={-1}
          className={styles.tree}
          onScroll={onScroll}
          onClick={onClick}
          onKeyDown={(event) => {
            const index = rowIndexAt(event.target) < 0 ? tabStop : rowIndexAt(event.target);
            const pageSize = Math.max(1, last - first - 1);
            runKey(
              event,
              treeCommands({
                rows,
                index,
                isSelected: index === selectedIndex,
                pageSize,
                root,
                scales,
                update,
                stepError,
              })
            );
          }}
        >
          <div className={styles.content} style={{ height: contentHeight }}>
            {ticks.map(({ x }, index) => (
              <div
                key={index}
                className={styles.gridLine}
                style={{
                  left: nameWidth + x,
                  top: topOf(gridFrom),
                  height: (gridTo - gridFrom + 1) * options.rowHeight,
                }}
              />
            ))}
            {(list.width > 0 ? indexes : []).map((index) => {
              const row = rows[index];
              return (
                <SpanRow
                  key={row.id}
                  row={row}
                  index={index}
                  top={topOf(index)}
                  scale={scales.scaleOf(row.root)}
                  nameWidth={nameWidth}
                  timelineWidth={timelineWidth}
                  color={colorOf(colorKeyOf(row.span, options.colorBy, picture.clock))}
                  isSelected={index === selectedIndex}
                  isTabStop={index === tabStop}
                  isDimmed={matches !== undefined && !isMatch(matches, row.span)}
                  isCritical={view.showsCriticalPath ? isCritical(row) : undefined}
                />
              );
            })}
          </div>
        </div>
        <Resizer label="Name column width" percent={namePercent} onChange={onNamePercent} />
      </div>
      {options.showLegend && <Legend colorOf={colorOf} />}
      <HoverTip tree={element} rows={rows} />
    </div>
  );
}

const getStyles = (theme: GrafanaTheme2) => ({
  waterfall: css({ height: '100%', display: 'flex', flexDirection: 'column' }),
  main: css({ position: 'relative', flex: 1, minHeight: 0, display: 'flex', flexDirection: 'column' }),
  tree: css({
    flex: 1,
    minHeight: 0,
    overflow: 'hidden auto',
    overflowAnchor: 'none',
    outline: 'none',
    userSelect: 'none',
  }),
  content: css({ position: 'relative', overflow: 'clip' }),
  gridLine: css({ position: 'absolute', borderLeft: `1px solid ${theme.colors.border.weak}` }),
});
