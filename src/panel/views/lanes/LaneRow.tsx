import { cx } from '@emotion/css';
import type { IconName } from '@grafana/data';
import { Icon, useStyles2, useTheme2 } from '@grafana/ui';
import type { ReactElement } from 'react';
import { excerpt } from '../../../base/text/notice';
import type { Lane } from '../../../insights/lanes';
import { type StateGroup, stateGroupOf } from '../../../insights/stateGroups';
import { type Scale, shareOf } from '../../../rows/timeScale';
import type { Span } from '../../../spans/model/span';
import { lineOfRun } from '../../../spans/text/describe';
import { useShared } from '../../state/context';
import { colorKeyOf, statusColor } from '../waterfall/colors';
import { dueWord, laneText, markText } from './laneText';
import type { Mark } from './marks';
import { getLaneStyles } from './styles';

interface Props {
  lane: Lane;
  marks: readonly Mark[];
  range: Scale;
  namePx: number;
  trackPx: number;
  hasSummary: boolean;
  /** The mark that Tab stops at, if it is in this lane. */
  tabStop?: Mark;
  current?: Span;
  isDimmed: (run: Span) => boolean;
  onFocus: (mark: Mark) => void;
  onOpen: (run: Span) => void;
}

const GLYPHS: Partial<Record<StateGroup, IconName>> = {
  stuck: 'hourglass',
  failed: 'times',
  'with-failures': 'exclamation-circle',
  'in-doubt': 'exclamation-triangle',
  running: 'play',
  'cut-off': 'question-circle',
};

export function LaneRow(props: Props): ReactElement {
  const { lane, marks, range, namePx, trackPx, tabStop, current, isDimmed, onFocus, onOpen } = props;
  const styles = useStyles2(getLaneStyles);
  const theme = useTheme2();
  const { snapshot, timeZone } = useShared();
  const { warnings, usual } = laneText(lane, snapshot.clock);
  const title = `${excerpt(lane.name, 200)}${lane.service ? ` (${excerpt(lane.service)})` : ''}`;
  const shape = (run: Span): ReactElement => {
    const background = statusColor(colorKeyOf(run, 'status', snapshot.clock), theme);
    const glyph = GLYPHS[stateGroupOf(run, snapshot.clock)];
    return (
      <span style={{ background, color: theme.colors.getContrastText(background, 3) }}>
        {glyph && <Icon name={glyph} size="xs" />}
      </span>
    );
  };
  return (
    <div role="group" aria-label={title} className={styles.lane} data-lane>
      <span className={styles.name} style={{ width: namePx }} title={title}>
        {title}
      </span>
      <div className={styles.track} style={{ width: trackPx }} data-track>
        {snapshot.loaded.missing(lineOfRun(lane.runs[0]), range, 'statuses of others').map(({ fromMs, toMs }) => (
          <span
            key={fromMs}
            className={styles.unloaded}
            title="Not loaded: there may be more runs here"
            style={{ left: shareOf(range, fromMs) * trackPx, right: (1 - shareOf(range, toMs)) * trackPx }}
          />
        ))}
        {marks.map((mark) => {
          const { run, left, width } = mark;
          const text = markText(mark, lane, snapshot.clock, timeZone);
          return (
            <button
              key={run?.id ?? mark.ms}
              type="button"
              data-due={run ? undefined : dueWord(mark, lane)}
              data-mark={mark.standsOut ? 'outstanding' : ''}
              className={cx(styles.mark, run && isDimmed(run) && styles.dimmed)}
              style={{ left, width, cursor: run ? 'pointer' : 'default' }}
              tabIndex={mark === tabStop ? 0 : -1}
              aria-label={text}
              aria-disabled={!run}
              aria-current={run !== undefined && run.id === current?.id}
              title={text}
              onFocus={() => onFocus(mark)}
              onClick={() => run && onOpen(run)}
            >
              {run ? shape(run) : <span className={styles.missed} />}
            </button>
          );
        })}
      </div>
      <span className={styles.about} hidden={!props.hasSummary} title={[...warnings, ...usual].join(' · ')}>
        {warnings.length > 0 && <span className={styles.warnings}>{warnings.join(' · ')} · </span>}
        {usual.join(' · ')}
      </span>
    </div>
  );
}
