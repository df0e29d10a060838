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

type Compare<T> = (a: T, b: T) => number;

export function* mergeSorted<T>(left: T[], right: T[], compare: Compare<T>): Work<T[]> {
  if (left.length === 0 || right.length === 0 || compare(left[left.length - 1], right[0]) <= 0) {
    return left.concat(right);
  }
  if (compare(right[right.length - 1], left[0]) < 0) {
    return right.concat(left);
  }
  const merged: T[] = [];
  let l = 0;
  let r = 0;
  while (l < left.length && r < right.length) {
    merged.push(compare(left[l], right[r]) <= 0 ? left[l++] : right[r++]);
    if (isPause(l + r)) {
      yield;
    }
  }
  return merged.concat(left.slice(l), right.slice(r));
}

const SORT_RUN = 8192;

/** A stable sort into a new array. */
export function* sortInSlices<T>(values: readonly T[], compare: Compare<T>): Work<T[]> {
  if (values.length <= SORT_RUN) {
    const sorted = values.slice().sort(compare);
    yield;
    return sorted;
  }
  const middle = values.length >> 1;
  const left = yield* sortInSlices(values.slice(0, middle), compare);
  const right = yield* sortInSlices(values.slice(middle), compare);
  return yield* mergeSorted(left, right, compare);
}
