import { plural } from '../../../base/text/notice';
import { forEachInSlices, type Work } from '../../../base/work/slices';
import { type Flame, type Frame, mergeFlame } from '../../../insights/flame';
import { ownTimes } from '../../../insights/ownTimes';
import { isMatch, type Matches } from '../../../rows/match';
import { isWhollyLoaded } from '../../../spans/judge/warnings';
import type { Span } from '../../../spans/model/span';
import { rootOf, runAbove } from '../../../spans/model/walk';
import { formatTime, shorten } from '../../common/format';
import type { Snapshot } from '../../state/data/snapshot';

/** A flame graph, and what it rests on. */
export interface Scoped {
  readonly flame: Flame;
  readonly own: readonly Frame[];
  readonly title: string;
  readonly isPartial: boolean;
  readonly caveats: readonly string[];
}

/** The job or trace that the span is, or is in. */
export const homeOf = (span: Span): Span => (span.run ? span : (runAbove(span) ?? rootOf(span)));

function* outermostMatches({ forest }: Snapshot, matches: Matches): Work<Span[]> {
  const inside = new Set<Span | undefined>();
  const tops: Span[] = [];
  yield* forEachInSlices(forest.spans, (span) => {
    if (inside.has(span.parent)) {
      inside.add(span);
    } else if (isMatch(matches, span)) {
      inside.add(span);
      tops.push(span);
    }
  });
  return tops;
}

function titleOfHome({ run, name, start }: Span, timeZone: string): string {
  return `${run ? 'Job' : 'Trace'} ${shorten(name, 60)}, started ${formatTime(start.ms, timeZone, 'MM-DD HH:mm:ss')}`;
}

function titleOfRows(rows: readonly Span[], areFiltered: boolean): string {
  const runs = rows.filter(({ run }) => run).length;
  const kinds = [runs > 0 && plural(runs, 'job'), rows.length > runs && plural(rows.length - runs, 'trace')];
  return areFiltered
    ? `${plural(rows.length, 'matching row')}, with all that is below`
    : kinds.filter(Boolean).join(' and ');
}

/** Of `home` as a whole, or else of the rows that the filters leave. */
export function* flameOf(
  snapshot: Snapshot,
  home: Span | undefined,
  matches: Matches | undefined,
  timeZone: string
): Work<Scoped> {
  const tops = home ? [home] : matches ? yield* outermostMatches(snapshot, matches) : snapshot.forest.roots;
  const flame = yield* mergeFlame(tops);
  const homes = new Set<Span>();
  yield* forEachInSlices(tops, (span) => homes.add(homeOf(span)));
  const runs = [...homes].filter(({ run }) => run);
  const partial = runs.filter((run) => !run.run?.hasStart || !isWhollyLoaded(run, snapshot.clock)).length;
  const unended = tops.filter(({ run }) => run && !run.endState).length;
  const lacksLines = !home?.run && !snapshot.loaded.isWhole;
  const some = (count: number): string => (home ? 'The job' : plural(count, 'job'));
  const undrawn = tops.reduce((sum, { counted = 0 }) => sum + counted, 0) - flame.root.errors;
  const caveats = [
    undrawn > 0 && `${plural(undrawn, 'error')} in unlinked lines ${undrawn > 1 ? 'are' : 'is'} not drawn.`,
    partial > 0 && `${some(partial)} ${partial > 1 ? 'are' : 'is'} only partly loaded.`,
    partial === 0 && lacksLines && 'Not all lines of the time range are loaded.',
    unended > 0 && `${some(unended)} ${unended > 1 ? 'have' : 'has'} no end: time counts up to the last line.`,
  ];
  return {
    flame,
    own: yield* ownTimes(flame),
    title: home ? titleOfHome(home, timeZone) : titleOfRows(flame.root.spans, matches !== undefined),
    isPartial: partial > 0 || lacksLines,
    caveats: caveats.filter((caveat) => caveat !== false),
  };
}
