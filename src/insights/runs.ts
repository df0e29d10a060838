import { addTo } from '../base/collections';
import { perSpan } from '../spans/perSpan';
import { durationMs, type Forest, type Span } from '../spans/span';
import { subtree } from '../spans/walk';
import { spreadOf } from './numbers';

/** The runs of the same job that started before this one, newest first. */
export function earlierRuns(forest: Forest, job: Span): Span[] {
  const before = forest.jobs.slice(0, forest.jobs.indexOf(job));
  return before.filter((other) => other.name === job.name && other.service === job.service).reverse();
}

const medianByFunction = perSpan((job: Span): Map<string, number> => {
  const times = new Map<string, number[]>();
  for (const span of subtree(job)) {
    if (span.role === 'transaction' && !span.open) {
      addTo(times, span.name, durationMs(span));
    }
  }
  return new Map([...times].map(([name, values]) => [name, spreadOf(values).p50]));
});

export interface Slowdown {
  readonly name: string;
  readonly beforeMs: number;
  readonly nowMs: number;
}

/** The function whose median time grew most since an earlier run, if by a fifth and 2 ms or more. */
export function slowerFunction(job: Span, earlier: Span): Slowdown | undefined {
  const before = medianByFunction(earlier);
  return [...medianByFunction(job)]
    .map(([name, nowMs]) => ({ name, nowMs, beforeMs: before.get(name) ?? NaN }))
    .filter(({ nowMs, beforeMs }) => nowMs >= 1.2 * beforeMs && nowMs - beforeMs >= 2)
    .sort((a, b) => b.nowMs - b.beforeMs - (a.nowMs - a.beforeMs))[0];
}
