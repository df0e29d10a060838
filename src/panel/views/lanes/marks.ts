import { clamp } from '../../../base/text/number';
import { groupBy } from '../../../base/work/collections';
import type { Lane } from '../../../insights/lanes';
import { urgencyOf } from '../../../insights/stateGroups';
import { lengthOf } from '../../../rows/arrange';
import { type Scale, shareOf } from '../../../rows/timeScale';
import type { Clock } from '../../../spans/judge/state';
import type { Span } from '../../../spans/model/span';

/** A run, or a time at which one was due, in a lane's pixels. */
export interface Mark {
  readonly ms: number;
  /** Absent where the run is missed. */
  readonly run?: Span;
  readonly left: number;
  readonly width: number;
  /** It has an icon, and lies above the others. */
  readonly standsOut: boolean;
  /** How many more it stands for, for lack of room. */
  readonly others: number;
}

/** The least that can be clicked, and the least that holds an icon. */
const MARK_PX = { plain: 6, outstanding: 14 };

/** What is due and has not begun ranks with failed runs. */
const MISSED_URGENCY = 1.1;

/** Marks never cover each other's start: those that would are one, and the most urgent and newest speaks for them. */
export function marksOf(
  lane: Lane,
  scale: Scale,
  trackPx: number,
  clock: Clock,
  isPlain: (run: Span) => boolean
): Mark[] {
  const xOf = (ms: number): number => clamp(shareOf(scale, ms) * trackPx, 0, trackPx);
  const all = [
    ...lane.runs.map((run) => ({ ms: run.start.ms, run, urgency: urgencyOf(run, clock), standsOut: !isPlain(run) })),
    ...(lane.schedule?.missed ?? []).map((ms) => ({ ms, run: undefined, urgency: MISSED_URGENCY, standsOut: true })),
  ].sort((a, b) => a.ms - b.ms);
  const layers = [...groupBy(all, ({ standsOut }) => standsOut)];
  const marks = layers.flatMap(([standsOut, layer]) => {
    const least = standsOut ? MARK_PX.outstanding : MARK_PX.plain;
    const clusters: Array<{ left: number; members: typeof all }> = [];
    // Where most marks touch, they go on a grid. Merged as they come, a steady job would look irregular.
    const cell =
      !standsOut &&
      layer.filter(({ ms }, i) => i > 0 && xOf(ms) - xOf(layer[i - 1].ms) <= least + 1).length > layer.length / 3
        ? least + 2
        : 0;
    for (const each of layer) {
      const x = Math.min(trackPx - least, xOf(each.ms));
      const left = cell ? x - (x % cell) : x;
      const last = clusters.at(-1);
      if (last && left <= last.left + least) {
        last.members.push(each);
      } else {
        clusters.push({ left, members: [each] });
      }
    }
    return clusters.map(({ left, members }): Mark => {
      const { ms, run } = members.reduce((best, each) => (each.urgency <= best.urgency ? each : best));
      const width = Math.max(least, run ? xOf(ms + lengthOf(run, clock)) - xOf(ms) : 0);
      return { ms, run, left, width, standsOut, others: members.length - 1 };
    });
  });
  return marks.sort((a, b) => a.left - b.left);
}
