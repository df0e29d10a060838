import { cx } from '@emotion/css';
import { Icon } from '@grafana/ui';
import type { ReactElement } from 'react';
import { excerpt, formatCount, plural } from '../../base/notice';
import { UNKNOWN_SERVICE } from '../../formats/logRecord';
import type { JobProgress } from '../../insights/progress';
import { isLoose, keyOfTrace } from '../../insights/traceKinds';
import type { Row } from '../../rows/buildRows';
import { whereFound } from '../../rows/whereFound';
import { isWhollyLoaded, labelsOf } from '../../spans/concerns';
import { formatDuration, peerOfSpan } from '../../spans/describe';
import type { Span } from '../../spans/span';
import { isUncertain, unseenItemOf } from '../../spans/uncertainty';
import { jobAbove } from '../../spans/walk';
import { formatRate, formatTime, shorten } from '../common/format';
import { Highlight } from '../common/Highlight';
import { countText, JobBadge, ProgressBar } from '../common/JobBadge';
import { Name } from '../common/Name';
import { type Shared, useShared } from '../context';
import { Indented } from './Indented';
import type { RowStyles } from './rowStyles';

interface Props {
  row: Row;
  progress?: JobProgress;
  width: number;
  isDimmed: boolean;
  styles: RowStyles;
}

/** Narrower, a job's state is only an icon here. */
export const spellsState = (width: number, { state }: JobProgress): boolean =>
  width >= (state === 'completed' ? 400 : 300);

/** How much of a matching value is shown before the match. */
const LEAD_IN = 12;

/** Where the search has matched, if not in the name: "input_json.id: …er-503". */
function foundText(span: Span, { searchTest, highlight }: Shared): string {
  const found = searchTest && whereFound(span, searchTest);
  const from = Math.max(0, (found && highlight ? found.value.search(highlight) : 0) - LEAD_IN);
  return found ? `${excerpt(found.field, 40)}: ${from > 0 ? '…' : ''}${excerpt(found.value.slice(from), 80)}` : '';
}

function notesOf({ span, within }: Row, progress: JobProgress | undefined, shared: Shared): string[] {
  const { picture } = shared;
  const isGrouped = within?.kind === 'traces';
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
    foundText(span, shared),
    !span.parent && isLoose(span) ? shorten(keyOfTrace(span, picture.forest.roots), 48) : '',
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
    span.service !== span.parent?.service && span.service !== UNKNOWN_SERVICE && span.role !== 'trace' && !isGrouped
      ? span.service
      : '',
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
  const { highlight, spansDays, timeZone } = shared;
  const { span, depth } = row;
  const total = span.parent?.job?.total;
  const isStandIn = span.role === 'missing' || span.role === 'trace' || span.role === 'untraced';
  const timeFormat = `${spansDays ? 'MM-DD ' : ''}${width < (spansDays ? 460 : 300) ? 'HH:mm' : 'HH:mm:ss'}`;
  const time = span.parent ? '' : formatTime(span.start.ms, timeZone, timeFormat);
  // Where room is short, the time gives way to the name, as the notes do.
  const isTimeKept = width > 300;
  const notes = [isTimeKept ? '' : time, ...notesOf(row, progress, shared)].filter(Boolean).join(' · ');
  return (
    <Indented row={row} width={width} styles={styles}>
      <span
        className={cx(
          styles.title,
          depth === 0 && !isDimmed && styles.rootTitle,
          isDimmed && styles.quiet,
          isStandIn && styles.standIn
        )}
      >
        <Name text={shorten(span.name, 300)} pattern={highlight} />
      </span>{' '}
      {time && isTimeKept && <span className={styles.time}>{time} </span>}
      {notes && (
        <span className={styles.note}>
          <span>
            <Highlight text={notes} pattern={highlight} />
          </span>
        </span>
      )}{' '}
      <span className={styles.trailing}>
        {progress && (
          <JobBadge job={span} progress={progress} isIconOnly={!spellsState(width, progress)} isBrief={width < 350} />
        )}{' '}
        {progress && width > 520 && <ProgressBar progress={progress} width={width > 600 ? 56 : 28} />}
        {progress && width > (spansDays ? 460 : 340) && <span>{countText(progress)}</span>}
        {span.role === 'item' && span.position !== undefined && width > 240 && (
          <span className={styles.quiet}>{countText({ done: span.position, total })}</span>
        )}{' '}
        <Flags span={span} progress={progress} styles={styles} />
      </span>
    </Indented>
  );
}
