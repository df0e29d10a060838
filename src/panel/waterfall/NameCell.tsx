import { cx } from '@emotion/css';
import { Icon } from '@grafana/ui';
import type { ReactElement } from 'react';
import type { JobProgress } from '../../insights/progress';
import { excerpt, formatCount, plural } from '../../records/notice';
import type { Row } from '../../rows/buildRows';
import { summarizeStretch } from '../../rows/stretchSummary';
import { isWhollyLoaded, labelsOf } from '../../spans/concerns';
import { formatDuration, peerOfSpan } from '../../spans/describe';
import { isUncertain, unseenItemOf } from '../../spans/explain';
import type { Span } from '../../spans/span';
import { formatRate, formatTime } from '../common/format';
import { Highlight } from '../common/Highlight';
import { countText, JobBadge, ProgressBar } from '../common/JobBadge';
import { jobAbove } from '../../spans/walk';
import { type Shared, useShared } from '../context';
import type { RowStyles } from './rowStyles';

interface Props {
  row: Row;
  progress?: JobProgress;
  width: number;
  isDimmed: boolean;
  styles: RowStyles;
}

const INDENT = 14;

function notesOf(span: Span, progress: JobProgress | undefined, { timeZone, picture }: Shared): string[] {
  const peer = peerOfSpan(span);
  const unseen = unseenItemOf(span);
  const job = unseen === undefined ? undefined : jobAbove(span);
  const isUnlogged = job && isWhollyLoaded(job, picture.clock);
  const isLone =
    (span.role === 'transaction' || span.role === 'note') &&
    span.lines.length === 1 &&
    !span.open &&
    span.lines[0].message !== span.name;
  return [
    peer && `→ ${peer}`,
    unseen === undefined ? '' : `for ${excerpt(unseen)}${isUnlogged ? ', which has no progress line' : ''}`,
    excerpt(span.job?.variant ?? ''),
    progress?.etaMs !== undefined && progress.perSecond
      ? `ETA ${formatDuration(progress.etaMs)} at ${formatRate(progress.perSecond)}`
      : '',
    progress?.beginning === 'earlier' ? 'began earlier' : '',
    progress?.beginning === 'not loaded' ? 'start not loaded' : progress?.isPartial ? 'partly loaded' : '',
    isLone ? excerpt(span.lines[0].message, 200) : '',
    span.role === 'untraced' ? plural(span.lines.length, 'line') : '',
    span.parent ? '' : formatTime(span.start.ms, timeZone, 'HH:mm:ss'),
    span.service !== span.parent?.service && span.role !== 'trace' ? span.service : '',
  ].filter(Boolean);
}

function Flags({ span, progress, styles }: { span: Span; progress?: JobProgress; styles: RowStyles }): ReactElement {
  const failures = Math.max(span.failures, progress?.failed ?? 0);
  const flag = (
    icon: 'question-circle' | 'clock-nine' | 'repeat' | 'exclamation-triangle',
    label: string
  ): ReactElement => (
    <span role="img" aria-label={label} className={styles.warning}>
      <Icon name={icon} size="sm" />
    </span>
  );
  const concerns = labelsOf(progress?.concerns ?? []);
  const skipped = progress?.skipped ?? Number(span.outcome === 'skipped');
  const isOwn = span.outcome === 'error' && !span.job;
  return (
    <>
      {isUncertain(span) && flag('question-circle', 'uncertain link')}
      {span.skewMs !== undefined && flag('clock-nine', 'starts before its parent')}
      {span.outcome === 'retried' && flag('repeat', 'retried')}
      {span.outcome === 'forgiven' && flag('exclamation-triangle', 'failed, then retried')}
      {span.reversedMs !== undefined && flag('clock-nine', 'response stamped before its request')}
      {concerns.length > 0 && flag('exclamation-triangle', concerns.join(', '))}
      {span.warnings > 0 && (
        <span role="img" aria-label={plural(span.warnings, 'warning')} className={styles.warning}>
          <Icon name="info-circle" size="sm" />
          {span.warnings > 1 && formatCount(span.warnings)}
        </span>
      )}
      {skipped > 0 && (
        <span role="img" aria-label={progress ? `${formatCount(skipped)} skipped` : 'skipped'} className={styles.quiet}>
          <Icon name="minus-circle" size="sm" />
          {progress && formatCount(skipped)}
        </span>
      )}
      {failures > 0 && (
        <span role="img" aria-label={isOwn ? 'failed' : plural(failures, 'failure')} className={styles.error}>
          <Icon name={isOwn ? 'times-circle' : 'exclamation-circle'} size="sm" />
          {(!isOwn || failures > 1) && formatCount(failures)}
        </span>
      )}
    </>
  );
}

export function NameCell({ row, progress, width, isDimmed, styles }: Props): ReactElement {
  const shared = useShared();
  const { highlight } = shared;
  const { span, stretch, depth, isOpen } = row;
  const notes = stretch ? '' : notesOf(span, progress, shared).join(' · ');
  const total = span.parent?.job?.total;
  const isStandIn = span.role === 'missing' || span.role === 'trace' || span.role === 'untraced';
  return (
    <div className={styles.name} style={{ width, paddingLeft: 4 + Math.min(depth * INDENT, width * 0.45) }}>
      <span className={styles.toggle} data-toggle={isOpen === undefined ? undefined : ''} aria-hidden>
        {isOpen !== undefined && <Icon name={isOpen ? 'angle-down' : 'angle-right'} />}
      </span>
      <span
        className={cx(
          styles.title,
          depth === 0 && !isDimmed && styles.rootTitle,
          (isDimmed || stretch) && styles.quiet,
          isStandIn && styles.standIn
        )}
      >
        {stretch ? summarizeStretch(stretch).label : <Highlight text={excerpt(span.name, 300)} pattern={highlight} />}
      </span>{' '}
      {notes && (
        <span className={styles.note}>
          <span>
            <Highlight text={notes} pattern={highlight} />
          </span>
        </span>
      )}{' '}
      {!stretch && (
        <span className={styles.trailing}>
          {progress && <JobBadge job={span} progress={progress} isIconOnly={width < 280} />}{' '}
          {progress && width > 400 && <ProgressBar progress={progress} width={width > 480 ? 56 : 28} />}
          {progress && width > 340 && <span>{countText(progress)}</span>}
          {span.role === 'item' && span.position !== undefined && width > 240 && (
            <span className={styles.quiet}>{countText({ done: span.position, total })}</span>
          )}{' '}
          <Flags span={span} progress={progress} styles={styles} />
        </span>
      )}
    </div>
  );
}
