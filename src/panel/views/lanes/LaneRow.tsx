import { cx } from '@emotion/css';
import { useStyles2 } from '@grafana/ui';
import type { ReactElement } from 'react';
import type { Lane } from '../../../insights/lanes';
import { stateGroupOf } from '../../../insights/stateGroups';
import { type Scale, shareOf } from '../../../rows/timeScale';
import type { Span } from '../../../spans/model/span';
import { lineOfRun } from '../../../spans/text/describe';
import { StateIcon } from '../../common/StateIcon';
import { GROUP_LOOKS } from '../../common/stateLooks';
import { useShared } from '../../state/context';
import { LaneName } from './LaneName';
import { laneText, markText, timeWriter, titleOf } from './laneText';
import type { Mark } from './marks';
import { RunBar } from './RunBar';
import { BAR_PX, getLaneStyles } from './styles';

interface Props {
  lane: Lane;
  marks: readonly Mark[];
  range: Scale;
  namePx: number;
  trackPx: number;
  hasSummary: boolean;
  /** The mark or the name that Tab stops at, which may be in another lane. */
  tabStop?: Mark | Lane;
  showsHistory: boolean;
  current?: Span;
  isDimmed: (run: Span) => boolean;
  onFocus: (mark?: Mark) => void;
  onOpen: (run: Span) => void;
}

export function LaneRow(props: Props): ReactElement {
  const { lane, marks, range, namePx, trackPx, tabStop, current, isDimmed, onFocus, onOpen } = props;
  const styles = useStyles2(getLaneStyles);
  const { snapshot, timeZone } = useShared();
  const { clock } = snapshot;
  const { warnings, usual } = laneText(lane, clock, timeWriter(timeZone));
  return (
    <div role="group" aria-label={titleOf(lane)} className={styles.lane} data-lane>
      <span className={styles.name} style={{ width: namePx }}>
        <LaneName
          lane={lane}
          isOpen={props.showsHistory}
          tabIndex={tabStop === lane ? 0 : -1}
          onFocus={() => onFocus()}
        />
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
          const text = markText(mark, lane, clock, timeZone);
          return (
            <button
              key={run?.id ?? mark.ms}
              type="button"
              data-due={run ? undefined : 'missed'}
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
              {run ? <RunBar run={run} px={mark.height * BAR_PX} /> : <span className={styles.missed} />}
              {mark.standsOut && <StateIcon word={run ? GROUP_LOOKS[stateGroupOf(run, clock)].word : 'missed'} />}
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
