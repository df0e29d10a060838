import { batchJob, type LogEntry } from '../demo';
import { logFrame } from '../preview/standin/frames';
import { Row } from '../preview/standin/row';
import type { Mapping } from '../src/formats/mapping';

export const START = Date.UTC(2026, 2, 10, 9);

export interface Shape {
  /** About `count` lines in time order. A larger count gives the same lines, and more after them. */
  readonly lines: (count: number) => LogEntry[];
  readonly mapping?: Mapping;
  /** What the line holds, where that is more than a message beside its labels. */
  readonly holds?: 'JSON' | 'text';
}

const everyTwoHundredth = (items: number): number[] =>
  Array.from({ length: Math.floor(items / 200) }, (_, i) => i * 200 + 117);

/** The first `count` lines of a job that is still running. */
function oneJob(count: number, workers: number): LogEntry[] {
  const items = Math.ceil(count / 3) + 2 * workers;
  return batchJob({
    start: START,
    items: 1_000_000,
    stopAfter: items,
    workers,
    failures: everyTwoHundredth(items),
  }).slice(0, count);
}

function manyJobs(count: number): LogEntry[] {
  const job = (n: number): LogEntry[] =>
    batchJob({ start: START + n * 3000, items: 100, seed: n + 1, failures: [(n % 100) + 1] });
  return Array.from({ length: Math.ceil(count / 302) }, (_, n) => job(n))
    .flat()
    .slice(0, count);
}

function jsonLines(count: number, fieldsOf: (index: number) => object): LogEntry[] {
  const stream = { service_name: 'shop' };
  return Array.from({ length: count }, (_, index) => ({
    ms: START + index,
    stream,
    metadata: {},
    line: JSON.stringify({
      request: 'r-1',
      at: new Date(START + index).toISOString(),
      note: `Step ${index}`,
      ...fieldsOf(index),
    }),
  }));
}

/** Tasks of three lines each, of which every hundredth fails. */
function celeryLines(count: number, form: 'JSON' | 'text'): LogEntry[] {
  const stream = { service_name: 'worker' };
  return Array.from({ length: count }, (_, index) => {
    const [ms, number, step] = [START + index, Math.floor(index / 3), index % 3];
    const task = `shop.resize[${number.toString(16).padStart(8, 'a')}-7592-4971-8b2b-72c5ad2df0b0]`;
    const fails = step === 2 && number % 100 === 7;
    const endState = fails ? "raised unexpected: ValueError('too large')" : 'succeeded in 0.002s: None';
    const message = [`Task ${task} received`, `${task}: loading picture ${number}`, `Task ${task} ${endState}`][step];
    const asctime = new Date(ms).toISOString().replace('T', ' ').replace('.', ',').slice(0, -1);
    const [levelname, processName] = [fails ? 'ERROR' : 'INFO', step === 0 ? 'MainProcess' : 'ForkPoolWorker-1'];
    const line =
      form === 'text'
        ? `[${asctime}: ${levelname}/${processName}] ${message}`
        : JSON.stringify({ asctime, levelname, name: 'celery.app.trace', processName, message });
    return { ms, stream, metadata: {}, line };
  });
}

const MAPPED = {
  traceIdField: 'request',
  timestampField: 'at',
  spanNameField: 'action',
  serviceNameField: 'app',
  messageField: 'note',
};
/** Two lines each of an outer, a middle and an inner span, nested. */
const NEST = [0, 1, 2, 2, 1, 0];

export const SHAPES: Record<string, Shape> = {
  'many jobs': { lines: manyJobs },
  'one huge job': { lines: (count) => oneJob(count, 1) },
  'parallel workers': { lines: (count) => oneJob(count, 16) },
  'parent lookup': {
    holds: 'JSON',
    lines: (count) =>
      jsonLines(count, (i) => ({
        app: `app-${NEST[i % 6]}`,
        caller: NEST[i % 6] > 0 ? `app-${NEST[i % 6] - 1}` : undefined,
        action: `call-${Math.floor(i / 6)}`,
      })),
    mapping: { ...MAPPED, spanGroupFields: ['app', 'action'], parentSpanLookupFields: 'caller' },
  },
  'deep chain': {
    holds: 'JSON',
    lines: (count) =>
      jsonLines(count, (i) => ({
        app: 'app',
        action: 'recurse',
        id: `s${i}`,
        parent: i > 0 ? `s${i - 1}` : undefined,
      })),
    mapping: { ...MAPPED, spanIdField: 'id', parentSpanIdField: 'parent' },
  },
  'one item, retried': {
    holds: 'JSON',
    lines: (count) => jsonLines(count, (i) => ({ app: 'app', item: 'a', event: i % 2 ? 'failed' : 'started' })),
    mapping: { timestampField: 'at', runIdField: 'request', itemField: 'item', outcomeField: 'event' },
  },
  'Celery as JSON': { holds: 'JSON', lines: (count) => celeryLines(count, 'JSON') },
  'Celery as text': { holds: 'text', lines: (count) => celeryLines(count, 'text') },
};

/** A million lines are longer than a string may be, so they come as several replies. */
const LINES_PER_REPLY = 125_000;

/** The lines as the text of Grafana's query replies, newest first. */
export function repliesOf(lines: readonly LogEntry[]): string[] {
  const replies: string[] = [];
  for (let to = lines.length; to > 0; to -= LINES_PER_REPLY) {
    const rows = lines
      .slice(Math.max(0, to - LINES_PER_REPLY), to)
      .map((entry) => new Row(entry))
      .reverse();
    replies.push(
      JSON.stringify({
        results: { A: { status: 200, frames: [logFrame('A', '{service_name=~".+"}', rows, 'legacy')] } },
      })
    );
  }
  return replies;
}
