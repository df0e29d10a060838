import { readFileSync } from 'node:fs';
import path from 'node:path';
import { parse } from 'yaml';
import { batchJob, type BatchJobOptions, type Dialect, type LogEntry, memoryStore } from '../../demo';
import { LokiStandIn } from '../../preview/standin';
import { durationMs } from '../../preview/standin/metric/steps';

export const MINUTE = 60_000;
export const START = Date.UTC(2026, 0, 15);

const read = (file: string) => readFileSync(path.join(__dirname, '../../provisioning', file), 'utf8');

/** A dashboard's panels with those inside its collapsed rows. */
export const withRows = (panels) => panels.flatMap((panel) => [panel, ...(panel.panels ?? [])]);

export const DASHBOARD = JSON.parse(read('dashboards/sovdev-waterfall.json'));
export const RULES = parse(read('alerting/stalled-job.yaml')).groups.flatMap(({ interval, rules }) =>
  rules.map((rule) => ({ ...rule, everyMs: durationMs(interval) }))
);

export const standInFor = (lines: LogEntry[]) => new LokiStandIn({ store: memoryStore(lines) });

/** The series of a metric query. An error is thrown. */
export function seriesOf(standIn: LokiStandIn, query, from: number, to: number) {
  const { error, frames } = standIn.query({ from, to, queries: [{ ...query, refId: 'A' }] }).results.A;
  if (error) {
    throw new Error(error);
  }
  return frames.map(({ schema, data }) => ({ labels: schema.fields[1].labels, values: data.values[1] as number[] }));
}

const THRESHOLDS = { gt: (value, limit) => value > limit, lt: (value, limit) => value < limit };

/** The labels of a rule's alerts, so many minutes after START. */
export function breaching(rule, standIn: LokiStandIn, minute: number) {
  const [{ model, relativeTimeRange }] = rule.data;
  const { type, params } = rule.data.find(({ refId }) => refId === rule.condition).model.conditions[0].evaluator;
  const at = START + minute * MINUTE;
  const series = seriesOf(standIn, model, at - relativeTimeRange.from * 1000, at);
  if (series.length === 0 && rule.noDataState === 'Alerting') {
    return [{}];
  }
  return series.filter(({ values }) => THRESHOLDS[type](values.at(-1), params[0])).map(({ labels }) => labels);
}

const PAYLOAD = /^(input|response)(_json|JSON)$/;
const ADDED_BY_LOKI = /^(severity_|scope_|observed_|detected_|service_name_extracted)/;

function leaves(name: string, value: unknown): string[][] {
  if (value === null || typeof value !== 'object' || Array.isArray(value)) {
    return value === null ? [] : [[name, typeof value === 'string' ? value : JSON.stringify(value)]];
  }
  return Object.entries(value).flatMap(([key, child]) => leaves(`${name}_${key}`, child));
}

/** The Python logger sends payloads as maps, and Loki makes a label of each leaf. */
function spread(entry: LogEntry): LogEntry {
  const pairs = Object.entries(entry.metadata).flatMap(([name, value]) =>
    PAYLOAD.test(name) ? leaves(name, JSON.parse(value)) : [[name, value]]
  );
  return { ...entry, metadata: Object.fromEntries(pairs) };
}

/** The logger's own file, or its console, as an agent ships it. */
const jsonLine =
  (payloadOf: (json: string) => unknown) =>
  (entry: LogEntry): LogEntry => {
    const fields = Object.entries(entry.metadata)
      .filter(([name]) => !ADDED_BY_LOKI.test(name))
      .map(([name, value]) => [name, PAYLOAD.test(name) ? payloadOf(value) : value]);
    const own = { level: entry.metadata.detected_level, message: entry.line, service_name: entry.stream.service_name };
    return { ...entry, metadata: {}, line: JSON.stringify({ ...Object.fromEntries(fields), ...own }) };
  };

const asIs = <T>(value: T): T => value;

const WAYS: Array<[string, Dialect, (entry: LogEntry) => LogEntry]> = [
  ['labels', 'current', asIs],
  ['labels of October 2025', 'snake', asIs],
  ['camel-case labels', 'camel', asIs],
  ['Python’s labels', 'current', spread],
  ['JSON lines', 'current', jsonLine(JSON.parse)],
  ['camel-case JSON lines', 'camel', jsonLine(JSON.parse)],
  ['JSON lines with payloads as text', 'snake', jsonLine(asIs)],
];

/** Each way in which sovdev-logger's lines reach Loki. `convert` takes lines that have their fields as labels. */
export const FORMS = WAYS.map(([name, dialect, convert]) => ({
  name,
  dialect,
  convert: (lines: LogEntry[]) => lines.map(convert),
  job: (options: Partial<BatchJobOptions> = {}) =>
    batchJob({ start: START, items: 10, jitter: 0, dialect, ...options }).map(convert),
}));
