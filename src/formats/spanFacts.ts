import { type DurationUnit, parseDuration } from '../base/duration';
import { type Fields, isObject, toText } from '../base/json';
import { isAmbiguousNumber, parseNumber } from '../base/number';
import { readPath } from '../base/paths';
import { addMs, type Instant, parseInstant } from '../base/time';
import { normalizeId, withDroppedZeros } from './ids';
import type { SpanFacts } from './logRecord';
import { type FieldKey, type Mapping, parseSpanKind, pathList } from './mapping';
import type { Story } from './story';
import { RUST_TRACING } from './usualFields';

/** A line of any other format than sovdev's, part-way through being read. */
export interface LineInHand {
  readonly fields: Fields;
  readonly format: string;
  readonly time: Instant;
  /** The time as it was read, if its year had to be guessed. */
  readonly guessedTime?: string;
  /** Whether the user's mapping is meant for this line. */
  readonly mapped: boolean;
  readonly badStatus?: string;
  readonly story?: Story;
  readonly error?: string;
  readonly peer?: string;
  readonly get: (key: FieldKey) => unknown;
}

type Extent = Pick<SpanFacts, 'start' | 'end' | 'unreadable' | 'doubt'>;

export type SpanFactsReader = (line: LineInHand) => SpanFacts;

function rustBusyAndIdle(fields: Fields): number | undefined {
  const [busy, idle] = ['busy', 'idle'].map((part) =>
    parseDuration(readPath(fields, `fields.time.${part}`) ?? fields[`time.${part}`])
  );
  return busy === undefined ? undefined : busy + (idle ?? 0);
}

function lasting(value: unknown, unit: DurationUnit | undefined, time: Instant, anchor: 'start' | 'end'): Extent {
  const [ms, text] = [parseDuration(value, unit), toText(value)];
  if (ms === undefined) {
    const lacksUnit = !unit && !Number.isNaN(parseNumber(text));
    return lacksUnit ? { doubt: { code: 'no-unit', text } } : { unreadable: text || undefined };
  }
  const doubt = isAmbiguousNumber(text) ? ({ code: 'ambiguous-number', text } as const) : undefined;
  return anchor === 'end' ? { start: addMs(time, -ms), doubt } : { end: addMs(time, ms), doubt };
}

/** A logger that reports a duration writes the line when the work has ended. */
function detectedExtent(
  { fields, format, time, get }: LineInHand,
  { durationUnit, durationAnchor = 'end' }: Mapping
): Extent {
  if (format === RUST_TRACING) {
    return lasting(rustBusyAndIdle(fields), 'ms', time, 'end');
  }
  if (format === 'ECS') {
    return lasting(readPath(fields, 'event.duration'), 'ns', time, 'end');
  }
  // The other usual names say "ms". A bare number called "duration" could be in any unit.
  const value = get('durationField');
  const unit = value !== undefined && value === readPath(fields, 'duration') ? durationUnit : 'ms';
  return value === undefined ? {} : lasting(value, unit, time, durationAnchor);
}

function extentOf(line: LineInHand, mapping: Mapping): Extent {
  const { time, mapped } = line;
  const endValue = line.story && !mapping.endTimeField ? undefined : line.get('endTimeField');
  const end = endValue === undefined ? undefined : parseInstant(endValue, mapping);
  if (end || Number.isNaN(time.ms)) {
    return { end };
  }
  if (mapped && mapping.endTimeField && endValue !== undefined) {
    return { unreadable: toText(endValue) };
  }
  if (mapped && mapping.durationField) {
    return lasting(line.get('durationField'), mapping.durationUnit ?? 'ms', time, mapping.durationAnchor ?? 'start');
  }
  return line.story || (mapped && mapping.timestampField) ? {} : detectedExtent(line, mapping);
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

const textsOf = (fields: Fields, paths: readonly string[]): string[] =>
  paths.map((path) => toText(readPath(fields, path)));

/** Prepares the mapping once, for reading many lines. */
export function spanFactsReader(mapping: Mapping): SpanFactsReader {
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
    const rust = line.format === RUST_TRACING ? rustStack(fields) : undefined;
    const lookup = mapped && lookupPaths.length > 0 ? textsOf(fields, lookupPaths) : undefined;
    const rule = rules.findIndex(({ pairs }) =>
      pairs.every(([path, value]) => toText(readPath(fields, path)) === toText(value))
    );
    const { start, end, unreadable, doubt } = extentOf(line, mapping);
    const { story, error, peer } = line;
    // A mapping that names the spans has one for each line, as in log2trace. A line with a duration is a span by itself.
    const isOneOfMany = !(start ?? end ?? doubt ?? unreadable) && !(mapped && mapping.spanNameField && shapesSpans);
    const parentId = withDroppedZeros(normalizeId(line.get('parentSpanIdField')));
    const { badStatus, guessedTime } = line;
    const usual = {
      // Application Insights gives a root its trace's id as the parent.
      parentId: parentId.length === 32 && parentId === normalizeId(line.get('traceIdField')) ? '' : parentId,
      story,
      joinsAlike: isOneOfMany,
      group: mapped && groupPaths.length > 0 ? textsOf(fields, groupPaths) : rust?.group,
      parentLookup: lookup?.some(Boolean) ? lookup : rust?.parentLookup,
      mapped: mapped && shapesSpans,
    };
    const spanKind =
      (rule < 0 ? undefined : rules[rule].kind) ??
      defaultKind ??
      parseSpanKind(fields.span_kind ?? fields['span.kind']);
    // Most lines have none of the rest, and then need no room for it.
    if (
      (start ?? end ?? unreadable ?? doubt ?? guessedTime ?? error ?? peer ?? badStatus ?? rust ?? spanKind) ===
      undefined
    ) {
      return usual;
    }
    return Object.assign(usual, {
      start,
      end,
      unreadable,
      doubt: doubt ?? (guessedTime ? ({ code: 'no-year', text: guessedTime } as const) : undefined),
      error,
      peer,
      badStatus,
      closes: rust?.closes,
      spanKind,
      kindRule: rule < 0 ? undefined : rule,
    });
  };
}
