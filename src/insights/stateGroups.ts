import { remembering } from '../base/work/remember';
import { type Clock, jobState } from '../spans/judge/state';
import { concernsOf } from '../spans/judge/warnings';
import type { Span } from '../spans/model/span';

/** How a root stands, the most urgent first. Links carry these names. The last three are for roots that are no runs. */
export const HEALTHS = [
  'stuck',
  'failed',
  'with-failures',
  'in-doubt',
  'running',
  'cut-off',
  'fine',
  'failed-trace',
  'unlinked-errors',
  'trace',
] as const;
export type Health = (typeof HEALTHS)[number];

export const isHealth = (word: string): word is Health => (HEALTHS as readonly string[]).includes(word);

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
      return root.failures > 0 ? 'with-failures' : concernsOf(root, clock).length > 0 ? 'in-doubt' : 'fine';
  }
}

const judgeAt = remembering((clock: Clock) => remembering((root: Span) => judge(root, clock)));

export function healthOf(root: Span, clock: Clock): Health {
  if (root.job || (root.isTask && (root.open || root.failures === 0))) {
    const health = judgeAt(clock)(root);
    // Many a task logs neither a start nor an end.
    return health === 'cut-off' && root.isTask && !root.open ? 'trace' : health;
  }
  return root.failures === 0 ? 'trace' : root.role === 'untraced' ? 'unlinked-errors' : 'failed-trace';
}

/** Lower is more urgent. Failures in a run that has not ended can still be acted on, so it goes before finished ones. */
export function urgencyOf(root: Span, clock: Clock): number {
  const health = healthOf(root, clock);
  const isFailing = (health === 'running' || health === 'cut-off') && root.failures > 0;
  return isFailing ? HEALTHS.indexOf('with-failures') - 0.5 : HEALTHS.indexOf(health);
}

export const needsAttention = (root: Span, clock: Clock): boolean =>
  urgencyOf(root, clock) < HEALTHS.indexOf('running');

/** How many roots have each health, the most urgent first. Unlinked errors are counted by their lines. */
export function countHealth(roots: readonly Span[], clock: Clock): Array<[Health, number]> {
  const counts = new Map<Health, number>(HEALTHS.map((health) => [health, 0]));
  for (const root of roots) {
    const health = healthOf(root, clock);
    counts.set(health, (counts.get(health) ?? 0) + (health === 'unlinked-errors' ? root.failures : 1));
  }
  return [...counts].filter(([, count]) => count > 0);
}
