import { firstRecord } from './describe';
import type { Evidence } from './evidence';
import { keyValueOf } from './jobs/keys/itemKey';
import type { Span } from './span';

/** The sentences in explain.ts, which load only when they are shown, are held to this list by their type. */
const WEAK_KINDS = [
  'job-newest',
  'job-window',
  'subjob-time',
  'time-before',
  'time-after',
  'recurs',
  'outline',
  'run-only',
  'run-newest',
  'same-trace-as-guess',
  'enclosed-by-several',
  'lookup-earlier',
  'key-and-time',
  'key-out-of-turn',
  'worker-guess',
] as const;
export type WeakKind = (typeof WEAK_KINDS)[number];

const WEAK = new Set<Evidence['kind']>(WEAK_KINDS);

export const isWeak = ({ kind }: Evidence): boolean => WEAK.has(kind);

/** Whether only timing or elimination speaks for the span's place, or for its lines. */
export function isUncertain({ evidence, pairing }: Span): boolean {
  return isWeak(evidence) || pairing === 'guess' || pairing === 'withheld';
}

/** For a call whose item has no progress line: that item's id. */
export function unseenItemOf(span: Span): string | undefined {
  const { evidence } = span;
  if (evidence.kind === 'call-without-item') {
    return firstRecord(span)?.event?.callKey;
  }
  return evidence.kind === 'key-without-item' ? keyValueOf(span, evidence.key) : undefined;
}
