/** Long work that yields now and then, so that a caller on a browser's main thread can pause or drop it. */
export type Work<T> = Generator<void, T, void>;

/** True at every 512th index: often enough to pause within milliseconds, seldom enough to cost nothing. */
export function isPause(index: number): boolean {
  return (index & 511) === 511;
}

export function finish<T>(work: Work<T>): T {
  for (;;) {
    const step = work.next();
    if (step.done) {
      return step.value;
    }
  }
}
