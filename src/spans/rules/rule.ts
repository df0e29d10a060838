import { isPause, type Work } from '../../base/slices';
import { type Evidence, ROOT } from '../evidence';
import type { Calls } from '../jobs/calls/findCalls';
import type { OpenRuns } from '../jobs/runs/openRuns';
import type { LinkedRun, Progress, Run } from '../jobs/runs/run';
import { place, type Span } from '../span';

/** What a rule may see. Linking goes through these in order, and each widens the view. */
export interface Views {
  /** One progress line, the item that it would make, the runs of its process, and those open in its function. */
  line: { readonly progress: Progress; readonly item: Span; readonly runs: OpenRuns; readonly open: readonly Run[] };
  /** The runs of one process, with their items, in order of start. */
  runs: readonly Run[];
  /** Those at one depth of nesting, the innermost first, each with the calls in its time that are still free. */
  calls: { readonly runs: ReadonlyMap<Run, readonly Span[]>; readonly all: Calls; readonly everyRun: readonly Run[] };
  /** The runs of all processes, and the calls that their own process has not placed. */
  processes: { readonly runs: readonly LinkedRun[]; readonly free: readonly Span[] };
  /** The spans with one trace id, of any service and format, in order of start. */
  trace: {
    readonly spans: readonly Span[];
    /** The jobs that have this trace id as a whole, and the items whose progress lines have it. */
    readonly jobs: readonly Span[];
    readonly items: readonly Span[];
    /** Whether two functions have been seen to overlap with neither enclosing the other. */
    readonly runSideBySide: (a: Span, b: Span) => boolean;
  };
}

export interface Proposal {
  readonly span: Span;
  readonly parent: Span;
  /** Which also says how sure the link is. */
  readonly evidence: Evidence;
}

/** A rule that has long to go may also yield nothing, which lets its caller pause. */
export type Proposals = Iterable<Proposal | void>;

export interface Rule<S extends keyof Views> {
  /** As docs/linking.md calls it. */
  readonly name: string;
  readonly sees: S;
  /** The kinds of its evidence for which a second proposal is a tie. */
  readonly finds: ReadonlyArray<Evidence['kind']>;
  readonly propose: (view: Views[S]) => S extends 'line' ? readonly Proposal[] : Proposals;
  /** Places the spans for which it proposed several items or jobs. Without this, they stay where they were. */
  readonly breakTies?: (ties: ReadonlyMap<Span, readonly Proposal[]>, view: Views[S]) => void;
}

export const NO_PROPOSAL: readonly Proposal[] = [];

/**
 * Carries out what a rule proposes, and returns how many proposals that was. An item goes before a job, and two
 * readings that fit equally make no link.
 */
export function* applyRule<S extends keyof Views>(rule: Rule<S>, view: Views[S]): Work<number> {
  const ties = new Map<Span, Proposal[]>();
  let count = 0;
  for (const proposal of rule.propose(view) as Proposals) {
    if (!proposal || isPause(count++)) {
      yield;
    }
    if (!proposal) {
      continue;
    }
    const { span, parent, evidence } = proposal;
    if (span.parent && span.parent !== parent && rule.finds.includes(span.evidence.kind)) {
      const earlier = ties.get(span) ?? [{ span, parent: span.parent, evidence: span.evidence }];
      ties.set(span, [...earlier, proposal]);
    } else {
      place(span, parent, evidence);
    }
  }
  for (const [span, all] of ties) {
    const toItems = all.filter(({ parent }) => parent.role === 'item');
    const best = toItems.length > 0 ? toItems : all;
    span.parent = best.length === 1 ? best[0].parent : undefined;
    span.evidence = best.length === 1 ? best[0].evidence : ROOT;
    if (best.length === 1) {
      ties.delete(span);
    } else {
      ties.set(span, best);
    }
  }
  if (ties.size > 0) {
    rule.breakTies?.(ties, view);
  }
  return count;
}
