import { failuresIn } from '../insights/health';
import { concernsOf } from '../spans/concerns';
import { type Clock, jobState } from '../spans/jobState';
import type { Forest, Span } from '../spans/span';

/** What `--fail-on` can name. */
export const GATES = ['failed', 'stalled', 'unfinished', 'running', 'failures', 'warnings'] as const;
export type Gate = (typeof GATES)[number];

/** The roots and runs that meet a gate. `stalled` takes in every run that stopped with no end. */
export function spansMeeting(gate: Gate, { jobs, roots }: Forest, clock: Clock): Span[] {
  if (gate === 'failures') {
    return [...new Set([...roots, ...jobs])].filter((span) => failuresIn(span) > 0);
  }
  const states = gate === 'stalled' ? ['stalled', 'unfinished'] : [gate];
  return jobs.filter((job) =>
    gate === 'warnings' ? concernsOf(job, clock).length > 0 : states.includes(jobState(job, clock))
  );
}
