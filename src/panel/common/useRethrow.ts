import { useMemo, useState } from 'react';

/** Returns a function that hands an error from outside rendering to the nearest error boundary. */
export function useRethrow(): (error: unknown) => void {
  const [, setState] = useState();
  return useMemo(
    () => (error) =>
      setState(() => {
        throw error;
      }),
    []
  );
}
