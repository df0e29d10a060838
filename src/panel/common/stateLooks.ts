import type { IconName } from '@grafana/data';
import { type StateGroup, stateGroupOf } from '../../insights/stateGroups';
import { type Clock, stateOf } from '../../spans/judge/state';
import type { Span } from '../../spans/model/span';

export type Tone = 'success' | 'error' | 'info' | 'warning' | 'secondary';

interface Look {
  readonly label: string;
  readonly icon: IconName;
  readonly tone: Tone;
}

/** Each has its own icon, so that colour is never the only signal. */
export const GROUP_LOOKS: Record<StateGroup, Look> = {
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
export function labelAmong(roots: readonly Span[], stateGroup: StateGroup, clock: Clock): string {
  const stuck = stateGroup === 'stuck' ? roots.filter((root) => stateGroupOf(root, clock) === stateGroup) : [];
  return [...new Set(stuck.map((run) => stateOf(run, clock)))].sort().join(' or ') || GROUP_LOOKS[stateGroup].label;
}
