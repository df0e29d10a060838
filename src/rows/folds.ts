import type { Span } from '../spans/span';
import { pathTo } from '../spans/walk';

/** What the user has opened and closed, by span id. */
export interface Folds {
  /** What holds for spans that have not been toggled. `auto` opens the paths to failures. */
  readonly base: 'auto' | 'open' | 'closed';
  readonly toggled: ReadonlyMap<string, boolean>;
  /** A stretch of healthy items is open if it holds one of these. */
  readonly stretches: ReadonlySet<string>;
  /** Spans that were gone to, and so stay out of stretches. */
  readonly pinned: ReadonlySet<string>;
}

export function freshFolds(base: Folds['base'] = 'auto'): Folds {
  return { base, toggled: new Map(), stretches: new Set(), pinned: new Set() };
}

export function setOpen(folds: Folds, id: string, open: boolean): Folds {
  return { ...folds, toggled: new Map(folds.toggled).set(id, open) };
}

export function setStretchOpen(folds: Folds, members: readonly Span[], open: boolean): Folds {
  const stretches = new Set(folds.stretches);
  members.forEach((member) => stretches.delete(member.id));
  // The last member too, since the first may leave the time range.
  return { ...folds, stretches: open ? stretches.add(members[0].id).add(members[members.length - 1].id) : stretches };
}

const STRETCH = 'stretch:';
export const stretchId = (first: Span): string => STRETCH + first.id;
/** The id of the span behind a row: for a stretch, its first member. */
export const spanIdOfRow = (rowId: string): string => (rowId.startsWith(STRETCH) ? rowId.slice(STRETCH.length) : rowId);

const MAX_PINNED = 20;

/** Opens the way to a span, and keeps it open. One that shows inside an open stretch can stay in it. */
export function reveal(folds: Folds, span: Span, staysInStretch = false): Folds {
  const path = pathTo(span);
  const toggled = new Map(folds.toggled);
  path.slice(0, -1).forEach((ancestor) => toggled.set(ancestor.id, true));
  const inJobs = path.filter((each) => each.parent?.job && !staysInStretch);
  const pinned =
    inJobs.length > 0 ? new Set([...folds.pinned, ...inJobs.map(({ id }) => id)].slice(-MAX_PINNED)) : folds.pinned;
  return { ...folds, toggled, pinned };
}

export function idsIn(folds: Folds): string[] {
  return [...folds.toggled.keys(), ...folds.stretches, ...folds.pinned];
}

/** `rename` gives an id's successor, or nothing for a span that is gone. */
export function renameFolds(folds: Folds, rename: (id: string) => string | undefined): Folds {
  const renameAll = (ids: ReadonlySet<string>): Set<string> => new Set([...ids].flatMap((id) => rename(id) ?? []));
  const toggled = new Map<string, boolean>();
  for (const [id, open] of folds.toggled) {
    const next = rename(id);
    if (next !== undefined) {
      toggled.set(next, open);
    }
  }
  return { base: folds.base, toggled, stretches: renameAll(folds.stretches), pinned: renameAll(folds.pinned) };
}
