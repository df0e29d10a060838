import { remembering } from '../base/remember';
import { concernsOf } from '../spans/concerns';
import { type Clock, jobState } from '../spans/jobState';
import type { Span } from '../spans/span';

/** How a root stands, the most urgent first. Links carry these names. The last two are for roots that are no jobs. */
export const HEALTHS = [
  'stuck',
  'failed',
  'with-failures',
  'in-doubt',
  'running',
  'cut-off',
  'fine',
  'failed-trace',
  'trace',
] as const;
export type Health = (typeof HEALTHS)[number];

export const isHealth = (word: string): word is Health => (HEALTHS as readonly string[]).includes(word);

/** What the lines show or the job reports, whichever is more. */
export const failuresIn = (span: Span): number => Math.max(span.failures, span.job?.reportedFailed ?? 0);

function judge(root: Span, clock: Clock): Health {
  switch (jobState(root, clock)) {
    case 'stalled':
    case 'unfinished':
      return 'stuck';
    case 'failed':
      return 'failed';
    case 'running':
      return 'running';
    case 'cut off':
      return 'cut-off';
    case 'completed':
      return failuresIn(root) > 0 ? 'with-failures' : concernsOf(root, clock).length > 0 ? 'in-doubt' : 'fine';
  }
}

const judgeAt = remembering((clock: Clock) => remembering((root: Span) => judge(root, clock)));

export function healthOf(root: Span, clock: Clock): Health {
  return root.job ? judgeAt(clock)(root) : root.failures > 0 ? 'failed-trace' : 'trace';
}

/** Lower is more urgent. Failures in a run that has not ended can still be acted on, so it goes before finished ones. */
export function urgencyOf(root: Span, clock: Clock): number {
  const health = healthOf(root, clock);
  const isFailing = (health === 'running' || health === 'cut-off') && failuresIn(root) > 0;
  return isFailing ? HEALTHS.indexOf('with-failures') - 0.5 : HEALTHS.indexOf(health);
}

export const needsAttention = (root: Span, clock: Clock): boolean =>
  urgencyOf(root, clock) < HEALTHS.indexOf('running');

/** The roots of each health that there is, the most urgent first. */
export function countHealth(roots: readonly Span[], clock: Clock): Array<[Health, number]> {
  const counts = new Map<Health, number>(HEALTHS.map((health) => [health, 0]));
  for (const root of roots) {
    const health = healthOf(root, clock);
    counts.set(health, (counts.get(health) ?? 0) + 1);
  }
  return [...counts].filter(([, count]) => count > 0);
}
