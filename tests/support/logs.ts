import { readFileSync } from 'node:fs';
import path from 'node:path';
import { finish } from '../../src/base/work/slices';
import { linesOfObjects } from '../../src/input/files/objects';
import { readText } from '../../src/input/files/readText';
import { spanLabel } from '../../src/output/textTree';
import { buildForest } from '../../src/spans/buildForest';
import { clockOf } from '../../src/spans/judge/state';
import { descend } from '../../src/spans/model/walk';

export const T0 = Date.UTC(2026, 2, 10, 9);
export const iso = (ms) => new Date(T0 + ms).toISOString();

let serial = 0;

/** A line as sovdev-logger writes it, `ms` after T0. As in its current release, it has a trace id of its own. */
export function line(ms, functionName, message, more = {}) {
  serial++;
  return {
    timestamp: iso(ms),
    level: 'info',
    service_name: 'svc',
    function_name: functionName,
    log_type: 'transaction',
    trace_id: `trace-${serial}`,
    event_id: `event-${((serial * 2654435761) >>> 0).toString(16)}`,
    message,
    ...more,
  };
}

export function status(ms, word, { name = 'Import', fn = 'run', input = {}, ...more } = {}) {
  const input_json = { job_name: name, job_status: word, ...input };
  return line(ms, fn, `Job ${word}: ${name}`, { log_type: 'job.status', input_json, ...more });
}

export function progress(ms, id, position, total, { fn = 'run', input = {}, ...more } = {}) {
  const input_json = { job_name: 'BatchProcessing', item_id: id, current_item: position, total_items: total, ...input };
  return line(ms, fn, `Processing ${id} (${position}/${total})`, { log_type: 'job.progress', input_json, ...more });
}

export const thrown = (message) => ({ level: 'error', exception_type: 'Error', exception_message: message });

/** A request at `from`, and at `to` its response or error. With `to` undefined, neither. */
export function call(from, to, fn, input, { error = undefined, ...more } = {}) {
  const request = line(from, fn, `Calling ${fn}`, { input_json: input, ...more });
  const outcome = error ? thrown(error) : { response_json: { ok: true } };
  const shared = { input_json: input, trace_id: request.trace_id, ...more };
  return to === undefined
    ? [request]
    : [request, line(to, fn, `${fn} ${error ? 'failed' : 'done'}`, { ...shared, ...outcome })];
}

/** A whole run: item n has its progress line at n × 100 ms, and whatever `work` logs. */
export function run(ids, work, { start = 0, ended = true, ...more } = {}) {
  const at = (n) => start + n * 100;
  return [
    status(start, 'Started', { ...more, input: { totalItems: ids.length } }),
    ...ids.flatMap((id, i) => [
      progress(at(i + 1), id, i + 1, ids.length, { ...more, name: undefined }),
      ...work(at(i + 1), id, i + 1),
    ]),
    ...(ended ? [status(at(ids.length + 1), 'Completed', more)] : []),
  ];
}

export function forestOf(objects, mapping = undefined) {
  return finish(buildForest(linesOfObjects(objects.flat(Infinity), 'test').lines, { mapping }));
}

export function fixtureLines(name) {
  return readText(readFileSync(path.join(__dirname, '../fixtures', name), 'utf8'), name).lines;
}

export function fixtureForest(name, mapping = undefined) {
  return finish(buildForest(fixtureLines(name), { mapping }));
}

/** The forest as an indented list, with the evidence for each link in brackets. */
export function draw(forest, clock = clockOf(forest)) {
  const rows = [...descend(forest.roots)].map(({ span, depth }) => {
    const label = spanLabel(span, clock).replace(' [svc]', '');
    return `${'  '.repeat(depth)}${label}${span.parent && span.role !== 'item' ? ` <${span.evidence.kind}>` : ''}`;
  });
  return rows.join('\n');
}

/** Takes the common indentation off a picture in a test. */
export function picture(strings) {
  const rows = strings[0].split('\n').filter((row) => row.trim() !== '');
  const indent = rows[0].search(/\S/);
  return rows.map((row) => row.slice(indent)).join('\n');
}

export const named = (forest, name) => forest.spans.find((span) => span.name === name);
export const codes = (result) => result.notices.map((notice) => notice.code);

/** Demo lines as the panel would get them from Loki. */
export function rawLinesOf(entries) {
  const origin = { name: 'A', expr: '{service_name=~".+"}' };
  return entries.map(({ ms, stream, metadata, line: text }, index) => ({
    id: metadata.event_id ?? metadata.eventId ?? `${ms}-${index}`,
    ms,
    ns: 0,
    labels: { ...stream, ...metadata },
    text,
    origin,
  }));
}
