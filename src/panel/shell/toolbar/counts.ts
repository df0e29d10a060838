import type { IconName } from '@grafana/data';
import { excerpt, formatCount } from '../../../base/text/notice';
import type { Lane } from '../../../insights/lanes';
import { countHealth, type Health, healthOf, HEALTHS } from '../../../insights/stateGroups';
import { labelAmong } from '../../common/stateLooks';
import type { Snapshot } from '../../state/data/snapshot';

/** One of the figures that head the panel. Missed and overdue runs have no rows to filter by, and so no health. */
export interface Count {
  readonly health?: Health;
  readonly count: string;
  readonly label: string;
  /** For one with no health. */
  readonly icon?: IconName;
}

function labelOf(health: Health, count: number, { forest, clock }: Snapshot): string {
  const label = labelAmong(forest.roots, health, clock);
  const areTasks =
    health === 'failed-trace' && forest.roots.every((root) => root.isTask || healthOf(root, clock) !== health);
  return (areTasks ? 'failed tasks' : label).replace(/(?<=trace|task|error)s$/, count === 1 ? '' : 's');
}

/** A health that is chosen stays, at zero too, so that it can be let go of. */
export function countsOf(snapshot: Snapshot, lanes: readonly Lane[], chosen: readonly Health[]): Count[] {
  const found = new Map(countHealth(snapshot.forest.roots, snapshot.clock));
  const overdue = lanes.filter(({ schedule }) => schedule?.overdueSinceMs !== undefined);
  const missed = lanes.flatMap(
    ({ schedule }) => schedule?.missed.filter((ms) => ms < (schedule.overdueSinceMs ?? Infinity)) ?? []
  ).length;
  const name = overdue.length === 1 ? `: ${excerpt(overdue[0].name, 24)}` : '';
  return HEALTHS.flatMap((health): Count[] => {
    const count = found.get(health) ?? 0;
    const isShown = (count > 0 && health !== 'trace') || chosen.includes(health);
    return [
      ...(isShown ? [{ health, count: formatCount(count), label: labelOf(health, count, snapshot) }] : []),
      ...(health === 'stuck' && overdue.length > 0
        ? [{ count: formatCount(overdue.length), label: `overdue${name}`, icon: 'bell-slash' as const }]
        : []),
      ...(health === 'failed' && missed > 0
        ? [{ count: formatCount(missed), label: 'missed', icon: 'calendar-slash' as const }]
        : []),
    ];
  });
}
