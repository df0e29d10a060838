import { asFields, type Fields, isObject, NO_FIELDS, toText } from '../base/json/json';
import { contentIds } from '../base/text/hash';
import { parseInstant } from '../base/time/time';
import { forEachInSlices, isPause, type Work } from '../base/work/slices';
import { linesOfOtlpDocument } from './files/otlp';
import { contentOf, type Origin, type RawInput, type RawLine } from './rawLine';

/** The part of a Grafana data frame's field that we read. */
export interface Column {
  readonly name: string;
  readonly type?: string;
  readonly values: ArrayLike<unknown>;
  readonly nanos?: ArrayLike<number>;
  readonly labels?: Fields;
}

/** The part of a Grafana data frame that we read, so that files and the panel share this code. */
export interface Frame {
  readonly refId?: string;
  readonly fields: readonly Column[];
  readonly meta?: { readonly executedQueryString?: string };
}

const LOKI_COLUMNS = new Set(['labels', 'attributes', 'labelTypes', 'tsNs', 'id']);

export function rowCount(frame: Frame): number {
  return frame.fields[0]?.values.length ?? 0;
}

function column(frame: Frame, ...names: string[]): Column | undefined {
  return frame.fields.find((field) => names.includes(field.name));
}

interface LokiColumns {
  readonly time: Column;
  readonly line: Column;
  readonly labels?: Column;
}

function lokiColumns(frame: Frame): LokiColumns | undefined {
  const time = column(frame, 'Time', 'timestamp', 'ts');
  const line = column(frame, 'Line', 'body', 'line');
  const labels = column(frame, 'labels', 'attributes');
  const isLoki =
    (labels !== undefined && isObject(labels.values[0] ?? NO_FIELDS)) || column(frame, 'tsNs') !== undefined;
  return time && line && isLoki ? { time, line, labels } : undefined;
}

export function isLokiFrame(frame: Frame): boolean {
  return lokiColumns(frame) !== undefined;
}

function wholeMs(value: unknown): number {
  return typeof value === 'number' ? Math.floor(value) : (parseInstant(value)?.ms ?? NaN);
}

function derivedValues(columns: readonly Column[], row: number): Record<string, string> | undefined {
  let derived: Record<string, string> | undefined;
  for (const { name, values } of columns) {
    if (values[row] !== null && values[row] !== undefined) {
      (derived ??= {})[name] = toText(values[row]);
    }
  }
  return derived;
}

function* readLokiRows(frame: Frame, { time, line, labels }: LokiColumns, origin: Origin, out: RawLine[]): Work<void> {
  const ids = column(frame, 'id')?.values;
  const exact = time.nanos ? undefined : column(frame, 'tsNs')?.values;
  const others = frame.fields.filter((field) => field !== time && field !== line && !LOKI_COLUMNS.has(field.name));
  const makeId = contentIds();
  yield* forEachInSlices(frame.fields[0].values, (_, row) => {
    const fields = asFields(labels?.values[row] ?? line.labels);
    const text = toText(line.values[row]);
    const ms = wholeMs(time.values[row]);
    const tsNs = exact?.[row];
    const ns =
      time.nanos?.[row] ?? (typeof tsNs === 'string' && !tsNs.endsWith('000000') ? Number(tsNs.slice(-6)) || 0 : 0);
    const id = toText(ids?.[row]) || makeId(contentOf(ms, ns, text, fields));
    out.push({ id, ms, ns, labels: fields, text, derived: derivedValues(others, row), origin, memo: undefined });
  });
}

function* readTableRows(frame: Frame, origin: Origin, input: RawInput): Work<void> {
  const time = frame.fields.find((field) => field.type === 'time');
  const makeId = contentIds();
  for (let row = 0, count = rowCount(frame); row < count; row++) {
    const labels: Fields = Object.fromEntries(frame.fields.map((field) => [field.name, field.values[row]]));
    const embedded = linesOfOtlpDocument(labels, origin.name);
    if (embedded) {
      embedded.lines.forEach((line) => input.lines.push(line));
      input.notices.push(...embedded.notices);
    } else {
      const ms = wholeMs(time?.values[row]);
      const ns = time?.nanos?.[row] ?? 0;
      input.lines.push({ id: makeId(toText(labels)), ms, ns, labels, text: '', origin });
    }
    if (isPause(row)) {
      yield;
    }
  }
}

/** A table with these columns is a trace frame. */
export const SPAN_COLUMNS = ['traceID', 'spanID', 'startTime', 'duration'];

function holdsSpans(frame: Frame): boolean {
  return SPAN_COLUMNS.every((name) => column(frame, name));
}

/** Reads Loki frames of every generation, trace frames, and any other frame as a table. */
export function* readFrames(frames: readonly Frame[]): Work<RawInput> {
  const input: RawInput = { lines: [], notices: [] };
  for (const frame of frames) {
    const name = frame.refId ?? 'A';
    const loki = lokiColumns(frame);
    if (loki) {
      const expr = /^Expr: ([^]*?)(?:\nStep: [^\n]*)?$/.exec(frame.meta?.executedQueryString ?? '')?.[1];
      yield* readLokiRows(frame, loki, { name, expr }, input.lines);
    } else {
      yield* readTableRows(frame, { name, holdsSpans: holdsSpans(frame) }, input);
    }
  }
  return input;
}
