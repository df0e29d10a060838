export type Labels = Readonly<Record<string, string>>;

/** One line as Loki stores it. */
export interface LogEntry {
  /** Whole epoch milliseconds. */
  readonly ms: number;
  /** Nanoseconds past `ms`. */
  readonly ns?: number;
  /** The index labels, which a stream selector sees. */
  readonly stream: Labels;
  /** Structured metadata. */
  readonly metadata: Labels;
  readonly line: string;
  /** When the line reaches the store, if that is later than `ms`. */
  readonly arrivesAt?: number;
  /** One value of `metadata`, for entries that would otherwise have to compute all of it. */
  peek?(name: string): string | undefined;
}

/** Lines that can be passed over without being generated. */
export interface Chunk {
  /** No line is earlier than `from` or later than `to`. */
  readonly from: number;
  readonly to: number;
  /** The index labels of every line, where they all have the same. */
  readonly stream?: Labels;
  entries(): Iterable<LogEntry>;
}

export interface LogStore {
  /** At least the chunks that have lines in [from, to), in any order. */
  chunks(from: number, to: number): Iterable<Chunk>;
}

export function byTime(a: LogEntry, b: LogEntry): number {
  return a.ms - b.ms || (a.ns ?? 0) - (b.ns ?? 0);
}

/** A copy with nothing left to compute, which can be spread and compared. */
export function plainEntry({ ms, stream, metadata, line }: LogEntry): LogEntry {
  return { ms, stream, metadata, line };
}

/** A store of the given lines. It sees lines that are added to the array later. */
export function memoryStore(entries: readonly LogEntry[]): LogStore {
  return { chunks: () => [{ from: -Infinity, to: Infinity, entries: () => entries }] };
}

/** The lines of a store in [from, to), in time order. */
export function entriesBetween(store: LogStore, from: number, to: number): LogEntry[] {
  return [...store.chunks(from, to)]
    .flatMap((chunk) => [...chunk.entries()].filter(({ ms }) => ms >= from && ms < to))
    .sort(byTime);
}
