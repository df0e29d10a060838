import type { KeyboardEvent } from 'react';

/** For the capture phase. A button's tooltip would otherwise take the first Escape, and leave the details open. */
export function closeFromButton(event: KeyboardEvent, close: () => void): void {
  if (
    event.key === 'Escape' &&
    (event.target as Element).matches('button:not([aria-haspopup][aria-expanded="true"])')
  ) {
    event.stopPropagation();
    close();
  }
}
