export interface Spread {
  readonly p50: number;
  readonly p95: number;
  readonly max: number;
}

/** Nearest-rank percentiles, so each is a value that occurred. NaN is left out, and no values give zeros. */
export function spreadOf(values: readonly number[]): Spread {
  const sorted = new Float64Array(values.filter((value) => !Number.isNaN(value))).sort();
  const at = (share: number): number => sorted[Math.ceil(share * sorted.length) - 1] ?? 0;
  return { p50: at(0.5), p95: at(0.95), max: at(1) };
}
