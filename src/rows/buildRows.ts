import { holesOf, outlierMs } from '../insights/items';
import { isPause, type Work } from '../records/slices';
import { durationMs, type Span } from '../spans/span';
import { type Folds, stretchId } from './folds';
import type { Matches } from './match';

export interface Row {
  readonly id: string;
  /** For a stretch, its first member. */
  readonly span: Span;
  /** Healthy neighbours that this one row stands for. */
  readonly stretch: readonly Span[] | undefined;
  readonly root: Span;
  readonly depth: number;
  /** Undefined where there is nothing to open. */
  readonly isOpen: boolean | undefined;
  /** Place among its siblings, from 1, and their number. */
  readonly nth: number;
  readonly of: number;
}

export interface RowSettings {
  readonly folds: Folds;
  readonly matches?: Matches;
  readonly foldHealthy: boolean;
  /** Whether opening this job would load more of it. Such a job never opens by itself. */
  readonly hasMore?: (job: Span) => boolean;
  /** Whether the job's row has a warning, which must not be folded away with the item that started it. */
  readonly hasConcerns?: (job: Span) => boolean;
  /** Whether the job stalled or never ended. It opens down to where it stopped. */
  readonly isStuck?: (job: Span) => boolean;
}

const MIN_ITEMS_TO_FOLD = 25;
const MIN_STRETCH = 4;

type Entry = Span | Span[];

/** Jobs first, since a service's stray lines would bury them. Within each kind, the newest first. */
export function displayOrder(roots: readonly Span[]): Span[] {
  const rank = (root: Span): number => (root.job ? 0 : root.role === 'untraced' ? 2 : 1);
  const newestFirst = [...roots].reverse();
  return [0, 1, 2].flatMap((wanted) => newestFirst.filter((root) => rank(root) === wanted));
}

/** Skips and warnings stay in sight while no more than this share of a job's rows have them. */
const RARE = 0.1;

function foldStretches(job: Span, { folds: { pinned }, hasConcerns }: RowSettings): Entry[] {
  const { children } = job;
  const isRemarked = (span: Span): boolean => span.outcome === 'skipped' || span.warnings > 0;
  const foldsRemarks = children.filter(isRemarked).length > RARE * children.length;
  const isUneventful = (span: Span): boolean =>
    span.failures === 0 &&
    !span.open &&
    (isRemarked(span) ? foldsRemarks && span.outcome !== 'retried' : span.outcome === 'ok');
  const isInDoubt = (span: Span): boolean => span.job !== undefined && (hasConcerns?.(span) ?? false);
  const slowMs = outlierMs(job);
  const holes = holesOf(job);
  const newest = job.job?.ending ? undefined : children[children.length - 1];
  const entries: Entry[] = [];
  let from = 0;
  for (let i = 0; i <= children.length; i++) {
    const child = children[i];
    const isWork =
      child &&
      (child.role === 'item' || child.evidence.kind === 'key-without-item' || child.evidence.kind === 'recurs');
    const isHealthy = isWork && isUneventful(child) && durationMs(child) < slowMs && !child.children.some(isInDoubt);
    if (!isHealthy || child === newest || holes.has(child) || (pinned.size > 0 && pinned.has(child.id))) {
      const stretch = children.slice(from, i);
      entries.push(...(stretch.length >= MIN_STRETCH ? [stretch] : stretch), ...(child ? [child] : []));
      from = i + 1;
    }
  }
  return entries;
}

function childEntries(span: Span, settings: RowSettings): readonly Entry[] {
  const { folds, matches, foldHealthy } = settings;
  const standing = matches?.standing.get(span);
  if (standing === 'match' || standing === 'ancestor') {
    const kept = span.children.filter((child) => matches?.standing.has(child));
    // A match with no matches below it can still be opened to see what it holds.
    if (kept.length > 0) {
      return kept;
    }
  }
  const isLong = span.job && Math.max(span.children.length, span.job.total ?? 0) >= MIN_ITEMS_TO_FOLD;
  return isLong && foldHealthy && folds.base !== 'open' ? foldStretches(span, settings) : span.children;
}

function opensByItself(span: Span, { folds, matches, hasMore, isStuck }: RowSettings): boolean {
  const standing = matches?.standing.get(span);
  if (matches && standing !== 'whole') {
    return folds.base !== 'closed' && span.children.some((child) => matches.standing.has(child));
  }
  if (folds.base === 'closed' || (span.job && hasMore?.(span))) {
    return false;
  }
  // Within an open trace, everything shows. Jobs, items and the roots of traces are opened one by one.
  const isInsideTrace = span.parent !== undefined && span.role !== 'item' && !span.job;
  const holdsLiveJob = span.parent !== undefined && [span, ...span.children].some(({ job }) => job && !job.ending);
  const isWhereStuck =
    isStuck?.(span) ||
    (span.role === 'item' && span.children.some((child) => child.open) && span.parent && isStuck?.(span.parent));
  return (
    folds.base === 'open' ||
    isWhereStuck ||
    isInsideTrace ||
    holdsLiveJob ||
    span.children.some((child) => child.failures > 0)
  );
}

interface Level {
  readonly entries: readonly Entry[];
  next: number;
}

/** The visible rows, top to bottom. */
export function* buildRows(roots: readonly Span[], settings: RowSettings): Work<Row[]> {
  const { folds, matches, hasMore } = settings;
  const rows: Row[] = [];
  const levels: Level[] = [
    { entries: displayOrder(matches ? roots.filter((root) => matches.standing.has(root)) : roots), next: 0 },
  ];
  let root = roots[0];
  while (levels.length > 0) {
    const depth = levels.length - 1;
    const level = levels[depth];
    const entry = level.entries[level.next++];
    if (entry === undefined) {
      levels.pop();
      continue;
    }
    const stretch = Array.isArray(entry) ? entry : undefined;
    const span = Array.isArray(entry) ? entry[0] : entry;
    root = depth === 0 ? span : root;
    let isOpen: boolean | undefined;
    if (stretch) {
      isOpen = folds.stretches.size > 0 && stretch.some((member) => folds.stretches.has(member.id));
    } else if (span.children.length > 0 || (span.job && hasMore?.(span))) {
      isOpen = folds.toggled.get(span.id) ?? opensByItself(span, settings);
    }
    rows.push({
      id: stretch ? stretchId(span) : span.id,
      span,
      stretch,
      root,
      depth,
      isOpen,
      nth: level.next,
      of: level.entries.length,
    });
    if (isOpen) {
      levels.push({ entries: stretch ?? childEntries(span, settings), next: 0 });
    }
    if (isPause(rows.length) || (isOpen && span.job)) {
      yield;
    }
  }
  return rows;
}
