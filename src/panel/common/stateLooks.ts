import type { IconName } from '@grafana/data';
import { type Health, healthOf } from '../../insights/stateGroups';
import { type Clock, jobState } from '../../spans/judge/state';
import type { Span } from '../../spans/model/span';

export type Tone = 'success' | 'error' | 'info' | 'warning' | 'secondary';

interface Look {
  readonly label: string;
  readonly icon: IconName;
  readonly tone: Tone;
}

/** Each has its own icon, so that colour is never the only signal. */
export const HEALTH_LOOKS: Record<Health, Look> = {
  stuck: { label: 'stalled or unfinished', icon: 'hourglass', tone: 'warning' },
  failed: { label: 'failed', icon: 'times-circle', tone: 'error' },
  'with-failures': { label: 'with failures', icon: 'exclamation-circle', tone: 'warning' },
  'in-doubt': { label: 'with warnings', icon: 'exclamation-triangle', tone: 'warning' },
  running: { label: 'running', icon: 'play', tone: 'info' },
  'cut-off': { label: 'cut off', icon: 'question-circle', tone: 'secondary' },
  fine: { label: 'fine', icon: 'check-circle', tone: 'success' },
  'failed-trace': { label: 'failed traces', icon: 'bug', tone: 'error' },
  'unlinked-errors': { label: 'unlinked errors', icon: 'file-alt', tone: 'error' },
  trace: { label: 'other traces', icon: 'list-ul', tone: 'secondary' },
};

/** As in `HEALTH_LOOKS`, but "stalled" or "unfinished" alone where all that are stuck among the roots are so. */
export function labelAmong(roots: readonly Span[], health: Health, clock: Clock): string {
  const stuck = health === 'stuck' ? roots.filter((root) => healthOf(root, clock) === health) : [];
  return [...new Set(stuck.map((job) => jobState(job, clock)))].sort().join(' or ') || HEALTH_LOOKS[health].label;
}
