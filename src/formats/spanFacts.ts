import { parseDuration } from '../base/duration';
import { type Fields, isObject, toText } from '../base/json';
import { readPath } from '../base/paths';
import { addMs, type Instant, parseInstant } from '../base/time';
import { normalizeId } from './ids';
import type { SpanFacts } from './logRecord';
import { type FieldKey, type Mapping, parseSpanKind, pathList } from './mapping';
import { RUST_TRACING } from './usualFields';

/** A line of any other format than sovdev's, part-way through being read. */
export interface LineInHand {
  readonly fields: Fields;
  readonly format: string;
  readonly time: Instant;
  /** Whether the user's mapping is meant for this line. */
  readonly mapped: boolean;
  readonly badStatus?: string;
  readonly get: (key: FieldKey) => unknown;
}

type Extent = Pick<SpanFacts, 'start' | 'end' | 'unreadable'>;

function rustBusyAndIdle(fields: Fields): number | undefined {
  const [busy, idle] = ['busy', 'idle'].map((part) =>
    parseDuration(readPath(fields, `fields.time.${part}`) ?? fields[`time.${part}`])
  );
  return busy === undefined ? undefined : busy + (idle ?? 0);
}

function detectedDuration({ fields, format, get }: LineInHand): number | undefined {
  if (format === RUST_TRACING) {
    return rustBusyAndIdle(fields);
  }
  if (format === 'ECS') {
    return parseDuration(readPath(fields, 'event.duration'), 'ns');
  }
  // The other usual names say "ms". A bare number called "duration" could be in any unit.
  const value = get('durationField');
  return value === undefined ? undefined : parseDuration(value, value === fields.duration ? undefined : 'ms');
}

function mappedDuration({ fields, time }: LineInHand, mapping: Mapping): Extent {
  const value = readPath(fields, mapping.durationField ?? '');
  const ms = parseDuration(value, mapping.durationUnit ?? 'ms');
  if (ms === undefined) {
    return { unreadable: toText(value) || undefined };
  }
  return mapping.durationAnchor === 'end' ? { start: addMs(time, -ms) } : { end: addMs(time, ms) };
}

function extentOf(line: LineInHand, mapping: Mapping): Extent {
  const { time, mapped } = line;
  const endValue = line.get('endTimeField');
  const end = endValue === undefined ? undefined : parseInstant(endValue, mapping);
  if (end || Number.isNaN(time.ms)) {
    return { end };
  }
  if (mapped && mapping.endTimeField && endValue !== undefined) {
    return { unreadable: toText(endValue) };
  }
  if (mapped && mapping.durationField) {
    return mappedDuration(line, mapping);
  }
  // A logger that reports a duration writes the line when the work has ended.
  const ms = mapped && mapping.timestampField ? undefined : detectedDuration(line);
  return ms === undefined ? {} : { start: addMs(time, -ms) };
}

/** Rust's `tracing` lists the open spans by name on each line, and a closing span in `span` alone. */
function rustStack(fields: Fields): Pick<SpanFacts, 'group' | 'parentLookup' | 'closes'> {
  const nameOf = (span: unknown): string => (isObject(span) ? toText(span.name) : '');
  const names = (Array.isArray(fields.spans) ? fields.spans : []).map(nameOf);
  const current = nameOf(fields.span);
  if (current !== '' && names.at(-1) !== current) {
    names.push(current);
  }
  if (names.length === 0) {
    return {};
  }
  return {
    group: [names.join(' > ')],
    parentLookup: names.length > 1 ? [names.slice(0, -1).join(' > ')] : undefined,
    closes: rustBusyAndIdle(fields) !== undefined,
  };
}

/** Prepares the mapping once, for reading many lines. */
export function spanFactsReader(mapping: Mapping): (line: LineInHand) => SpanFacts {
  const groupPaths = pathList(mapping.spanGroupFields);
  const lookupPaths = pathList(mapping.parentSpanLookupFields);
  const rules = (mapping.spanKindRules ?? []).map((rule) => ({
    pairs: Object.entries(rule.match),
    kind: parseSpanKind(rule.kind),
  }));
  const defaultKind = parseSpanKind(mapping.defaultSpanKind);
  const shapesSpans = Boolean(
    mapping.traceIdField || mapping.parentSpanIdField || groupPaths.length > 0 || lookupPaths.length > 0
  );

  return (line) => {
    const { fields, mapped } = line;
    const text = (path: string): string => toText(readPath(fields, path));
    const rust = line.format === RUST_TRACING ? rustStack(fields) : undefined;
    const lookup = mapped ? lookupPaths.map(text) : [];
    const rule = rules.findIndex(({ pairs }) => pairs.every(([path, value]) => text(path) === toText(value)));
    const { start, end, unreadable } = extentOf(line, mapping);
    return {
      parentId: normalizeId(line.get('parentSpanIdField')),
      start,
      end,
      unreadable,
      badStatus: line.badStatus,
      group: mapped && groupPaths.length > 0 ? groupPaths.map(text) : rust?.group,
      parentLookup: lookup.some(Boolean) ? lookup : rust?.parentLookup,
      closes: rust?.closes,
      mapped: mapped && shapesSpans,
      spanKind: rules[rule]?.kind ?? defaultKind ?? parseSpanKind(fields.span_kind ?? fields['span.kind']),
      kindRule: rule < 0 ? undefined : rule,
    };
  };
}
