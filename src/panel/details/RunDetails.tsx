import { Stack, useStyles2 } from '@grafana/ui';
import type { ReactElement } from 'react';
import { formatCount, plural } from '../../base/text/notice';
import { formatDuration } from '../../base/time/duration';
import { isUntimed } from '../../base/time/time';
import { ENOUGH_ITEMS, formatRate } from '../../insights/figureText';
import { itemsOverlap, itemTimes } from '../../insights/items';
import { paceOf } from '../../insights/pace';
import { outcomesText, type RunProgress, runProgress } from '../../insights/progress';
import { type Clock, mayHaveEnded } from '../../spans/judge/state';
import { tally } from '../../spans/judge/tally';
import { innerRunsOf } from '../../spans/judge/warnings';
import type { Span } from '../../spans/model/span';
import { formatTime } from '../common/format';
import { ProgressBar, RunBadge } from '../common/RunBadge';
import { countText } from '../common/runText';
import { useShared } from '../state/context';
import { FailedItems } from './FailedItems';
import { OtherErrors } from './OtherErrors';
import { PaceChart } from './PaceChart';
import { Pairs, Section } from './parts';
import { RunParts } from './RunParts';
import { SpanList } from './SpanList';
import { getDetailStyles } from './styles';

function caveatsOf(run: Span, { state, isPartial, runWarnings }: RunProgress, clock: Clock): string[] {
  const { firstPosition, isSparse } = tally(run);
  const earlier =
    firstPosition > 1 && !isSparse ? `, and neither are the first ${plural(firstPosition - 1, 'item')}` : '';
  return [
    state === 'failed' && run.run?.thrown ? 'It logged no end. The last that it logged was an error.' : '',
    state === 'cut off' && mayHaveEnded(run) && !isPartial
      ? 'Nothing in it is under way, and its format need not log an end, so whether more will come is not known.'
      : state === 'cut off'
        ? `${clock.isPast && !isPartial ? 'It was under way when the time range ended' : 'Its newest lines are not loaded'}, so whether it has ended is not known.`
        : '',
    run.run?.hasStart ? '' : `Its start is not among the lines${earlier}.`,
    isPartial && state !== 'cut off' ? 'Not all of its lines are loaded.' : '',
    ...runWarnings.map(({ text }) => text),
  ].filter(Boolean);
}

/** Rounded down, so that a run with any failure never shows 100%. */
function successRate({ done, failed, skipped, unit }: RunProgress): string | undefined {
  const tried = done - skipped;
  return tried > 0 && unit !== 'record'
    ? `${Math.floor((1000 * Math.max(0, tried - failed)) / tried) / 10}%`
    : undefined;
}

function countsOf(run: Span, progress: RunProgress): Array<[string, string]> {
  const outcomes = outcomesText(run, progress);
  return progress.unit === 'record'
    ? [
        ['Records', `${countText(progress)} done`],
        ['Chunks', outcomes],
      ]
    : [[progress.unit === 'job' ? 'Runs in it' : 'Items', outcomes]];
}

/** "in 4 min, at 02:14", with the date if that is not the day on which the range ends. */
function etaText(etaMs: number, nowMs: number, timeZone: string): string {
  const [today, then] = [nowMs, nowMs + etaMs].map((ms) => formatTime(ms, timeZone, 'MM-DD'));
  const time = formatTime(nowMs + etaMs, timeZone, etaMs < 60_000 ? 'HH:mm:ss' : 'HH:mm');
  return `in ${formatDuration(etaMs)}, at ${time}${then === today ? '' : ` on ${then}`}`;
}

function Charts({ run }: { run: Span }): ReactElement | null {
  const { items, spread } = itemTimes(run);
  if (items.length < ENOUGH_ITEMS || isUntimed(run.start)) {
    return null;
  }
  const common = { run, buckets: paceOf(run) };
  return (
    <Section title="Over the run">
      <Stack wrap="wrap" gap={2}>
        <PaceChart {...common} title="Throughput" valueOf={({ perSecond }) => perSecond} format={formatRate} />
        {spread.max > 0 && (
          <PaceChart {...common} title="Median item time" valueOf={({ itemMs }) => itemMs} format={formatDuration} />
        )}
        {itemsOverlap(run) && (
          <PaceChart {...common} title="Items under way" valueOf={({ underWay }) => underWay} format={formatCount} />
        )}
      </Stack>
    </Section>
  );
}

export function RunDetails({ run }: { run: Span }): ReactElement {
  const styles = useStyles2(getDetailStyles);
  const { snapshot, timeZone } = useShared();
  const progress = runProgress(run, snapshot.clock);
  const { state, done, total, perSecond, etaMs, isPartial } = progress;
  const { seen, isSparse, isChunked } = tally(run);
  const { p50, p95, max } = itemTimes(run).spread;
  const isWhole = Boolean(run.run?.hasStart) && !isPartial;
  const hasRates = done >= ENOUGH_ITEMS;
  const caveats = caveatsOf(run, progress, snapshot.clock);
  const hasCounts = done > 0 || Boolean(total) || progress.failed > 0;
  return (
    <>
      {(hasCounts || caveats.length > 0 || isPartial) && (
        <Section title="Progress" actions={<RunBadge run={run} progress={progress} />}>
          <Stack direction="column" gap={1}>
            {hasCounts && <ProgressBar progress={progress} width="100%" />}
            <Pairs
              pairs={[
                ...countsOf(run, progress),
                ['Progress lines', isSparse && !isChunked && !isPartial && `for ${plural(seen, 'item')} only`],
                [
                  'Success rate',
                  hasRates &&
                    progress.failed > 0 &&
                    (isWhole || run.run?.reported?.failed !== undefined) &&
                    successRate(progress),
                ],
                [
                  state === 'running' ? 'Recent rate' : 'Rate',
                  hasRates && perSecond !== undefined && formatRate(perSecond),
                ],
                ['ETA', etaMs !== undefined && etaText(etaMs, snapshot.clock.nowMs, timeZone)],
                [
                  'Item time',
                  seen >= ENOUGH_ITEMS &&
                    max > 0 &&
                    `p50 ${formatDuration(p50)}, p95 ${formatDuration(p95)}, max ${formatDuration(max)}`,
                ],
              ]}
            />
            {caveats.map((text) => (
              <div key={text} className={styles.warning}>
                {text}
              </div>
            ))}
            <RunParts run={run} />
          </Stack>
        </Section>
      )}
      <OtherErrors span={run} />
      <FailedItems run={run} isPartial={!isWhole} />
      <Charts run={run} />
      <SpanList title="Runs in it" spans={innerRunsOf(run)} />
    </>
  );
}
