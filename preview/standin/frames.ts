import type { Labels } from '../../demo/entry';
import { keyOf, type Series } from './metric/vector';
import type { Row } from './row';
import type { WireFrame } from './wire';

export type FrameFormat = 'legacy' | 'dataplane';

type Column = [name: string, type: string, values: unknown[], labels?: Labels];

function frameOf(refId: string, meta: Record<string, unknown>, columns: Column[], nanos?: number[]): WireFrame {
  return {
    schema: {
      refId,
      meta,
      fields: columns.map(([name, type, , labels]) => ({ name, type, ...(labels && { labels }) })),
    },
    data: {
      values: columns.map(([, , values]) => values),
      ...(nanos?.some(Boolean) && { nanos: columns.map(([, type]) => (type === 'time' ? nanos : null)) }),
    },
  };
}

const UTF8 = new TextEncoder();

function fnv1(text: string): string {
  const bytes = UTF8.encode(text);
  let hash = 0x811c9dc5;
  for (let i = 0; i < bytes.length; i++) {
    hash = Math.imul(hash, 0x01000193) ^ bytes[i];
  }
  return (hash >>> 0).toString(16);
}

function byName([a]: readonly string[], [b]: readonly string[]): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Loki answers stream by stream, so the rows of a frame are not in time order. */
function streamByStream(rows: readonly Row[]): Row[] {
  const streams = new Map<string, Row[]>();
  for (const row of rows) {
    const key = keyOf(row.entry.stream);
    streams.set(key, streams.get(key) ?? []);
    streams.get(key)?.push(row);
  }
  return [...streams.keys()].sort().flatMap((key) => streams.get(key) ?? []);
}

function labelCells(row: Row): { labels: Labels; types: Labels } {
  const all = row.typedLabels().sort(byName);
  return { labels: Object.fromEntries(all), types: Object.fromEntries(all.map(([name, , type]) => [name, type])) };
}

/** The frame for a log query. `found` is in the query's direction. */
export function logFrame(refId: string, expr: string, found: readonly Row[], format: FrameFormat): WireFrame {
  const rows = streamByStream(found);
  const cells = rows.map(labelCells);
  const times = rows.map(({ entry }) => entry.ms);
  const nanos = rows.map(({ entry }) => entry.ns ?? 0);
  const lines = rows.map(({ line }) => line);
  const exactTimes = times.map((ms, row) => `${ms}${String(nanos[row]).padStart(6, '0')}`);
  const repeats = new Map<string, number>();
  const ids = cells.map(({ labels }, row) => {
    const id = `${exactTimes[row]}_${fnv1(`${lines[row]}_${JSON.stringify(labels)}`)}`;
    const seen = repeats.get(id) ?? 0;
    repeats.set(id, seen + 1);
    return seen === 0 ? id : `${id}_${seen}`;
  });

  const labels: Column = ['labels', 'other', cells.map((cell) => cell.labels)];
  const types: Column = ['labelTypes', 'other', cells.map((cell) => cell.types)];
  const id: Column = ['id', 'string', ids];
  const meta = { typeVersion: [0, 0], executedQueryString: `Expr: ${expr}` };
  if (format === 'dataplane') {
    const columns: Column[] = [labels, ['timestamp', 'time', times], ['body', 'string', lines], id, types];
    return frameOf(refId, { ...meta, type: 'log-lines' }, columns, nanos);
  }
  const columns: Column[] = [
    labels,
    ['Time', 'time', times],
    ['Line', 'string', lines],
    ['tsNs', 'string', exactTimes],
  ];
  return frameOf(refId, { ...meta, custom: { frameType: 'LabeledTimeValues' } }, [...columns, types, id], nanos);
}

/** A metric query has one such frame for each series, and none if it has no series. */
export function seriesFrame(refId: string, expr: string, series: Series, isInstant: boolean): WireFrame {
  const type = isInstant ? 'numeric-multi' : 'timeseries-multi';
  return frameOf(refId, { type, executedQueryString: `Expr: ${expr}` }, [
    ['Time', 'time', series.times],
    ['Value', 'number', series.values, series.labels],
  ]);
}
