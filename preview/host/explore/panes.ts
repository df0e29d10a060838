import type { DataQuery } from '@grafana/data';

/** One half of Explore, as its URL holds it. */
export interface Pane {
  readonly datasource: string;
  readonly queries: readonly DataQuery[];
  /** Relative times, or epoch milliseconds as text. */
  readonly range: { readonly from: string; readonly to: string };
}

export type Panes = ReadonlyArray<readonly [key: string, pane: Pane]>;

const LAST_HOUR = { from: 'now-1h', to: 'now' };
const EVERY_LINE = { refId: 'A', expr: '{service_name=~".+"}' };

function parseObject(name: string, text: string): Record<string, unknown> {
  try {
    const value = JSON.parse(text);
    if (value?.constructor === Object) {
      return value;
    }
  } catch {
    // Reported below.
  }
  throw new Error(`The URL's "${name}" is not a JSON object.`);
}

function toPane(value: unknown): Pane {
  const { datasource, queries = [], range = LAST_HOUR } = (value ?? {}) as Partial<Pane>;
  if (typeof datasource !== 'string' || !Array.isArray(queries)) {
    throw new Error('A pane needs "datasource", a uid, and "queries", a list.');
  }
  if (typeof range?.from !== 'string' || typeof range.to !== 'string') {
    throw new Error('A pane’s "range" needs "from" and "to" as text, such as "now-1h" or "1700000000000".');
  }
  const named = queries.map((query, index) => ({ ...query, refId: query?.refId ?? String.fromCharCode(65 + index) }));
  return { datasource, queries: named, range };
}

/** Reads `schemaVersion=1&panes=`, or the `left=` and `right=` of internal links. Throws if they are malformed. */
export function readPanes(search: URLSearchParams): Panes {
  const panes = search.get('panes');
  if (panes !== null) {
    if (search.get('schemaVersion') !== '1') {
      throw new Error('A URL with "panes" needs "schemaVersion=1".');
    }
    const given = Object.entries(parseObject('panes', panes)).slice(0, 2);
    return given.map(([key, pane]) => [key, toPane(pane)]);
  }
  const sides = ['left', 'right'].filter((side) => search.has(side));
  return sides.length > 0
    ? sides.map((side) => [side, toPane(parseObject(side, search.get(side) ?? ''))])
    : [['left', { datasource: 'loki', queries: [EVERY_LINE], range: LAST_HOUR }]];
}

export function panesToParameters(panes: Panes): Record<string, string | null> {
  return { schemaVersion: '1', panes: JSON.stringify(Object.fromEntries(panes)), left: null, right: null };
}
