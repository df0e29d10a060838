import { excerpt, formatCount } from '../../../base/text/notice';
import { hasNewFailures, noveltyOf } from '../../../insights/history/novelty';
import type { Lane } from '../../../insights/lanes';
import {
  countStates,
  STATE_GROUPS,
  type StateFilter,
  type StateGroup,
  stateGroupOf,
} from '../../../insights/stateGroups';
import { GROUP_LOOKS, type StateWord } from '../../common/stateLooks';
import type { Snapshot } from '../../state/data/snapshot';

/** One of the figures that head the panel. */
export interface Count {
  /** Missed runs have no rows to filter by. */
  readonly filter?: StateFilter;
  readonly count: string;
  readonly label: string;
  readonly word: StateWord;
}

function labelOf(stateGroup: StateGroup, count: number, { forest, clock }: Snapshot): string {
  const areTasks =
    stateGroup === 'failed-trace' &&
    forest.roots.every((root) => root.isTask || stateGroupOf(root, clock) !== stateGroup);
  const label = areTasks ? 'failed tasks' : GROUP_LOOKS[stateGroup].label;
  return label.replace(/(?<=trace|task|error)s$/, count === 1 ? '' : 's');
}

/** It names the job, if there is one that has not started since. */
function missedCount(lanes: readonly Lane[]): Count[] {
  const count = lanes.reduce((sum, { schedule }) => sum + (schedule?.missed.length ?? 0), 0);
  const [only, other] = lanes.filter(({ schedule }) => schedule?.missed.length);
  const name = !other && only?.schedule?.overdueSinceMs ? `: ${excerpt(only.name, 24)}` : '';
  return count > 0 ? [{ count: formatCount(count), label: `missed${name}`, word: 'missed' }] : [];
}

/** Only where there are known failures to tell them from. */
function newCount({ forest: { roots }, clock }: Snapshot, isChosen: boolean): Count[] {
  const count = roots.filter((root) => hasNewFailures(root, clock)).length;
  const isShown = isChosen || (count > 0 && roots.some((root) => noveltyOf(root, clock).knownCauses.length > 0));
  return isShown
    ? [{ filter: 'new', count: formatCount(count), label: 'with new failures', word: 'with failures' }]
    : [];
}

/** A count that is chosen stays, at zero too, so that it can be let go of. */
export function countsOf(snapshot: Snapshot, lanes: readonly Lane[], chosen: readonly StateFilter[]): Count[] {
  const found = new Map(countStates(snapshot.forest.roots, snapshot.clock));
  return STATE_GROUPS.flatMap((filter): Count[] => {
    const count = found.get(filter) ?? 0;
    const isShown = (count > 0 && filter !== 'trace') || chosen.includes(filter);
    const { word } = GROUP_LOOKS[filter];
    return [
      ...(isShown ? [{ filter, count: formatCount(count), label: labelOf(filter, count, snapshot), word }] : []),
      ...(filter === 'failed' ? [...missedCount(lanes), ...newCount(snapshot, chosen.includes('new'))] : []),
    ];
  });
}
