import { css } from '@emotion/css';
import type { GrafanaTheme2, IconName } from '@grafana/data';
import { Icon, useStyles2, useTheme2 } from '@grafana/ui';
import type { ReactElement } from 'react';
import type { RunProgress } from '../../insights/progress';
import type { State } from '../../spans/judge/state';
import type { Span } from '../../spans/model/span';
import { stateText } from './runText';
import type { Tone } from './stateLooks';

const STATE_LOOKS: Record<State, { icon: IconName; tone: Tone }> = {
  completed: { icon: 'check-circle', tone: 'success' },
  failed: { icon: 'times-circle', tone: 'error' },
  running: { icon: 'play', tone: 'info' },
  stalled: { icon: 'hourglass', tone: 'warning' },
  unfinished: { icon: 'ban', tone: 'warning' },
  'cut off': { icon: 'question-circle', tone: 'secondary' },
};

/** A green tick is only for a job in which nothing failed. */
const FLAWED: { icon: IconName; tone: Tone } = { icon: 'exclamation-circle', tone: 'warning' };

export function RunBadge({
  run,
  progress,
  isIconOnly,
  isBrief,
}: {
  run: Span;
  progress: RunProgress;
  isIconOnly?: boolean;
  /** The state's word alone. */
  isBrief?: boolean;
}): ReactElement {
  const styles = useStyles2(getStyles);
  const isFlawed = progress.state === 'completed' && progress.runWarnings.length + progress.failures > 0;
  const { icon, tone } = isFlawed ? FLAWED : STATE_LOOKS[progress.state];
  const text = stateText(run, progress);
  return (
    <span
      className={styles.badge}
      style={{ color: useTheme2().colors[tone].text }}
      {...(isIconOnly && { role: 'img', 'aria-label': text })}
    >
      <Icon name={icon} size="sm" /> {!isIconOnly && (isBrief ? progress.state : text)}
    </span>
  );
}

/** The numbers stand beside it wherever it is used, so it is only a decoration. */
export function ProgressBar({ progress, width }: { progress: RunProgress; width: number | string }): ReactElement {
  const styles = useStyles2(getStyles);
  const { done, failed, skipped, total } = progress;
  const percent = (count: number): string => `${(100 * count) / Math.max(1, done, total ?? 0)}%`;
  return (
    <span className={styles.track} style={{ width }} aria-hidden>
      <span className={styles.done} style={{ width: percent(Math.max(0, done - failed - skipped)) }} />
      {skipped > 0 && <span className={styles.skipped} style={{ width: percent(skipped) }} />}
      {failed > 0 && <span className={styles.failed} style={{ width: percent(failed) }} />}
    </span>
  );
}

const getStyles = (theme: GrafanaTheme2) => ({
  badge: css({ display: 'inline-flex', alignItems: 'center', gap: 3, whiteSpace: 'nowrap' }),
  track: css({
    display: 'inline-flex',
    flex: 'none',
    height: 6,
    overflow: 'hidden',
    background: theme.colors.border.medium,
    borderRadius: theme.shape.radius.pill,
  }),
  done: css({ background: theme.visualization.getColorByName('green') }),
  skipped: css({ background: theme.colors.text.disabled }),
  failed: css({ flex: 'none', minWidth: 3, background: theme.visualization.getColorByName('red') }),
});
