import type { Labels, LogStore } from '../../../demo/entry';
import { QueryError } from '../queryError';

export interface Sample {
  readonly labels: Labels;
  readonly value: number;
}

/** The samples of one moment, by `keyOf` their labels. */
export type Vector = ReadonlyMap<string, Sample>;

export interface Source {
  readonly store: LogStore;
  readonly now: number;
  readonly onRead?: () => void;
}

/** The moments at which a query is evaluated. An instant query has one. */
export interface Steps {
  readonly firstMs: number;
  readonly everyMs: number;
  readonly count: number;
}

/** One vector for each step. */
export type Metric = (source: Source, steps: Steps) => Vector[];

export interface Series {
  readonly labels: Labels;
  readonly times: number[];
  readonly values: number[];
}

/** Loki's `max_query_series`. */
const MAX_SERIES = 500;

export function keyOf(labels: Labels): string {
  return JSON.stringify(Object.entries(labels).sort(([a], [b]) => (a < b ? -1 : 1)));
}

export function vectorOf(samples: readonly Sample[]): Vector {
  return new Map(samples.map((sample) => [keyOf(sample.labels), sample]));
}

/** In the order of their labels. A series has no point at a step where it has no sample. */
export function toSeries(vectors: readonly Vector[], { firstMs, everyMs }: Steps): Series[] {
  const all = new Map<string, Series>();
  vectors.forEach((vector, step) => {
    for (const [key, { labels, value }] of vector) {
      const series = all.get(key) ?? { labels, times: [], values: [] };
      all.set(key, series);
      series.times.push(firstMs + step * everyMs);
      series.values.push(value);
    }
  });
  if (all.size > MAX_SERIES) {
    throw new QueryError(`maximum of series (${MAX_SERIES}) reached for a single query`);
  }
  return [...all].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, series]) => series);
}
