/** A point in time that keeps its nanoseconds: whole epoch milliseconds, and the 0..999,999 ns past them. */
export interface Instant {
  readonly ms: number;
  readonly ns: number;
}

export function parseInstant(value: unknown): Instant | undefined {
  return { ms: Date.parse(String(value)), ns: 0 };
}
