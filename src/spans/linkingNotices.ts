import { excerpt, type Notice, plural } from '../base/notice';
import type { Span } from './span';

interface Finding {
  readonly code: string;
  readonly severity: Notice['severity'];
  readonly say: (count: number, example: string) => string;
}

const UNTRACED: Finding = {
  code: 'no-trace-id',
  severity: 'info',
  say: (count) => `No trace id on ${plural(count, 'line')}. They are kept, by service, but cannot be linked.`,
};
const MISSING: Finding = {
  code: 'missing-parent',
  severity: 'warning',
  say: (count) =>
    `No line for ${plural(count, 'parent span')} that others name. A marked stand-in takes the place of each.`,
};
const CYCLE: Finding = {
  code: 'cycle',
  severity: 'warning',
  say: (count, name) => `Parents form ${plural(count, 'cycle')}. Each was cut at its earliest span, such as "${name}".`,
};
const SKEW: Finding = {
  code: 'clock-skew',
  severity: 'warning',
  say: (count, name) =>
    `Possible clock skew: ${plural(count, 'span')} starting before the parent, such as "${name}". Times are shown as logged.`,
};
const GUESSED: Finding = {
  code: 'guessed-parent',
  severity: 'warning',
  say: (count, name) =>
    `No matching parent encloses ${plural(count, 'span')} in time, such as "${name}". The last to start earlier was taken.`,
};
const AMBIGUOUS: Finding = {
  code: 'ambiguous-run',
  severity: 'warning',
  say: (count, name) =>
    `The logs do not tell which of several parallel runs had ${plural(count, 'item')}, such as "${name}". Pass a trace id to the job's lines.`,
};

function findingOn(span: Span): Finding | undefined {
  if (span.role === 'untraced' || span.role === 'missing') {
    return span.role === 'untraced' ? UNTRACED : MISSING;
  }
  const { kind } = span.evidence;
  if (kind === 'cycle-cut' || kind === 'lookup-earlier' || kind === 'job-newest') {
    return kind === 'cycle-cut' ? CYCLE : kind === 'lookup-earlier' ? GUESSED : AMBIGUOUS;
  }
  return span.skewMs === undefined ? undefined : SKEW;
}

export const isRemarkable = (span: Span): boolean => findingOn(span) !== undefined;

/** One notice for each kind of repair or doubt in the forest. */
export function linkingNotices(spans: readonly Span[]): Notice[] {
  const found = new Map<Finding, { count: number; example: string }>();
  for (const span of spans) {
    const finding = findingOn(span);
    if (finding) {
      const entry = found.get(finding) ?? { count: 0, example: excerpt(span.name) };
      entry.count += finding === UNTRACED ? span.lines.length : 1;
      found.set(finding, entry);
    }
  }
  return [...found].map(([{ code, severity, say }, { count, example }]) => ({
    code,
    severity,
    count,
    text: say(count, example),
  }));
}
