import type { KeyboardEvent } from 'react';
import { clamp } from '../../../base/text/number';

/** Each command's keys, as `KeyboardEvent.key` names them. `KeysDialog` explains them. */
const KEYS = {
  up: ['ArrowUp'],
  down: ['ArrowDown'],
  pageUp: ['PageUp'],
  pageDown: ['PageDown'],
  first: ['Shift+Home'],
  last: ['End', 'Shift+End'],
  details: ['Enter', ' '],
  fold: ['Shift+ArrowLeft', '['],
  unfold: ['Shift+ArrowRight', ']'],
  foldAll: ['{'],
  unfoldAll: ['}'],
  nextError: ['n', 'N'],
  previousError: ['p', 'P'],
  panLeft: ['ArrowLeft'],
  panRight: ['ArrowRight'],
  zoomIn: ['+', '='],
  zoomOut: ['-', '_'],
  zoomTo: ['z', 'Z'],
  resetZoom: ['0', 'Home'],
};

export type Command = keyof typeof KEYS;

/** Runs the key's command, if it has one, and keeps the key from Grafana's own shortcuts. */
export function runKey(event: KeyboardEvent, commands: Partial<Record<Command, () => void>>): void {
  // Many keyboards need AltGr or Option for brackets, and Windows reports AltGr as Ctrl and Alt.
  const isCharacter = event.key.length === 1;
  const isChord = event.metaKey || (isCharacter ? event.ctrlKey && !event.altKey : event.ctrlKey || event.altKey);
  const key = event.shiftKey && !isCharacter ? `Shift+${event.key}` : event.key;
  const command = (Object.keys(KEYS) as Command[]).find((each) => KEYS[each].includes(key));
  const run = command && !isChord ? commands[command] : undefined;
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
