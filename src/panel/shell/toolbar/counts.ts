import type { IconName } from '@grafana/data';
import { excerpt, formatCount } from '../../../base/text/notice';
import type { Lane } from '../../../insights/lanes';
import { countStates, STATE_GROUPS, type StateGroup, stateGroupOf } from '../../../insights/stateGroups';
import { labelAmong } from '../../common/stateLooks';
import type { Snapshot } from '../../state/data/snapshot';

/** One of the figures that head the panel. Missed and overdue runs have no rows to filter by, and so no state group. */
export interface Count {
  readonly stateGroup?: StateGroup;
  readonly count: string;
  readonly label: string;
  /** For one with no state group. */
  readonly icon?: IconName;
}

function labelOf(stateGroup: StateGroup, count: number, { forest, clock }: Snapshot): string {
  const label = labelAmong(forest.roots, stateGroup, clock);
  const areTasks =
    stateGroup === 'failed-trace' &&
    forest.roots.every((root) => root.isTask || stateGroupOf(root, clock) !== stateGroup);
  return (areTasks ? 'failed tasks' : label).replace(/(?<=trace|task|error)s$/, count === 1 ? '' : 's');
}

/** A state group that is chosen stays, at zero too, so that it can be let go of. */
export function countsOf(snapshot: Snapshot, lanes: readonly Lane[], chosen: readonly StateGroup[]): Count[] {
  const found = new Map(countStates(snapshot.forest.roots, snapshot.clock));
  const overdue = lanes.filter(({ schedule }) => schedule?.overdueSinceMs !== undefined);
  const missed = lanes.flatMap(
    ({ schedule }) => schedule?.missed.filter((ms) => ms < (schedule.overdueSinceMs ?? Infinity)) ?? []
  ).length;
  const name = overdue.length === 1 ? `: ${excerpt(overdue[0].name, 24)}` : '';
  return STATE_GROUPS.flatMap((stateGroup): Count[] => {
    const count = found.get(stateGroup) ?? 0;
    const isShown = (count > 0 && stateGroup !== 'trace') || chosen.includes(stateGroup);
    return [
      ...(isShown ? [{ stateGroup, count: formatCount(count), label: labelOf(stateGroup, count, snapshot) }] : []),
      ...(stateGroup === 'stuck' && overdue.length > 0
        ? [{ count: formatCount(overdue.length), label: `overdue${name}`, icon: 'bell-slash' as const }]
        : []),
      ...(stateGroup === 'failed' && missed > 0
        ? [{ count: formatCount(missed), label: 'missed', icon: 'calendar-slash' as const }]
        : []),
    ];
  });
}
