import { plural } from '../../../base/text/notice';
import { forEachInSlices, type Work } from '../../../base/work/slices';
import { type Flame, type Frame, mergeFlame } from '../../../insights/flame';
import { ownTimes } from '../../../insights/ownTimes';
import { isMatch, type Matches } from '../../../rows/match';
import { isWhollyLoaded } from '../../../spans/judge/warnings';
import type { Span } from '../../../spans/model/span';
import { jobAbove, rootOf } from '../../../spans/model/walk';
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
export const homeOf = (span: Span): Span => (span.job ? span : (jobAbove(span) ?? rootOf(span)));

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

function titleOfHome({ job, name, start }: Span, timeZone: string): string {
  return `${job ? 'Job' : 'Trace'} ${shorten(name, 60)}, started ${formatTime(start.ms, timeZone, 'MM-DD HH:mm:ss')}`;
}

function titleOfRows(rows: readonly Span[], areFiltered: boolean): string {
  const jobs = rows.filter(({ job }) => job).length;
  const kinds = [jobs > 0 && plural(jobs, 'job'), rows.length > jobs && plural(rows.length - jobs, 'trace')];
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
  const jobs = [...homes].filter(({ job }) => job);
  const partial = jobs.filter((job) => !job.job?.hasStart || !isWhollyLoaded(job, snapshot.clock)).length;
  const unended = tops.filter(({ job }) => job && !job.ending).length;
  const lacksLines = !home?.job && !snapshot.loaded.isWhole;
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
