import { useStyles2 } from '@grafana/ui';
import { type ReactElement, useMemo } from 'react';
import { formatCount } from '../../base/notice';
import { jobProgress } from '../../insights/progress';
import { earlierRuns, slowerFunction } from '../../insights/runs';
import { formatDuration } from '../../spans/describe';
import type { Span } from '../../spans/span';
import { formatRate, formatTime } from '../common/format';
import { useShared } from '../context';
import { Paged, Section } from './parts';
import { getDetailStyles } from './styles';

function RunRow({ run, job }: { run: Span; job: Span }): ReactElement {
  const styles = useStyles2(getDetailStyles);
  const { picture, timeZone, show } = useShared();
  const { durationMs, perSecond, failed, state, isPartial } = jobProgress(run, picture.clock);
  const slower = run === job ? undefined : slowerFunction(job, run);
  const comparison = slower
    ? `${slower.name} ${formatDuration(slower.beforeMs)} → ${formatDuration(slower.nowMs)}`
    : isPartial
      ? 'not loaded'
      : 'nothing';
  return (
    <tr>
      <td>
        {run === job ? (
          'This run'
        ) : (
          <button type="button" className={styles.link} onClick={() => show(run)}>
            {formatTime(run.start.ms, timeZone, 'MM-DD HH:mm:ss')}
          </button>
        )}
      </td>
      <td>{`${formatDuration(durationMs)}${state === 'completed' ? '' : `, ${state}`}`}</td>
      <td>{perSecond && formatRate(perSecond)}</td>
      <td className={failed > 0 ? styles.error : undefined}>{formatCount(failed)}</td>
      <td className={slower ? styles.warning : styles.quiet}>{run !== job && comparison}</td>
    </tr>
  );
}

export function EarlierRuns({ job }: { job: Span }): ReactElement | null {
  const styles = useStyles2(getDetailStyles);
  const { forest } = useShared().picture;
  const earlier = useMemo(() => earlierRuns(forest, job), [forest, job]);
  if (earlier.length === 0) {
    return null;
  }
  return (
    <Section title="Earlier runs">
      <Paged entries={[job, ...earlier]} size={6}>
        {(runs) => (
          <table className={styles.table}>
            <thead>
              <tr>
                {['Started', 'Duration', 'Rate', 'Failed', 'Slower since'].map((heading) => (
                  <th key={heading}>{heading}</th>
                ))}
              </tr>
            </thead>
            <tbody>
              {runs.map((run) => (
                <RunRow key={run.id} run={run} job={job} />
              ))}
            </tbody>
          </table>
        )}
      </Paged>
    </Section>
  );
}
