import { groupBy } from '../base/work/collections';
import { causeOfFailure } from '../insights/failures';
import { holesOf, outlierMs } from '../insights/items';
import { isFailedWork } from '../spans/judge/tally';
import { durationMs, hasRecovered, type Span } from '../spans/model/span';

/** Spans that one row stands for until it is opened: healthy items, failures of one cause, or loose traces of one kind. */
export interface Bundle {
  readonly kind: 'healthy' | 'cause' | 'traces';
  readonly members: readonly Span[];
  /** No other row lies between its members. */
  readonly isUnbroken?: boolean;
}

export type Entry = Span | Bundle;

export const isBundle = (entry: Entry): entry is Bundle => 'members' in entry;
export const spansOf = (entry: Entry): readonly Span[] => (isBundle(entry) ? entry.members : [entry]);

/** Fewer spans than this take about as much room as the row that would hide them. */
export const MIN_BUNDLE = 4;
/** Up to so many failures fit a screen one by one, and are best seen in their place among the other items. */
const MAX_LOOSE_FAILURES = 10;
/** Skips and warnings stay in sight while no more than this share of a job's rows have them. */
const RARE = 0.1;

interface Exceptions {
  /** Spans that were gone to. */
  readonly pinned: ReadonlySet<string>;
  /** Whether a job's row has a warning, which must not be folded away with the item that started it. */
  readonly hasWarnings: (run: Span) => boolean;
}

function stateTest(run: Span, { pinned, hasWarnings }: Exceptions): (child: Span) => boolean {
  const { children } = run;
  const isRemarked = (span: Span): boolean => span.outcome === 'skipped' || span.warnings > 0;
  const foldsRemarks = children.filter(isRemarked).length > RARE * children.length;
  const isUneventful = (span: Span): boolean =>
    span.failures === 0 &&
    !span.open &&
    (isRemarked(span) ? foldsRemarks && !hasRecovered(span) && !span.errorWarnings : span.outcome === 'ok');
  const isInDoubt = (span: Span): boolean => span.run !== undefined && hasWarnings(span);
  const [slowMs, holes] = [outlierMs(run), holesOf(run)];
  const newest = run.run?.endState ? undefined : children[children.length - 1];
  return (child) =>
    (child.role === 'item' || child.evidence.kind === 'key-without-item' || child.evidence.kind === 'recurs') &&
    isUneventful(child) &&
    durationMs(child) < slowMs &&
    !child.children.some(isInDoubt) &&
    child !== newest &&
    !holes.has(child) &&
    !(pinned.size > 0 && pinned.has(child.id));
}

/** In a flood of failures, a bundle for each common cause, the commonest first, and then the other spans. */
export function foldCauses(spans: readonly Span[]): { causes: Bundle[]; rest: readonly Span[] } {
  // An item that holds a job is told by that job's own rows.
  const failed = spans.filter((span) => isFailedWork(span) && !span.children.some((child) => child.run));
  const causes = [...groupBy(failed.length > MAX_LOOSE_FAILURES ? failed : [], causeOfFailure).values()]
    .filter((members) => members.length >= MIN_BUNDLE)
    .sort((a, b) => b.length - a.length);
  const folded = new Set(causes.flat());
  return {
    causes: causes.map((members) => ({ kind: 'cause', members })),
    rest: folded.size > 0 ? spans.filter((span) => !folded.has(span)) : spans,
  };
}

/** A job's children, with healthy neighbours folded. Where failures are folded too, all healthy items are one bundle. */
export function foldItems(run: Span, exceptions: Exceptions): Entry[] {
  const isHealthy = stateTest(run, exceptions);
  const { causes, rest } = foldCauses(run.children);
  if (causes.length > 0) {
    const healthy = rest.filter(isHealthy);
    return healthy.length < MIN_BUNDLE
      ? [...causes, ...rest]
      : [...causes, { kind: 'healthy', members: healthy }, ...rest.filter((child) => !isHealthy(child))];
  }
  const entries: Entry[] = [];
  let from = 0;
  for (let i = 0; i <= rest.length; i++) {
    if (i === rest.length || !isHealthy(rest[i])) {
      const members = rest.slice(from, i);
      const bundle: Bundle = { kind: 'healthy', members, isUnbroken: true };
      entries.push(...(members.length >= MIN_BUNDLE ? [bundle] : members), ...rest.slice(i, i + 1));
      from = i + 1;
    }
  }
  return entries;
}
