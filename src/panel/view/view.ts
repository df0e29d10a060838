import { failuresIn } from '../../insights/health';
import { MAX_OPEN_RUNS, type Row } from '../../rows/buildRows';
import { findSpans, followSpans } from '../../rows/carryOver';
import {
  type Folds,
  freshFolds,
  idsIn,
  renameFolds,
  reveal,
  setOpen,
  setBundleOpen,
  spanIdOfRow,
  bundleId,
} from '../../rows/folds';
import type { Scale } from '../../rows/timeScale';
import type { Forest, Span } from '../../spans/span';
import { pathTo } from '../../spans/walk';
import type { Choice } from '../statistics/choices';

export type Tab = 'waterfall' | 'lines' | 'statistics' | 'flame';

/** The key of the zoom when all roots share one clock. */
export const SHARED = '';

/** All that the user has done to the picture. It refers to spans by id, so it outlives a refresh. */
export interface View {
  readonly tab: Tab;
  /** A row's id. It stays while its span is absent, since a later page may bring that back. */
  readonly selectedId?: string;
  /** Counts the user's selections. The id alone cannot tell of a new one, since a refresh may change it. */
  readonly selections: number;
  /** The selected span's line that was chosen in the Lines view. */
  readonly lineId?: string;
  readonly showsDetails: boolean;
  /** The user has closed the selection's details, and so is done with it. */
  readonly isDismissed?: boolean;
  /** The selection was gone to from elsewhere, under the filters as they are. */
  readonly wasSought?: boolean;
  readonly folds: Folds;
  /** Used in place of `folds` while a filter is on, so that clearing it brings back what was there. */
  readonly filteredFolds?: Folds;
  /** By root id, or `SHARED`. */
  readonly zooms: ReadonlyMap<string, Scale>;
  /** The root that the axis, the minimap and the zoom keys are for. */
  readonly activeRootId?: string;
  /** Undefined until the user departs from the panel's options. */
  readonly sharesClock?: boolean;
  readonly follows?: boolean;
  readonly showsLanes?: boolean;
  /** Asks the lanes to focus their first mark that is "missed" or "overdue", and is removed once that is done. */
  readonly markRequest?: { readonly word: string };
  readonly showsCriticalPath: boolean;
  readonly statisticsBy?: Choice;
  /** Asks for the selected row to be scrolled into view, and is removed once that is done. */
  readonly scrollRequest?: { readonly takesFocus: boolean };
}

export const FIRST_VIEW: View = {
  tab: 'waterfall',
  selections: 0,
  showsDetails: false,
  folds: freshFolds(),
  zooms: new Map(),
  showsCriticalPath: false,
};

export function changeFolds(view: View, change: (folds: Folds) => Folds): View {
  return view.filteredFolds
    ? { ...view, filteredFolds: change(view.filteredFolds) }
    : { ...view, folds: change(view.folds) };
}

const isInBundle = (row: Row): boolean => row.depth >= pathTo(row.span).length;

export const setTab = (view: View, tab: Tab): View => ({ ...view, tab, scrollRequest: { takesFocus: false } });

export function toggleRow(view: View, row: Row, open = !row.isOpen): View {
  const { bundle, span } = row;
  return changeFolds({ ...view, activeRootId: row.root.id }, (folds) =>
    bundle ? setBundleOpen(folds, bundle, open) : setOpen(reveal(folds, span, isInBundle(row)), span.id, open)
  );
}

export function setAllOpen(view: View, open: boolean): View {
  return changeFolds(view, () => freshFolds(open ? 'open' : 'closed'));
}

/** Changes the folds in use, and also those that clearing the filters brings back. */
function changeAllFolds(view: View, change: (folds: Folds) => Folds): View {
  return { ...view, folds: change(view.folds), filteredFolds: view.filteredFolds && change(view.filteredFolds) };
}

export function withSelection(view: View, span: Span, staysInBundle = false): View {
  return {
    ...changeAllFolds(view, (folds) => reveal(folds, span, staysInBundle)),
    selectedId: span.id,
    selections: view.selections + 1,
    lineId: undefined,
    isDismissed: false,
    wasSought: false,
    activeRootId: pathTo(span)[0].id,
    follows: false,
  };
}

