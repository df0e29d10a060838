import { startTransition, useEffect, useMemo, useState } from 'react';
import type { Work } from '../../base/slices';
import { runSlice, runSliced } from './runSliced';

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

/**
 * The result of some work, which starts anew whenever `start` changes. Short work is done at once. Long work goes on
 * in slices, and the last result stands until then.
 */
export function useWork<T>(start: () => Work<T>): { value: T | undefined; isCurrent: boolean } {
  const task = useMemo(() => {
    const work = start();
    return { work, early: runSlice(work) };
  }, [start]);
  const [latest, setLatest] = useState<{ task: unknown; value: T }>();
  const rethrow = useRethrow();
  useEffect(
    () =>
      task.early
        ? undefined
        : runSliced(task.work, (value) => startTransition(() => setLatest({ task, value })), rethrow),
    [task, rethrow]
  );
  if (task.early && latest?.task !== task) {
    setLatest({ task, value: task.early.value });
  }
  return { value: (task.early ?? latest)?.value, isCurrent: task.early !== undefined || latest?.task === task };
}
