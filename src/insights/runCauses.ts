import type { Clock } from '../spans/judge/state';
import type { Span } from '../spans/model/span';
import { type Failure, failuresByCause } from './failures';
import { noveltyOf } from './history/novelty';

export interface RunCause {
  readonly cause: string;
  readonly failures: readonly Failure[];
  /** Absent where the job has no other run to tell by. */
  readonly status?: 'new' | 'known';
}

/** The causes of a run's failed items, the commonest first. */
export function causesOfRun(run: Span, clock: Clock): RunCause[] {
  const { newCauses, knownCauses } = noveltyOf(run, clock);
  const [added, known] = [newCauses, knownCauses].map((causes) => new Set(causes.flat().map(({ span }) => span)));
  return failuresByCause(run).map(([cause, failures]): RunCause => {
    const has = (spans: Set<Span>): boolean => failures.some(({ span }) => spans.has(span));
    return { cause, failures, status: has(added) ? 'new' : has(known) ? 'known' : undefined };
  });
}

export const newFirst = <T extends Pick<RunCause, 'status'>>(causes: readonly T[]): T[] =>
  [...causes].sort((a, b) => Number(b.status === 'new') - Number(a.status === 'new'));
