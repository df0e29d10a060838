import { byTime, type Chunk, type Labels, type LogStore } from '../../demo/entry';
import type { Query } from './logql';
import { keyOf } from './metric/vector';
import { labelOf, Row } from './row';

export interface Scan {
  readonly store: LogStore;
  readonly query: Query;
  /** Epoch milliseconds: `from` is included and `to` is not. */
  readonly from: number;
  readonly to: number;
  /** Lines that arrive after this are not there yet. */
  readonly now: number;
  /** Called for each line of a selected stream, whatever the pipeline then does with it. */
  readonly onRead?: () => void;
}

function chunksOf({ store, query, from, to, now }: Scan): Chunk[] {
  return [...store.chunks(from, Math.min(to, now + 1))].filter(
    (chunk) => chunk.to >= from && chunk.from < to && (!chunk.stream || query.selects(chunk.stream))
  );
}

function forEachRow({ query, from, to, now, onRead }: Scan, chunk: Chunk, visit: (row: Row) => void): void {
  let stream: Labels | undefined;
  let selected = false;
  for (const entry of chunk.entries()) {
    if (entry.ms < from || entry.ms >= to || (entry.arrivesAt ?? entry.ms) > now) {
      continue;
    }
    if (entry.stream !== stream) {
      stream = entry.stream;
      selected = query.selects(stream);
    }
    if (selected) {
      onRead?.();
      const row = new Row(entry);
      if (query.keeps(row)) {
        visit(row);
      }
    }
  }
}

/** The first `limit` rows in the direction given. Stops at the first chunk that lies wholly past them. */
export function firstRows(scan: Scan, limit: number, direction: 'forward' | 'backward'): Row[] {
  const sign = direction === 'forward' ? 1 : -1;
  const nearEdge = (chunk: Chunk): number => (sign > 0 ? chunk.from : -chunk.to);
  const inOrder = (a: Row, b: Row): number => sign * byTime(a.entry, b.entry);
  let rows: Row[] = [];
  for (const chunk of chunksOf(scan).sort((a, b) => nearEdge(a) - nearEdge(b) || 0)) {
    if (rows.length === limit && nearEdge(chunk) > sign * rows[limit - 1].entry.ms) {
      break;
    }
    const found: Row[] = [];
    forEachRow(scan, chunk, (row) => found.push(row));
    // Reversed, so that lines with the same time also come newest first.
    rows = rows
      .concat(sign > 0 ? found : found.reverse())
      .sort(inOrder)
      .slice(0, limit);
  }
  return rows;
}

/** In no particular order. */
export function visitRows(scan: Scan, visit: (row: Row) => void): void {
  chunksOf(scan).forEach((chunk) => forEachRow(scan, chunk, visit));
}

function streamsOf(scan: Scan): Labels[] {
  const streams = new Set<Labels>();
  for (const chunk of chunksOf(scan)) {
    if (chunk.stream) {
      streams.add(chunk.stream);
    } else {
      forEachRow({ ...scan, onRead: undefined }, chunk, ({ entry }) => streams.add(entry.stream));
    }
  }
  return [...streams];
}

/**
 * Direction Scan: Grafana asks shard after shard until it has `limit` rows, so a full reply is not the newest lines.
 * Here each stream is a shard.
 */
export function rowsByShard(scan: Scan, limit: number): Row[] {
  let rows: Row[] = [];
  for (const shard of [...new Set(streamsOf(scan).map(keyOf))].sort()) {
    if (rows.length < limit) {
      const query = { ...scan.query, selects: (stream: Labels) => keyOf(stream) === shard };
      rows = rows.concat(firstRows({ ...scan, query }, limit - rows.length, 'backward'));
    }
  }
  return rows;
}

/** The values of an index label, in order. */
export function labelValues(scan: Scan, name: string): string[] {
  return [...new Set(streamsOf(scan).flatMap((stream) => labelOf(stream, name) ?? []))].sort();
}
