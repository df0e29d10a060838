import type { Work } from '../../../base/work/slices';

/** Half a frame at 60 Hz. */
const SLICE_MS = 8;

/** Runs one slice of the work, and returns its result if that was the last. */
export function runSlice<T>(work: Work<T>): { value: T } | undefined {
  const until = performance.now() + SLICE_MS;
  for (;;) {
    const step = work.next();
    if (step.done) {
      return { value: step.value };
    }
    if (performance.now() >= until) {
      return undefined;
    }
  }
}

/** Runs the rest of the work in tasks of its own, so that the page stays alive. Returns a function that stops it. */
export function runSliced<T>(work: Work<T>, onDone: (value: T) => void, onError: (error: unknown) => void): () => void {
  // Messages are not held back as nested timers are, nor slowed down in a background tab.
  const { port1, port2 } = new MessageChannel();
  const stop = (): void => {
    port1.onmessage = null;
    port1.close();
  };
  port1.onmessage = () => {
    try {
      const result = runSlice(work);
      if (result) {
        stop();
        onDone(result.value);
      } else {
        port2.postMessage(null);
      }
    } catch (error) {
      stop();
      onError(error);
    }
  };
  port2.postMessage(null);
  return stop;
}
