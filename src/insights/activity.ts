import { clamp } from '../base/text/number';
import { isPause, type Work } from '../base/work/slices';
import type { Span } from '../spans/model/span';

export interface Activity {
  /** Log lines and ready-made spans in each slice of the time. */
  readonly counts: Uint32Array;
  /** 1 where a failure ended. */
  readonly failures: Uint8Array;
}

/** What happened when, in and below the given roots. */
export function* activityOf(roots: readonly Span[], fromMs: number, toMs: number, slices: number): Work<Activity> {
  const counts = new Uint32Array(slices);
  const failures = new Uint8Array(slices);
  const sliceOf = (ms: number): number => clamp(Math.floor(((ms - fromMs) / (toMs - fromMs)) * slices), 0, slices - 1);
  const stack = [...roots];
  for (let span = stack.pop(), i = 0; span; span = stack.pop(), i++) {
    for (const line of span.source ? [span.source] : span.lines) {
      counts[sliceOf(line.ms)]++;
      // Lines that nothing links are each a failure of their own.
      failures[sliceOf(line.ms)] |= Number(span.role === 'untraced' && line.isError);
    }
    if (span.outcome === 'error' && span.role !== 'untraced') {
      failures[sliceOf(span.end.ms)] = 1;
    }
    for (const child of span.children) {
      stack.push(child);
    }
    if (isPause(i)) {
      yield;
    }
  }
  return { counts, failures };
}
