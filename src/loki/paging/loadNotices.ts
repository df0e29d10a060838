import { formatCount, type Notice, plural } from '../../base/text/notice';
import { isWhole } from '../coverage/coverage';
import { lengthOf } from '../coverage/windows';
import { Pager } from './pager';
import type { QueryLoad } from './queryLoad';

export type Phase = 'idle' | 'loading' | 'cancelled' | 'failed';

function describeGap({ reply: { window }, range: { missing } }: QueryLoad): string {
  const share = (100 * lengthOf(missing)) / lengthOf([window]);
  const [{ fromMs, toMs }] = missing;
  const end = missing.length > 1 ? '' : fromMs === window.fromMs ? 'oldest' : toMs === window.toMs ? 'newest' : '';
  if (share > 99) {
    return share === 100 ? 'all of the time range' : 'nearly all of the time range';
  }
  if (share < 1) {
    return `less than 1% of the time range${end && `, at its ${end === 'oldest' ? 'start' : 'end'}`}`;
  }
  return `${end && `the ${end} `}${Math.round(share)}% of the time range`;
}

function gapText(load: QueryLoad, phase: Phase, budget: number): string | undefined {
  const { source, limit, state, isShared } = load.reply;
  const counted =
    load.range.expected === undefined ? 'more lines' : `about ${formatCount(load.range.expected)} lines, more`;
  if (state === 'streaming' || state === 'failed') {
    return undefined;
  }
  if (load.range.missing.length === 0) {
    const isUnchecked = phase === 'cancelled' && !isWhole(load.coverage);
    return isUnchecked ? 'has not been checked for lines that reached Loki late.' : undefined;
  }
  if (!source) {
    const advice = isShared
      ? "Narrow the range, or ask the dashboard's owner to set Line limit in the query's options. Loki allows 5,000 by default."
      : 'Narrow the range or raise the line limit.';
    return `was cut at its limit of ${plural(limit, 'line')}, and more cannot be fetched here. Lines are missing for ${describeGap(load)}. ${advice}`;
  }
  if (phase === 'cancelled' || phase === 'failed') {
    return `is not loaded whole. Lines are missing for ${describeGap(load)}.`;
  }
  if (!load.isOverBudget) {
    return undefined;
  }
  const over = `has ${counted} than the budget of ${formatCount(budget)}.`;
  if (load.outline.state === 'none') {
    return `${over} Lines are missing for ${describeGap(load)}. Narrow the range or the query, or raise the budget.`;
  }
  const cut =
    load.outline.state === 'cut' && phase === 'idle' ? ' Even those are too many, so the oldest are missing.' : '';
  return `${over} For ${describeGap(load)}, only status and error lines are loaded.${cut} Open a job to load its lines.`;
}

export function crowdedNotices(name: string, pagers: readonly Pager[]): Notice[] {
  const [first, ...others] = pagers.flatMap((pager) => [...pager.crowded]);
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
  return [...cut, ...crowdedNotices(name, load.pagers)];
}
