import { excerpt, plural } from '../records/notice';
import { printable } from '../records/printable';
import { elapsedMs } from '../records/time';
import { errorTextOfSpan, formatDuration, peerOfSpan } from './describe';
import { isUncertain } from './explain';
import { type Clock, jobState } from './jobState';
import { durationMs, type Extent, type Forest, type Span } from './span';
import { descend } from './walk';

const BAR_WIDTH = 24;
const MAX_INDENT = 32;

function jobSummary(job: Span, clock: Clock): string {
  const items = job.children.filter((child) => child.role === 'item');
  const failed = items.filter((item) => item.outcome === 'error').length;
  const total = job.job?.total;
  return [
    jobState(job, clock),
    ...(job.job?.hasStart ? [] : ['began earlier']),
    total === undefined || total === items.length
      ? plural(items.length, 'item')
      : `${items.length} of ${plural(total, 'item')} seen`,
    ...(failed > 0 ? [`${failed} failed`] : []),
  ].join(', ');
}

/** A span in words, without its times. */
export function spanLabel(span: Span, clock: Clock): string {
  const peer = peerOfSpan(span);
  const error = errorTextOfSpan(span);
  const total = span.parent?.job?.total;
  let label = excerpt(span.name, 120);
  label += span.service !== span.parent?.service && span.role !== 'trace' ? ` [${span.service}]` : '';
  label += span.role === 'item' && span.position !== undefined ? ` (${span.position}${total ? `/${total}` : ''})` : '';
  label += peer ? ` → ${peer}` : '';
  label += span.job ? ` ${jobSummary(span, clock)}` : '';
  label += span.role === 'untraced' ? ` ${plural(span.lines.length, 'line')}` : '';
  label += span.open && span.role !== 'trace' ? ' … no response' : '';
  label += span.outcome === 'retried' ? ' ↻ retried' : '';
  label += error && !span.job ? ` ✕ ${excerpt(error, 120)}` : '';
  label += span.skewMs ? ` (starts ${formatDuration(span.skewMs)} before its parent)` : '';
  return printable(label);
}

function bar(span: Span, scale: Extent): string {
  const cell = (ms: number): number => (durationMs(scale) > 0 ? (ms / durationMs(scale)) * BAR_WIDTH : 0);
  const from = Math.min(BAR_WIDTH - 1, Math.floor(cell(elapsedMs(scale.start, span.start))));
  const to = Math.min(BAR_WIDTH, Math.max(from + 1, Math.round(cell(elapsedMs(scale.start, span.end)))));
  return (' '.repeat(from) + '━'.repeat(to - from)).padEnd(BAR_WIDTH, span.open ? '╍' : ' ');
}

/** A waterfall for a terminal, a line at a time. Each root has its own time scale. */
export function* textTree(forest: Forest, clock: Clock): Generator<string> {
  for (const root of forest.roots) {
    if (root !== forest.roots[0]) {
      yield '';
    }
    yield new Date(root.start.ms).toISOString();
    for (const { span, depth } of descend([root])) {
      const indent = depth > MAX_INDENT ? `${'  '.repeat(MAX_INDENT)}+${depth - MAX_INDENT} ` : '  '.repeat(depth);
      const doubt = isUncertain(span) ? ' (uncertain link)' : '';
      const length = formatDuration(durationMs(span)).padStart(11);
      yield `${bar(span, root.reach ?? root)}${length}  ${indent}${spanLabel(span, clock)}${doubt}`;
    }
  }
}