export function selectRow(view: View, row: Row): View {
  return row.bundle
    ? { ...view, selectedId: row.id, activeRootId: row.root.id, follows: false }
    : withSelection(view, row.span, isInBundle(row));
}

/** Selects a span that may be folded away, scrolled away or on another tab. */
export function goTo(view: View, span: Span, takesFocus = false): View {
  return { ...withSelection(view, span), tab: 'waterfall', wasSought: true, scrollRequest: { takesFocus } };
}

export function setZoom(view: View, key: string, scale: Scale | undefined): View {
  const zooms = new Map(view.zooms);
  if (scale) {
    zooms.set(key, scale);
  } else {
    zooms.delete(key);
  }
  return { ...view, zooms, activeRootId: key === SHARED ? view.activeRootId : key };
}

/** A new filter starts from the spans that are open, and opens the way to its matches itself. */
export function setFiltering(view: View, isFiltering: boolean): View {
  const toggled = new Map([...view.folds.toggled].filter(([, open]) => open));
  const base = view.folds.base === 'open' ? 'open' : 'auto';
  const filteredFolds = isFiltering ? ({ ...view.folds, base, toggled } as const) : undefined;
  // The selection stays in sight, and the focus in the filter.
  const scrollRequest = view.selectedId === undefined ? undefined : { takesFocus: false };
  return { ...view, filteredFolds, scrollRequest, wasSought: false };
}

const SMALL_FOREST = 300;

/** Opens the newest job once, so that it stays open when a newer one comes. Without jobs, it opens traces. */
function openNewest(view: View, forest: Forest, isFirstSight: boolean): View {
  const jobs = forest.roots.filter((root) => root.job);
  const job = jobs.at(-1);
  const isEventful = (run: Span): boolean => !run.job?.ending || failuresIn(run) > 0;
  // Among many runs, one that went well is not what the user came for, unless all did.
  if (job && jobs.length > MAX_OPEN_RUNS && !isEventful(job) && jobs.some(isEventful)) {
    return view;
  }
  const traces = isFirstSight ? forest.roots.filter((root) => root.children.length > 0) : [];
  const roots = job ? [job] : forest.spans.length <= SMALL_FOREST ? traces : traces.slice(-1);
  const open = (folds: Folds): Folds =>
    roots.reduce((all, { id }) => (all.base === 'closed' || all.toggled.has(id) ? all : setOpen(all, id, true)), folds);
  return changeAllFolds(view, open);
}

/** Whether the span is new to the forest, or has got other ancestors than it had, as when older lines arrive. */
function hasMoved(id: string, span: Span, before: Forest): boolean {
  const was = findSpans(before, [id]).get(id);
  return !was || pathTo(was).length !== pathTo(span).length;
}

/** Carries the view over to a newer forest. */
export function advance(view: View, before: Forest | undefined, after: Forest): View {
  if (!before) {
    return openNewest(view, after, true);
  }
  const selected = view.selectedId === undefined ? [] : [spanIdOfRow(view.selectedId)];
  const roots = [...view.zooms.keys(), view.activeRootId ?? SHARED].filter((id) => id !== SHARED);
  const spans = followSpans(
    [...selected, ...roots, ...idsIn(view.folds), ...idsIn(view.filteredFolds ?? view.folds)],
    before,
    after
  );
  const rename = (id: string): string | undefined => (id === SHARED ? id : spans.get(id)?.id);
  const selectedSpan = spans.get(selected[0]);
  const isSpanRow = selected[0] === view.selectedId;
  const next: View = {
    ...view,
    selectedId: selectedSpan ? (isSpanRow ? selectedSpan.id : bundleId(selectedSpan)) : view.selectedId,
    activeRootId: rename(view.activeRootId ?? SHARED) || undefined,
    folds: renameFolds(view.folds, rename),
    filteredFolds: view.filteredFolds && renameFolds(view.filteredFolds, rename),
    zooms: new Map(
      [...view.zooms].flatMap(([id, scale]) => (rename(id) === undefined ? [] : [[rename(id) ?? id, scale]]))
    ),
  };
  // With nothing left of the old picture, as after a new mapping, this is first sight again.
  const opened = openNewest(next, after, next.folds.toggled.size === 0);
  return selectedSpan && isSpanRow && hasMoved(selected[0], selectedSpan, before)
    ? changeAllFolds(opened, (folds) => reveal(folds, selectedSpan))
    : opened;
}
