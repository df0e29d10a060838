import { css, cx } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { Icon, useStyles2 } from '@grafana/ui';
import { type ReactElement, useLayoutEffect, useMemo } from 'react';
import { excerpt } from '../../../base/text/notice';
import { levelText, type LogRecord } from '../../../formats/record/logRecord';
import { stepIndex } from '../../../rows/navigate';
import { spanOfLine } from '../../../spans/model/walk';
import { formatTime, serviceText } from '../../common/format';
import { Highlight } from '../../common/Highlight';
import { ONE_LINE } from '../../common/looks';
import { useLatest } from '../../common/useLatest';
import { focusRow, rowIndexAt, useVirtualList } from '../../common/useVirtualList';
import { useShared } from '../../state/context';
import { goTo, isAtWork, isFollowing, type View, withSelection } from '../../state/view/view';
import { moveCommands, runKey } from '../waterfall/keys';
import { getRowStyles } from '../waterfall/rowStyles';

const idOf = (line: LogRecord): string => line.raw.id;

/** Every line in time order. A click shows a line's details, and its button goes to its span. */
export function LinesView({ lines, view }: { lines: readonly LogRecord[]; view: View }): ReactElement {
  const styles = useStyles2(getStyles);
  const rowStyles = useStyles2(getRowStyles);
  const { snapshot, options, timeZone, highlight, update, spansDays } = useShared();
  const { attach, element, onScroll, contentHeight, width, height, first, pageSize, drawn, topOf, scrollTo } =
    useVirtualList(lines, idOf, options.rowHeight, { id: isAtWork(view) ? view.lineId : undefined, data: snapshot });
  const selected = useMemo(
    () => (view.lineId ? lines.findIndex((line) => line.raw.id === view.lineId) : -1),
    [lines, view.lineId]
  );
  const showSelected = useLatest(() => {
    if (selected >= 0) {
      scrollTo(selected);
    }
    if (element?.contains(document.activeElement)) {
      focusRow(element, selected);
    }
  });
  const isLaidOut = height > 0;
  useLayoutEffect(showSelected, [showSelected, view.lineId, isLaidOut]);
  const follows = isFollowing(view, options);
  useLayoutEffect(
    () => (follows && isLaidOut ? scrollTo(lines.length - 1) : undefined),
    [follows, isLaidOut, lines, scrollTo]
  );

  const choose = (index: number, how: 'select' | 'details' | 'jump'): void => {
    const span = lines[index] && spanOfLine(snapshot.forest, lines[index]);
    if (span) {
      update((current) => ({
        ...(how === 'jump' ? goTo(current, span, true) : withSelection(current, span)),
        lineId: lines[index].raw.id,
        showsDetails: how !== 'select' || current.showsDetails,
      }));
    }
  };
  const isWide = width > 620;
  const tabStop = selected >= 0 ? selected : first;

  return (
    <div
      ref={attach}
      role="grid"
      aria-label="Lines"
      aria-rowcount={lines.length}
      tabIndex={-1}
      className={styles.list}
      onScroll={onScroll}
      onClick={({ target }) => choose(rowIndexAt(target), (target as Element).closest('button') ? 'jump' : 'details')}
      onKeyDown={(event) => {
        const index = rowIndexAt(event.target, tabStop);
        const isButton = (event.target as Element).closest('button') !== null;
        const moves = moveCommands(index, index === selected, lines.length, pageSize, (next) => choose(next, 'select'));
        const toError = (direction: 1 | -1) => (): void =>
          choose(
            stepIndex(lines, selected, direction, (line) => line.isError),
            'select'
          );
        runKey(event, {
          ...moves,
          details: () => choose(index, isButton ? 'jump' : 'details'),
          nextError: toError(1),
          previousError: toError(-1),
        });
      }}
    >
      <div className={styles.content} style={{ height: contentHeight }}>
        {(drawn.includes(tabStop) ? drawn : [...drawn, tabStop].sort((a, b) => a - b)).map((index) => {
          const line = lines[index];
          const cell = (className: string, text: string): ReactElement => (
            <span role="gridcell" className={cx(styles.cell, className)}>
              <Highlight text={excerpt(text, 400)} pattern={highlight} />{' '}
            </span>
          );
          return (
            <div
              key={line.raw.id}
              role="row"
              aria-rowindex={index + 1}
              aria-selected={index === selected}
              tabIndex={index === tabStop ? 0 : -1}
              data-index={index}
              className={cx(rowStyles.row, styles.row)}
              style={{ top: topOf(index), height: options.rowHeight }}
            >
              {cell(styles.time, formatTime(line.ms, timeZone, spansDays ? 'MM-DD HH:mm:ss.SSS' : undefined))}
              {cell(cx(styles.level, line.isError ? rowStyles.errorLabel : rowStyles.quiet), levelText(line))}
              {isWide && cell(styles.origin, serviceText(line.service))}
              {isWide && cell(styles.origin, line.name)}
              {cell(styles.message, line.message || (isWide ? '' : line.name))}
              <span role="gridcell">
                <button
                  type="button"
                  className={styles.jump}
                  tabIndex={index === tabStop ? 0 : -1}
                  aria-label="Show in the waterfall"
                  title="Show in the waterfall"
                >
                  <Icon name="arrow-right" />
                </button>
              </span>
            </div>
          );
        })}
      </div>
    </div>
  );
}

const getStyles = (theme: GrafanaTheme2) => ({
  list: css({ height: '100%', overflow: 'hidden auto', overflowAnchor: 'none', outline: 'none' }),
  content: css({ position: 'relative', overflow: 'clip' }),
  row: css({ alignItems: 'center', gap: theme.spacing(1.5), padding: theme.spacing(0, 1) }),
  cell: css(ONE_LINE),
  time: css({ flex: 'none', fontFamily: theme.typography.fontFamilyMonospace, color: theme.colors.text.secondary }),
  level: css({ flex: '0 0 36px' }),
  origin: css({ flex: '0 0 15%', color: theme.colors.text.secondary }),
  message: css({ flex: '1 1 0' }),
  jump: css({ padding: '0 4px', border: 0, background: 'none', color: theme.colors.text.link }),
});
