import { isPause, type Work } from './slices';

const RUN = 4096;

type Compare<T> = (a: T, b: T) => number;

/** How many of the sorted values pass the test, which must hold for a leading stretch of them only. */
export function countLeading<T>(sorted: readonly T[], test: (value: T) => boolean): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(sorted[middle])) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

/** How many values at the front are the very same in both. */
export function commonPrefix<T>(a: readonly T[], b: readonly T[]): number {
  const most = Math.min(a.length, b.length);
  let count = a === b ? most : 0;
  // Unlike `===`, this does not have to fetch each value from memory to see that it is no NaN.
  while (count < most && Object.is(a[count], b[count])) {
    count++;
  }
  return count;
}

/** Compares values only where the two overlap, which for pages of a log is hardly anywhere. */
export function* mergeSorted<T>(a: T[], b: T[], compare: Compare<T>): Work<T[]> {
  if (a.length === 0 || b.length === 0) {
    return a.length === 0 ? b : a;
  }
  const [left, right] = compare(a[0], b[0]) <= 0 ? [a, b] : [b, a];
  // What comes before the overlap, and what is left of `right` after it, is in its place from the start.
  const all = left.concat(right);
  for (let l = countLeading(left, (value) => compare(value, right[0]) <= 0), r = 0; l < left.length;) {
    all[l + r] = r === right.length || compare(left[l], right[r]) <= 0 ? left[l++] : right[r++];
    if (isPause(l + r)) {
      yield;
    }
  }
  return all;
}

/** Logs come in order or in reverse, but for ties. An insertion sort does those in one pass, and gives up on the rest. */
function* sortIfNearlySorted<T>(values: T[], compare: Compare<T>): Work<boolean> {
  if (values.length > 1 && compare(values[0], values[values.length - 1]) > 0) {
    values.reverse();
  }
  for (let i = 1, moves = 0; i < values.length; i++) {
    const value = values[i];
    let at = i;
    for (; at > 0 && compare(values[at - 1], value) > 0; at--, moves++) {
      values[at] = values[at - 1];
    }
    values[at] = value;
    if (moves > 16 * i + RUN) {
      return false;
    }
    if (isPause(i)) {
      yield;
    }
  }
  return true;
}

/** Returns the values sorted, in the same array or a new one. Values that compare equal may change places. */
export function* sortInSlices<T>(values: T[], compare: Compare<T>): Work<T[]> {
  if (yield* sortIfNearlySorted(values, compare)) {
    return values;
  }
  if (values.length <= RUN) {
    return values.sort(compare);
  }
  const middle = values.length >> 1;
  const left = yield* sortInSlices(values.slice(0, middle), compare);
  const right = yield* sortInSlices(values.slice(middle), compare);
  return yield* mergeSorted(left, right, compare);
}
