import { formatCount, type Notice, plural } from '../records/notice';
import type { QueryLoad } from './queryLoad';
import { lengthOf } from './windows';

export type Phase = 'idle' | 'loading' | 'cancelled' | 'failed';

function describeGap(load: QueryLoad): string {
  const { window, isForward } = load.reply;
  const share = (100 * lengthOf(load.missing)) / lengthOf([window]);
  const percent = share > 99 ? 'over 99' : share < 1 ? 'under 1' : String(Math.round(share));
  const end =
    load.missing.length > 1
      ? ''
      : isForward && load.missing[0].toMs === window.toMs
        ? 'the newest '
        : load.missing[0].fromMs === window.fromMs
          ? 'the oldest '
          : '';
  return `${end}${percent}% of the time range`;
}

function gapText(load: QueryLoad, phase: Phase, budget: number): string | undefined {
  const { source, limit, state } = load.reply;
  const counted = load.expected === undefined ? 'more lines' : `about ${formatCount(load.expected)} lines, more`;
  if (state === 'streaming' || state === 'failed' || load.missing.length === 0) {
    return undefined;
  }
  if (!source) {
    return `was cut at its limit of ${plural(limit, 'line')}, and more cannot be fetched here. Lines are missing for ${describeGap(load)}. Narrow the range or raise the line limit.`;
  }
  if (phase === 'cancelled' || phase === 'failed') {
    return `is not loaded whole. Lines are missing for ${describeGap(load)}.`;
  }
  if (!load.isOverBudget) {
    return undefined;
  }
  const over = `has ${counted} than the budget of ${formatCount(budget)}.`;
  if (load.outlineState === 'none') {
    return `${over} Lines are missing for ${describeGap(load)}. Narrow the range or the query, or raise the budget.`;
  }
  const cut =
    load.outlineState === 'cut' && phase === 'idle' ? ' Even those are too many, so the oldest are missing.' : '';
  return `${over} For ${describeGap(load)}, only status and error lines are loaded.${cut} Open a job to load its lines.`;
}

export function crowdedNotices(name: string, [first, ...others]: readonly number[]): Notice[] {
  if (first === undefined) {
    return [];
  }
  const when = `${new Date(first).toISOString()}${others.length > 0 ? ` and ${plural(others.length, 'other moment')}` : ''}`;
  const text = `Query ${name} has more lines in one millisecond than a page can hold, at ${when}. Some of them may be missing.`;
  return [{ severity: 'warning', code: 'crowded', text }];
}

/** Says what is missing from a query's lines, and why. */
export function loadNotices(load: QueryLoad, phase: Phase, budget: number): Notice[] {
  const { name } = load.reply.origin;
  const gap = gapText(load, phase, budget);
  const cut: Notice[] = gap ? [{ severity: 'warning', code: 'cut-off', text: `Query ${name} ${gap}` }] : [];
  return [...cut, ...crowdedNotices(name, load.crowded)];
}
