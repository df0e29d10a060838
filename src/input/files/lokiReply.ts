import { type Fields, isObject, toText } from '../../base/json/json';
import { excerpt } from '../../base/text/notice';
import { parseInstant } from '../../base/time/time';
import type { Collector, Where } from './collector';

function isStream(value: unknown): value is { stream: Fields; values: unknown[] } {
  return isObject(value) && isObject(value.stream) && Array.isArray(value.values);
}

/** An entry's third element is its structured metadata: flat, or by category when the client asked for that. */
function entryLabels(stream: Fields, extra: unknown): Fields {
  if (!isObject(extra)) {
    return stream;
  }
  const { structuredMetadata, parsed, ...flat } = extra;
  return isObject(structuredMetadata) || isObject(parsed)
    ? { ...stream, ...flat, ...(structuredMetadata as Fields), ...(parsed as Fields) }
    : { ...stream, ...extra };
}

function addStreams(collector: Collector, streams: readonly unknown[], where: Where): void {
  for (const stream of streams) {
    if (!isStream(stream)) {
      collector.skip('not-an-object', where);
      continue;
    }
    for (const entry of stream.values) {
      if (Array.isArray(entry)) {
        collector.addEntry(toText(entry[1]), parseInstant(entry[0]), entryLabels(stream.stream, entry[2]));
      } else {
        collector.skip('not-an-object', where);
      }
    }
  }
}

/** Reads a reply of Loki's `query_range`, a push or tail message, or one stream. False if the value is none of them. */
export function addLokiReply(collector: Collector, value: Fields, where: Where): boolean {
  const { status, data, streams, errorType, error, warnings } = value;
  if (isObject(data) && typeof data.resultType === 'string' && Array.isArray(data.result)) {
    if (data.resultType === 'streams') {
      addStreams(collector, data.result, where);
    } else {
      collector.note('error', 'not-logs', 'this is the result of a metric query. Use a query that returns log lines.');
    }
    if (Array.isArray(warnings)) {
      warnings.forEach((text) => collector.note('warning', 'query-notice', excerpt(toText(text), 300)));
    }
  } else if (status === 'error' && errorType && error && Object.keys(value).length === 3) {
    collector.note('error', 'query-error', `the query failed: ${excerpt(toText(error), 300)}`);
  } else if (Array.isArray(streams) && isStream(streams[0])) {
    addStreams(collector, streams, where);
  } else if (isStream(value)) {
    addStreams(collector, [value], where);
  } else {
    return false;
  }
  return true;
}

const ENTRY_KEYS = new Set(['line', 'timestamp', 'date', 'fields', 'labels']);

/** Reads a row of Grafana's JSON download of logs, or of `logcli --output jsonl`. False for any other object. */
export function addLokiEntry(collector: Collector, value: Fields): boolean {
  const { line, timestamp, fields, labels = fields } = value;
  const isEntry = typeof line === 'string' && Object.keys(value).every((key) => ENTRY_KEYS.has(key));
  const time = isEntry ? parseInstant(timestamp) : undefined;
  if (!isEntry || !time || (labels !== undefined && !isObject(labels))) {
    return false;
  }
  collector.addEntry(line, time, labels);
  return true;
}
