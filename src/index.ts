import { linesOfObjects } from './records/files/objects';
import type { Mapping } from './records/mapping';
import type { Notice } from './records/notice';
import { parseMapping } from './records/parseMapping';
import { finish } from './records/slices';
import { buildForest } from './spans/buildForest';
import { concernNotices } from './spans/concerns';
import { clockOf } from './spans/jobState';
import { toOtlp } from './spans/otlp';
import type { OtlpTraces } from './spans/otlpTypes';

export type { DurationUnit, Mapping, SpanKind, SpanKindRule } from './records/mapping';
export type { Notice } from './records/notice';
export type { OtlpAttribute, OtlpEvent, OtlpResourceSpans, OtlpSpan, OtlpTraces } from './spans/otlpTypes';

export interface TransformResult extends OtlpTraces {
  /** What was detected, repaired or left out. Not enumerable, so the result serialises as plain OTLP. */
  readonly notices: readonly Notice[];
}

/**
 * Links log lines into OTLP traces. A line is an object, or a string of JSON, logfmt or text.
 * Throws a TypeError if `logs` is no array or `config` is invalid, and never because of a line.
 */
export function transformLogs(logs: readonly unknown[], config?: Mapping): TransformResult {
  if (!Array.isArray(logs)) {
    throw new TypeError('transformLogs takes an array of log lines as its first argument.');
  }
  const checked = parseMapping(config);
  const errors = checked.notices.filter((notice) => notice.severity === 'error');
  if (errors.length > 0) {
    throw new TypeError(errors.map((notice) => notice.text).join(' '));
  }
  const input = linesOfObjects(logs, 'logs');
  const forest = finish(buildForest(input.lines, { mapping: checked.mapping }));
  const notices = [...checked.notices, ...input.notices, ...forest.notices, ...concernNotices(forest, clockOf(forest))];
  return Object.defineProperty(toOtlp(forest, clockOf(forest)), 'notices', { value: notices }) as TransformResult;
}
