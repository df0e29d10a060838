import type { Row } from '../../../rows/buildRows';
import { summarizeBundle } from '../../../rows/bundleSummary';
import { exactMs, panned, scaleAround, shareOf, zoomed } from '../../../rows/timeScale';
import type { Span } from '../../../spans/model/span';
import type { UpdateView } from '../../state/view/useView';
import { selectRow, setAllOpen, toggleRow, withSelection } from '../../state/view/view';
import { type Command, moveCommands } from './keys';
import type { Scales } from './useScales';

interface Situation {
  readonly rows: readonly Row[];
  /** The row that has the focus, and whether it is selected. */
  readonly index: number;
  readonly isSelected: boolean;
  readonly pageSize: number;
  readonly root: Span;
  readonly scales: Scales;
  readonly update: UpdateView;
  readonly stepError: (direction: 1 | -1, takesFocus: boolean) => void;
}

const ZOOM_STEP = 1.5;
const PAN_STEP = 0.15;

/** What each key does in the tree. */
export function treeCommands({
  rows,
  index,
  isSelected,
  pageSize,
  root,
  scales,
  update,
  stepError,
}: Situation): Partial<Record<Command, () => void>> {
  const row = rows[index];
  const select = (at: number): void =>
    update((view) => ({ ...selectRow(view, rows[at]), scrollRequest: { takesFocus: true } }));
  const setAll = (isOpen: boolean, span: Span): void =>
    update((view) => ({
      ...setAllOpen(view.selectedId === span.id ? view : withSelection(view, span), isOpen),
      scrollRequest: { takesFocus: true },
    }));
  // Zooming keeps the selected span in place, where it is in view.
  const zoom = (factor: number) => (): void =>
    scales.change(root, (scale) => {
      const share =
        isSelected && row.root === root ? shareOf(scale, (exactMs(row.span.start) + exactMs(row.span.end)) / 2) : 0.5;
      return zoomed(scale, factor, share >= 0 && share <= 1 ? share : 0.5);
    });
  return {
    ...moveCommands(index, isSelected, rows.length, pageSize, select),
    details: () =>
      update((view) => (row.bundle ? toggleRow(view, row) : { ...selectRow(view, row), showsDetails: true })),
    fold() {
      if (row.isOpen) {
        update((view) => toggleRow(view, row, false));
      } else if (row.depth > 0) {
        select(rows.findLastIndex((other, at) => at < index && other.depth < row.depth));
      }
    },
    unfold() {
      // An outlined job is open before it has any rows below it.
      if (rows[index + 1]?.depth > row.depth) {
        select(index + 1);
      } else if (row.isOpen === false) {
        update((view) => toggleRow(view, row, true));
      }
    },
    foldAll: () => setAll(false, row.root),
    unfoldAll: () => setAll(true, row.span),
    nextError: () => stepError(1, true),
    previousError: () => stepError(-1, true),
    panLeft: () => scales.change(root, (scale) => panned(scale, -PAN_STEP)),
    panRight: () => scales.change(root, (scale) => panned(scale, PAN_STEP)),
    zoomIn: zoom(ZOOM_STEP),
    zoomOut: zoom(1 / ZOOM_STEP),
    zoomTo: () => scales.change(row.root, () => scaleAround(row.bundle ? summarizeBundle(row.bundle) : row.span)),
    resetZoom: () => scales.change(root, () => undefined),
  };
}
