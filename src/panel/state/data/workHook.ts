import { startTransition, useEffect, useState } from 'react';
import type { Work } from '../../../base/work/slices';
import { memoHook } from '../../common/memoHook';
import { useRethrow } from '../../common/useRethrow';
import { runSlice, runSliced } from './runSliced';

/**
 * Makes a hook for the result of some work, which starts anew whenever an argument changes. Short work is done at once.
 * Long work goes on in slices, and the last result stands until then.
 *
 * Call this at the top of a file. The render that starts the work holds the last result, so work that is defined inside
 * a render could make each result keep the one before: see `memoHook`.
 */
export function workHook<Args extends unknown[], T>(
  start: (...args: Args) => Work<T>
): (...args: Args) => { value: T | undefined; isCurrent: boolean } {
  const useTask = memoHook((...args: Args) => {
    const work = start(...args);
    return { work, early: runSlice(work) };
  });
  return function useWork(...args) {
    const task = useTask(...args);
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
  };
}
