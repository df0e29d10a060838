import { byTime, type Chunk, type Labels, type LogStore } from '../../demo/entry';
import type { Query } from './logql';
import { QueryError } from './queryError';
import { labelOf, Row } from './row';

export interface Scan {
  readonly store: LogStore;
  readonly query: Query;
  /** Epoch milliseconds: `from` is included and `to` is not. */
  readonly from: number;
  readonly to: number;
  /** Lines that arrive after this are not there yet. */
  readonly now: number;
}

function chunksOf({ store, query, from, to, now }: Scan): Chunk[] {
  return [...store.chunks(from, Math.min(to, now + 1))].filter(
    (chunk) => chunk.to >= from && chunk.from < to && (!chunk.stream || query.selects(chunk.stream))
  );
}

function forEachRow({ query, from, to, now }: Scan, chunk: Chunk, visit: (row: Row) => void): void {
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
    const row = selected && new Row(entry);
    if (row && query.keeps(row)) {
      visit(row);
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

/** Counts the lines in (at - windowMs, at]: unlike a log query's range, the window includes its end. */
export function countRows(source: Pick<Scan, 'store' | 'query' | 'now'>, at: number, windowMs: number): number {
  const scan = { ...source, from: at - windowMs, to: at + 1 };
  let count = 0;
  for (const chunk of chunksOf(scan)) {
    forEachRow(scan, chunk, ({ entry: { ms, ns }, parsed }) => {
      if (ns ? ms === at : ms === scan.from) {
        return;
      }
      if (parsed?.has('__error__')) {
        throw new QueryError(`pipeline error: '${parsed.get('__error__')}'. Skip such lines with | __error__=""`);
      }
      count++;
    });
  }
  return count;
}

/** The values of an index label, in order. */
export function labelValues(scan: Scan, name: string): string[] {
  const values = new Set<string | undefined>();
  for (const chunk of chunksOf(scan)) {
    if (chunk.stream) {
      values.add(labelOf(chunk.stream, name));
    } else {
      forEachRow(scan, chunk, ({ entry }) => values.add(labelOf(entry.stream, name)));
    }
  }
  return [...values].filter((value) => value !== undefined).sort();
}
