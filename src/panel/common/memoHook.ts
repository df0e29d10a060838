import { useMemo } from 'react';

/**
 * Makes a hook that calls `make` again only when one of its arguments changes. Call this at the top of a file.
 *
 * Use it in place of `useMemo` where the result holds functions. A function keeps alive the render in which it was made,
 * that render may hold the result before, and so on back to the first. A minifier can move a helper into the render that
 * calls it, but no render names `make`, so it stays outside them all.
 */
export function memoHook<Args extends unknown[], T>(make: (...args: Args) => T): (...args: Args) => T {
  return function useMade(...args) {
    // eslint-disable-next-line react-hooks/exhaustive-deps -- `make` gets nothing but `args`.
    return useMemo(() => make(...args), args);
  };
}
