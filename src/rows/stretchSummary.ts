import { spreadOf } from '../insights/numbers';
import { perSpan } from '../spans/perSpan';
import { formatCount, plural } from '../records/notice';
import { formatDuration } from '../spans/describe';
import { durationMs, type Extent, type Span, stretch as widen } from '../spans/span';

export interface StretchSummary extends Extent {
  /** "items 18–240, all fine, p95 14 ms" */
  readonly label: string;
}

export const summarizeStretch = perSpan((members: readonly Span[]): StretchSummary => {
  const extent = { start: members[0].start, end: members[0].end };
  let [lowest, highest, items] = [Infinity, 0, 0];
  for (const member of members) {
    widen(extent, member);
    if (member.role === 'item') {
      items++;
      lowest = Math.min(lowest, member.position ?? Infinity);
      highest = Math.max(highest, member.position ?? 0);
    }
  }
  const calls = members.length - items;
  // Parallel workers and sparse progress leave holes in the counters, and a range would claim what is not here.
  const isRange = calls === 0 && highest - lowest + 1 === items;
  const counts = [...(items > 0 ? [plural(items, 'item')] : []), ...(calls > 0 ? [plural(calls, 'call')] : [])];
  const what = isRange ? `items ${formatCount(lowest)}–${formatCount(highest)}` : counts.join(' and ');
  const { p95 } = spreadOf(members.map(durationMs));
  const skipped = members.filter(({ outcome }) => outcome === 'skipped').length;
  const warnings = members.reduce((sum, member) => sum + member.warnings, 0);
  const remarks = [
    skipped > 0 && `${formatCount(skipped)} skipped`,
    warnings > 0 && plural(warnings, 'warning'),
  ].filter(Boolean);
  const how = remarks.length > 0 ? `none failed, ${remarks.join(', ')}` : 'all fine';
  return { ...extent, label: `${what}, ${how}${p95 > 0 ? `, p95 ${formatDuration(p95)}` : ''}` };
});
