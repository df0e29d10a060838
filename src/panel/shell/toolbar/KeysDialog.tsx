import { Modal } from '@grafana/ui';
import type { ReactElement } from 'react';
import { Pairs } from '../../details/parts';
import type { Command } from '../../views/waterfall/keys';

const HELP: Record<Command | 'copySummary', [keys: string, does: string]> = {
  up: ['↑', 'Select the previous row'],
  down: ['↓', 'Select the next row'],
  pageUp: ['Page Up', 'Up a screen'],
  pageDown: ['Page Down', 'Down a screen'],
  first: ['Shift Home', 'Select the first row'],
  last: ['End', 'Select the last row'],
  details: ['Enter, Space', 'Open the details; Escape closes them'],
  copySummary: ['c', "Copy the summary, while a run's details are open"],
  fold: ['Shift ←, [', 'Fold the row, or go to its parent'],
  unfold: ['Shift →, ]', 'Unfold the row'],
  foldAll: ['{', 'Collapse all'],
  unfoldAll: ['}', 'Expand all'],
  nextError: ['n', 'Next error'],
  previousError: ['p', 'Previous error'],
  panLeft: ['←', 'Pan left'],
  panRight: ['→', 'Pan right'],
  zoomIn: ['+, =', 'Zoom in, as does Ctrl or Cmd with the wheel'],
  zoomOut: ['-, _', 'Zoom out'],
  zoomTo: ['z', 'Zoom to the row'],
  resetZoom: ['0, Home', 'Reset the zoom, as does a double click'],
};

export function KeysDialog({ onClose }: { onClose: () => void }): ReactElement {
  return (
    <Modal isOpen title="Keys" onDismiss={onClose}>
      <Pairs pairs={Object.values(HELP)} />
    </Modal>
  );
}
