import type { KeyboardEvent } from 'react';
import { clamp } from '../../../base/text/number';

/** Each command, its keys as `KeyboardEvent.key` names them, and how the help shows it. */
export const SHORTCUTS = [
  { command: 'up', keys: ['ArrowUp'], shown: '↑', does: 'Select the previous row' },
  { command: 'down', keys: ['ArrowDown'], shown: '↓', does: 'Select the next row' },
  { command: 'pageUp', keys: ['PageUp'], shown: 'Page Up', does: 'Up a screen' },
  { command: 'pageDown', keys: ['PageDown'], shown: 'Page Down', does: 'Down a screen' },
  { command: 'first', keys: ['Shift+Home'], shown: 'Shift Home', does: 'Select the first row' },
  { command: 'last', keys: ['End', 'Shift+End'], shown: 'End', does: 'Select the last row' },
  { command: 'details', keys: ['Enter', ' '], shown: 'Enter, Space', does: 'Open the details; Escape closes them' },
  { command: 'fold', keys: ['Shift+ArrowLeft', '['], shown: 'Shift ←, [', does: 'Fold the row, or go to its parent' },
  { command: 'unfold', keys: ['Shift+ArrowRight', ']'], shown: 'Shift →, ]', does: 'Unfold the row' },
  { command: 'foldAll', keys: ['{'], shown: '{', does: 'Collapse all' },
  { command: 'unfoldAll', keys: ['}'], shown: '}', does: 'Expand all' },
  { command: 'nextError', keys: ['n', 'N'], shown: 'n', does: 'Next error' },
  { command: 'previousError', keys: ['p', 'P'], shown: 'p', does: 'Previous error' },
  { command: 'panLeft', keys: ['ArrowLeft'], shown: '←', does: 'Pan left' },
  { command: 'panRight', keys: ['ArrowRight'], shown: '→', does: 'Pan right' },
  { command: 'zoomIn', keys: ['+', '='], shown: '+, =', does: 'Zoom in, as does Ctrl or Cmd with the wheel' },
  { command: 'zoomOut', keys: ['-', '_'], shown: '-, _', does: 'Zoom out' },
  { command: 'zoomTo', keys: ['z', 'Z'], shown: 'z', does: 'Zoom to the row' },
  { command: 'resetZoom', keys: ['0', 'Home'], shown: '0, Home', does: 'Reset the zoom, as does a double click' },
] as const;

export type Command = (typeof SHORTCUTS)[number]['command'];

/** Runs the key's command, if it has one, and keeps the key from Grafana's own shortcuts. */
export function runKey(event: KeyboardEvent, commands: Partial<Record<Command, () => void>>): void {
  // Many keyboards need AltGr or Option for brackets, and Windows reports AltGr as Ctrl and Alt.
  const isCharacter = event.key.length === 1;
  const isChord = event.metaKey || (isCharacter ? event.ctrlKey && !event.altKey : event.ctrlKey || event.altKey);
  const key = event.shiftKey && !isCharacter ? `Shift+${event.key}` : event.key;
  const shortcut = SHORTCUTS.find(({ keys }) => (keys as readonly string[]).includes(key));
  const run = shortcut && !isChord ? commands[shortcut.command] : undefined;
  if (run) {
    event.preventDefault();
    event.stopPropagation();
    run();
  }
}

/** The commands that move a selection through a list. An arrow first selects the current row, if it is not yet. */
export function moveCommands(
  current: number,
  isSelected: boolean,
  count: number,
  pageSize: number,
  select: (index: number) => void
): Partial<Record<Command, () => void>> {
  const to = (index: number) => (): void => (count > 0 ? select(clamp(index, 0, count - 1)) : undefined);
  return {
    up: to(isSelected ? current - 1 : current),
    down: to(isSelected ? current + 1 : current),
    pageUp: to(current - pageSize),
    pageDown: to(current + pageSize),
    first: to(0),
    last: to(count - 1),
  };
}
