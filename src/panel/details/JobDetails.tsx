import { Button, Stack, useStyles2 } from '@grafana/ui';
import type { ReactElement } from 'react';
import { itemTimes, tally } from '../../insights/items';
import { paceOf, slowdownOf } from '../../insights/pace';
import { type JobProgress, jobProgress } from '../../insights/progress';
import { formatCount, plural } from '../../records/notice';
import { formatDuration } from '../../spans/describe';
import type { Span } from '../../spans/span';
import { formatRate } from '../common/format';
import { countText, JobBadge, ProgressBar } from '../common/JobBadge';
import { useShared } from '../context';
import { canLoadBeginning, hasMoreLines, loadBeginning, loadJob } from '../data/jobLoading';
import { EarlierRuns } from './EarlierRuns';
import { FailedItems } from './FailedItems';
import { PaceChart } from './PaceChart';
import { Pairs, Section } from './parts';
import { getDetailStyles } from './styles';

function caveatsOf(job: Span, { state, silentMs, isPartial, disagreements }: JobProgress): string[] {
  const { firstPosition, isSparse } = tally(job);
  const earlier =
    firstPosition > 1 && !isSparse ? `, and neither are the first ${plural(firstPosition - 1, 'item')}` : '';
  return [
    state === 'stalled' ? `No progress for ${formatDuration(silentMs)}, up to the end of the time range.` : '',
    state === 'unfinished' ? 'It never logged an end, and a new run has started since.' : '',
    state === 'cut off' ? 'Its newest lines are not loaded, so whether it has ended is not known.' : '',
    job.job?.hasStart ? '' : `Its start is not among the lines${earlier}.`,
    isPartial && state !== 'cut off' ? 'Not all of its lines are loaded.' : '',
    ...disagreements,
  ].filter(Boolean);
}

/** Rounded down, so that a job with any failure never shows 100%. */
function successRate({ done, failed }: JobProgress): string | undefined {
  return done > 0 ? `${Math.floor((1000 * Math.max(0, done - failed)) / done) / 10}%` : undefined;
}

export function JobDetails({ job }: { job: Span }): ReactElement {
  const styles = useStyles2(getDetailStyles);
  const { picture, loader } = useShared();
  const progress = jobProgress(job, picture.clock);
  const { retried, seen, isSparse } = tally(job);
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
              [
                'Items',
                `${countText(progress)} done, ${formatCount(progress.failed)} failed${retried > 0 ? `, ${formatCount(retried)} retried` : ''}`,
              ],
              ['Progress lines', isSparse && `for ${plural(seen, 'item')} only`],
              ['Success rate', (isWhole || job.job?.reportedFailed !== undefined) && successRate(progress)],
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
          {caveatsOf(job, progress).map((text) => (
            <div key={text} className={styles.warning}>
              {text}
            </div>
          ))}
          <Stack>
            {hasMoreLines(job, picture) && (
              <Button size="sm" variant="secondary" onClick={() => loadJob(loader, job)}>
                Load its lines
              </Button>
            )}
            {canLoadBeginning(job, picture) && (
              <Button size="sm" variant="secondary" icon="history" onClick={() => loadBeginning(loader, job)}>
                Load its beginning
              </Button>
            )}
          </Stack>
        </Stack>
      </Section>
      {buckets.length > 1 && (
        <Section title="Over the run">
          <Stack wrap="wrap" gap={2}>
            <PaceChart
              title="Throughput"
              buckets={buckets}
              valueOf={(bucket) => bucket.perSecond}
              format={formatRate}
            />
            <PaceChart
              title="Item time"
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
      <FailedItems job={job} isPartial={!isWhole} />
      <EarlierRuns job={job} />
    </>
  );
}
