import { Stack, useStyles2 } from '@grafana/ui';
import type { ReactElement } from 'react';
import { excerpt, formatCount, plural } from '../../base/text/notice';
import { formatDuration } from '../../base/time/duration';
import { itemTimes } from '../../insights/items';
import { paceOf, slowdownOf } from '../../insights/pace';
import { type JobProgress, jobProgress } from '../../insights/progress';
import { type Clock, mayHaveEnded } from '../../spans/judge/state';
import { tally } from '../../spans/judge/tally';
import { innerJobsOf } from '../../spans/judge/warnings';
import type { Span } from '../../spans/model/span';
import { errorTextOfSpan } from '../../spans/text/describe';
import { formatRate, formatRoughly } from '../common/format';
import { JobBadge, ProgressBar } from '../common/RunBadge';
import { countText } from '../common/runText';
import { useShared } from '../state/context';
import { FailedItems } from './FailedItems';
import { WhatChanged } from './lazyChange';
import { OtherErrors } from './OtherErrors';
import { PaceChart } from './PaceChart';
import { Pairs, Section } from './parts';
import { JobParts } from './RunParts';
import { SpanList } from './SpanList';
import { getDetailStyles } from './styles';

function caveatsOf(job: Span, { state, silentMs, isPartial, concerns }: JobProgress, clock: Clock): string[] {
  const { firstPosition, isSparse } = tally(job);
  const earlier =
    firstPosition > 1 && !isSparse ? `, and neither are the first ${plural(firstPosition - 1, 'item')}` : '';
  return [
    state === 'stalled' ? `No progress for ${formatRoughly(silentMs)}, up to the end of the time range.` : '',
    state === 'unfinished'
      ? `It never logged an end, and ${job.job?.successor ? 'a new run has started since' : 'the job around it has ended'}.`
      : '',
    state === 'failed' && job.job?.thrown
      ? `It logged no end. The last that it logged was an error: ${excerpt(errorTextOfSpan(job.job.thrown), 200)}`
      : '',
    state === 'cut off' && mayHaveEnded(job) && !isPartial
      ? 'Nothing in it is under way, and its format need not log an end, so whether more will come is not known.'
      : state === 'cut off'
        ? `${clock.isPast && !isPartial ? 'It was under way when the time range ended' : 'Its newest lines are not loaded'}, so whether it has ended is not known.`
        : '',
    job.job?.hasStart ? '' : `Its start is not among the lines${earlier}.`,
    isPartial && state !== 'cut off' ? 'Not all of its lines are loaded.' : '',
    ...concerns.map(({ text }) => text),
  ].filter(Boolean);
}

/** Rounded down, so that a job with any failure never shows 100%. */
function successRate({ done, failed, skipped, unit }: JobProgress): string | undefined {
  const tried = done - skipped;
  return tried > 0 && unit !== 'record'
    ? `${Math.floor((1000 * Math.max(0, tried - failed)) / tried) / 10}%`
    : undefined;
}

const UNIT_TITLES = { item: 'Items', record: 'Records', job: 'Jobs in it' };

function countsOf(job: Span, progress: JobProgress): Array<[string, string]> {
  const { retried, seen } = tally(job);
  const isCounted =
    (progress.beginning === 'seen' && !progress.isPartial) ||
    (job.job?.ending && job.job.reported?.failed !== undefined);
  const outcomes = [
    `${formatCount(progress.failed)} failed${isCounted ? '' : ' in what is loaded'}`,
    ...(progress.skipped > 0 ? [`${formatCount(progress.skipped)} skipped`] : []),
    ...(retried > 0 ? [`${formatCount(retried)} retried`] : []),
  ].join(', ');
  const done = `${countText(progress)} done`;
  return progress.unit === 'record'
    ? [
        [UNIT_TITLES.record, done],
        ['Chunks', `${formatCount(seen)}, ${outcomes}`],
      ]
    : [[UNIT_TITLES[progress.unit], `${done}, ${outcomes}`]];
}

export function JobDetails({ job }: { job: Span }): ReactElement {
  const styles = useStyles2(getDetailStyles);
  const { snapshot } = useShared();
  const progress = jobProgress(job, snapshot.clock);
  const { seen, isSparse, isChunked } = tally(job);
  const { p50, p95, max } = itemTimes(job).spread;
  const buckets = paceOf(job);
  const slowdown = slowdownOf(job);
  const isWhole = Boolean(job.job?.hasStart) && !progress.isPartial;
  return (
    <>
      <Section title="Progress" actions={<JobBadge job={job} progress={progress} />}>
        <Stack direction="column" gap={1}>
          <ProgressBar progress={progress} width="100%" />
          <Pairs
            pairs={[
              ...countsOf(job, progress),
              ['Progress lines', isSparse && !isChunked && !progress.isPartial && `for ${plural(seen, 'item')} only`],
              ['Success rate', (isWhole || job.job?.reported?.failed !== undefined) && successRate(progress)],
              [
                progress.state === 'running' ? 'Recent rate' : 'Rate',
                progress.perSecond !== undefined && formatRate(progress.perSecond),
              ],
              ['ETA', progress.etaMs !== undefined && `in ${formatDuration(progress.etaMs)}`],
              [
                'Item time',
                max > 0 && `p50 ${formatDuration(p50)}, p95 ${formatDuration(p95)}, max ${formatDuration(max)}`,
              ],
            ]}
          />
          {caveatsOf(job, progress, snapshot.clock).map((text) => (
            <div key={text} className={styles.warning}>
              {text}
            </div>
          ))}
          <JobParts job={job} />
        </Stack>
      </Section>
      <OtherErrors span={job} />
      <FailedItems job={job} isPartial={!isWhole} />
      {buckets.length > 1 && (
        <Section title="Over the run">
          <Stack wrap="wrap" gap={2}>
            <PaceChart
              title="Throughput"
              job={job}
              buckets={buckets}
              valueOf={(bucket) => bucket.perSecond}
              format={formatRate}
            />
            <PaceChart
              title="Item time"
              job={job}
              buckets={buckets}
              valueOf={(bucket) => bucket.itemMs}
              format={formatDuration}
            />
          </Stack>
          {slowdown && (
            <div className={styles.warning}>
              It slowed down: the last quarter of the items took {slowdown.toFixed(1)} times as long as the first.
            </div>
          )}
        </Section>
      )}
      <SpanList title="Jobs in it" spans={innerJobsOf(job)} />
      <WhatChanged job={job} />
    </>
  );
}
