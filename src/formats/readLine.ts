import { type Fields, isObject, toText, unwrapJson } from '../base/json';
import type { RawLine } from '../input/rawLine';
import { anyLineReader, hasMappedTraceId } from './anyLine';
import { parseLogfmt } from './logfmt';
import type { LogRecord } from './logRecord';
import type { Mapping } from './mapping';
import { isSovdevLine, readSovdevLine } from './sovdev/line';

export type LineReader = (raw: RawLine) => LogRecord;

function jsonBody(text: string): Fields | undefined {
  const body = text.charCodeAt(0) === 123 || text.charCodeAt(0) <= 32 ? unwrapJson(text) : undefined;
  return isObject(body) ? body : undefined;
}

/** Adds to a freshly parsed object. Spreading both into a new one costs several times as much as the parsing. */
function withLabels(parsed: Fields, labels: Fields): Fields {
  if (Object.hasOwn(labels, '__proto__')) {
    return { ...labels, ...parsed };
  }
  for (const name in labels) {
    if (!Object.hasOwn(parsed, name)) {
      (parsed as Record<string, unknown>)[name] = labels[name];
    }
  }
  return parsed;
}

/** OpenTelemetry exporters that write JSON put sovdev's fields under `attributes`. */
function hoistSovdevAttributes(fields: Fields): Fields | undefined {
  const { attributes, resources, ...rest } = fields;
  if (!isObject(attributes) || !isSovdevLine(attributes)) {
    return undefined;
  }
  const ids = { span_id: rest.spanid, level: rest.severity };
  return { ...ids, ...rest, ...(isObject(resources) ? resources : {}), ...attributes };
}

/** Finds a line's fields wherever they are, labels or JSON or logfmt, and hands them to the right reader. */
export function lineReader(mapping: Mapping): LineReader {
  const readAny = anyLineReader(mapping);
  const isSovdev = (fields: Fields): boolean => isSovdevLine(fields) && !hasMappedTraceId(fields, mapping);

  return (raw) => {
    const { labels, text } = raw;
    const body = jsonBody(text);
    if (isSovdev(labels) && !(body && isSovdevLine(body))) {
      return readSovdevLine(raw, labels, text || toText(labels.message ?? labels.body), mapping);
    }
    const pairs = body ?? parseLogfmt(text);
    const fields = pairs ? withLabels(pairs, labels) : labels;
    const sovdev = (fields.attributes === undefined ? undefined : hoistSovdevAttributes(fields)) ?? fields;
    if (isSovdev(sovdev)) {
      return readSovdevLine(raw, sovdev, toText(sovdev.message ?? sovdev.body ?? sovdev.msg), mapping);
    }
    // A sentence with two "a=b" in it is still a sentence: it keeps its text as the message.
    const isLogfmt = pairs !== undefined && !body && /^\S+=/.test(text);
    return readAny(raw, fields, isLogfmt ? 'logfmt' : body || text === '' ? 'JSON' : 'plain text');
  };
}
