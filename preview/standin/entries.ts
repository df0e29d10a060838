import type { Labels, LogEntry } from '../../demo/entry';
import { type Fields, isObject, own, toText } from '../../src/base/json/json';
import type { RawLine } from '../../src/input/rawLine';
import type { WireFrame, WireReply } from './wire';

function serviceOf(labels: Fields): string {
  const service = own(labels, 'service');
  const names = [own(labels, 'service_name'), own(labels, 'service.name'), isObject(service) ? service.name : service];
  return names.find((name): name is string => typeof name === 'string' && name !== '') ?? 'unknown_service';
}

/** As Loki would store them: names with underscores, values as text, and no empty ones. */
function asMetadata(labels: Fields): Labels {
  const pairs = Object.entries(labels).map(([name, value]) => [name.replace(/\W+/g, '_'), toText(value)]);
  return Object.fromEntries(pairs.filter(([name, value]) => name !== 'service_name' && value !== ''));
}

/** A line of a file as an entry. One that is nothing but fields becomes a JSON line, which keeps nesting and types. */
export function entryOfRawLine({ ms, ns, labels, text }: RawLine): LogEntry {
  const stream = { service_name: serviceOf(labels) };
  return text === ''
    ? { ms, ns, stream, metadata: {}, line: toText(labels) }
    : { ms, ns, stream, metadata: asMetadata(labels), line: text };
}

/** Rows with the column names of Grafana's trace frames, as such a frame. */
export function traceFrame(spans: readonly RawLine[]): WireFrame {
  const names = [...new Set(spans.flatMap(({ labels }) => Object.keys(labels)))];
  const values = names.map((name) => spans.map(({ labels }) => own(labels, name) ?? null));
  const fields = names.map((name, column) => {
    const type = typeof values[column].find((value) => value !== null);
    return { name, type: ['string', 'number', 'boolean'].includes(type) ? type : 'other' };
  });
  return { schema: { meta: { preferredVisualisationType: 'trace' }, fields }, data: { values } };
}

function entriesOfFrame({ schema, data }: WireFrame): LogEntry[] {
  const indexOf = (...names: string[]): number => schema.fields.findIndex(({ name }) => names.includes(name));
  const [labels, time, line] = [indexOf('labels'), indexOf('Time', 'timestamp'), indexOf('Line', 'body')];
  if (Math.min(labels, time, line) < 0) {
    throw new Error(`Not a frame of Loki lines: its fields are ${schema.fields.map(({ name }) => name).join(', ')}`);
  }
  const types = data.values[indexOf('labelTypes')] as Labels[] | undefined;
  const entries = data.values[labels].map((cell, row): LogEntry => {
    const pairs = Object.entries(cell as Labels);
    const isIndexed = (name: string): boolean => (types ? types[row][name] === 'I' : name === 'service_name');
    return {
      ms: Number(data.values[time][row]),
      ns: data.nanos?.[time]?.[row] ?? 0,
      stream: Object.fromEntries(pairs.filter(([name]) => isIndexed(name))),
      metadata: Object.fromEntries(pairs.filter(([name]) => !isIndexed(name))),
      line: String(data.values[line][row]),
    };
  });
  // A saved reply runs backward; a store holds lines in the order of their arrival.
  return entries.reverse();
}

/** The lines of a saved `/api/ds/query` reply, so that they can be queried again. */
export function entriesOfReply({ results }: WireReply): LogEntry[] {
  return Object.values(results).flatMap(({ frames }) => frames.flatMap(entriesOfFrame));
}
