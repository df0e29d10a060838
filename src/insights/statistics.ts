import { isPause, type Work } from '../base/slices';
import { elapsedMs } from '../base/time';
import { peerOfSpan } from '../spans/describe';
import { durationMs, type Span } from '../spans/span';
import { spreadOf } from './numbers';

export type Grouping = 'function' | 'service' | 'peer';

export interface Statistic {
  readonly name: string;
  readonly count: number;
  readonly errors: number;
  readonly totalMs: number;
  readonly selfMs: number;
  readonly p50: number;
  readonly p95: number;
}

/** The part of a span's time that none of its children covers. Its own attempts are its own time. */
function selfTimeMs(span: Span): number {
  const length = durationMs(span);
  let covered = 0;
  let reached = 0;
  for (const child of span.children) {
    if (child.role !== 'attempt') {
      const to = Math.min(length, elapsedMs(span.start, child.end));
      covered += Math.max(0, to - Math.max(reached, elapsedMs(span.start, child.start)));
      reached = Math.max(reached, to);
    }
  }
  return length - covered;
}

const NAME_OF: Record<Grouping, (span: Span) => string> = {
  function: (span) => span.name,
  service: (span) => span.service,
  peer: peerOfSpan,
};

/** Over transactions and spans, the longest total first. One with no response yet counts, but has no time. */
export function* statistics(spans: readonly Span[], grouping: Grouping): Work<Statistic[]> {
  const groups = new Map<string, { count: number; errors: number; totalMs: number; selfMs: number; times: number[] }>();
  for (let i = 0; i < spans.length; i++) {
    const span = spans[i];
    const name = span.role === 'transaction' || span.role === 'span' ? NAME_OF[grouping](span) : '';
    if (name !== '') {
      const group = groups.get(name) ?? { count: 0, errors: 0, totalMs: 0, selfMs: 0, times: [] };
      groups.set(name, group);
      group.count++;
      group.errors += span.outcome === 'error' || span.outcome === 'forgiven' ? 1 : 0;
      if (!span.open) {
        group.totalMs += durationMs(span);
        group.selfMs += selfTimeMs(span);
        group.times.push(durationMs(span));
      }
    }
    if (isPause(i)) {
      yield;
    }
  }
  const rows = [...groups].map(([name, { times, ...sums }]) => {
    const { p50, p95 } = spreadOf(times);
    return { name, ...sums, p50, p95 };
  });
  return rows.sort((a, b) => b.totalMs - a.totalMs || b.count - a.count);
}
