import { excerpt, formatCount, plural } from '../../../base/text/notice';
import { formatDuration } from '../../../base/time/duration';
import type { Lane } from '../../../insights/lanes';
import { runProgress } from '../../../insights/progress';
import { countStates, stateGroupOf } from '../../../insights/stateGroups';
import type { Clock } from '../../../spans/judge/state';
import { formatRoughly, formatTime } from '../../common/format';
import { stateText } from '../../common/runText';
import { labelAmong } from '../../common/stateLooks';
import type { Mark } from './marks';

const UNITS_MS = [86_400_000, 3_600_000, 1_800_000, 300_000, 60_000, 30_000, 5000, 1000];
/** A period this near to a round one is that one. */
const ROUNDING = 0.02;

function periodText(periodMs: number): string {
  const rounded = UNITS_MS.map((unit) => Math.round(periodMs / unit) * unit);
  return `every ${formatDuration(rounded.find((ms) => Math.abs(ms - periodMs) <= ROUNDING * periodMs) ?? periodMs)}`;
}

/** What is wrong in a lane, and then what is usual. */
export function laneText({ runs, schedule, usualMs }: Lane, clock: Clock): { warnings: string[]; usual: string[] } {
  const counts = countStates(runs, clock).flatMap(([stateGroup, count]) =>
    ['stuck', 'failed', 'with-failures'].includes(stateGroup)
      ? `${formatCount(count)} ${labelAmong(runs, stateGroup, clock)}`
      : []
  );
  const since = schedule?.overdueSinceMs;
  const running = runs.filter((run) => stateGroupOf(run, clock) === 'running');
  const isFailing = running.some((run) => run.failures > 0);
  const warnings = [
    since !== undefined && `overdue by ${formatRoughly(clock.nowMs - since)}`,
    schedule?.missed.length && `${formatCount(schedule.missed.length)} missed`,
    ...counts,
    isFailing && 'running with failures',
    schedule?.heldUp && `${plural(schedule.heldUp, 'start')} skipped during a run`,
  ];
  const usual = [
    running.length > 0 && !isFailing && 'running',
    schedule ? periodText(schedule.periodMs) : plural(runs.length, 'run'),
    usualMs !== undefined && formatDuration(usualMs),
  ];
  const texts = (parts: unknown[]): string[] => parts.filter((part) => typeof part === 'string');
  return { warnings: texts(warnings), usual: texts(usual) };
}

export const dueWord = ({ ms }: Mark, { schedule }: Lane): string =>
  ms >= (schedule?.overdueSinceMs ?? Infinity) ? 'overdue' : 'missed';

export function markText(mark: Mark, lane: Lane, clock: Clock, timeZone: string): string {
  const { ms, run, others } = mark;
  const at = `${excerpt(lane.name)} ${formatTime(ms, timeZone, 'MM-DD HH:mm:ss')}`;
  const more = others > 0 ? `, and ${formatCount(others)} more here` : '';
  if (!run) {
    return `${at} ${dueWord(mark, lane)}: no run started${more}`;
  }
  const progress = runProgress(run, clock);
  const { failures } = progress;
  const facts = [
    stateText(run, progress),
    ...(failures > 0 ? [plural(failures, 'failure')] : progress.runWarnings.slice(0, 1).map(({ label }) => label)),
    formatDuration(progress.durationMs),
  ];
  return `${at} ${facts.join(', ')}${more}`;
}
