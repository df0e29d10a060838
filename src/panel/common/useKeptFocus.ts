import { useLayoutEffect } from 'react';

/** Focuses the one row of a list that Tab stops at. */
export function focusTabStop(within: Element | null): void {
  within?.querySelector<HTMLElement>('[data-index][tabindex="0"]')?.focus({ preventScroll: true });
}

/** Keeps the focus in a list when the row that has it goes away. Otherwise the next keys would be Grafana's. */
export function useKeptFocus(list: HTMLElement | null): void {
  // Read before the rows change: browsers do not agree on an event for a focused element's removal.
  const hadFocus = list?.contains(document.activeElement);
  useLayoutEffect(() => {
    if (hadFocus && document.activeElement === document.body) {
      focusTabStop(list);
    }
  });
}
