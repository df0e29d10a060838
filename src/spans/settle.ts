import { append } from '../base/collections';
import { forEachInSlices, isPause, type Work } from '../base/slices';
import { sortInSlices } from '../base/sorting';
import { isWarning } from './describe';
import { forgiveRetries } from './forgive';
import { judgeItem, workOf } from './judgeItem';
import { isRemarkable } from './linkingNotices';
import { compareSpans, type Extent, type Span, stretch } from './span';
import { isWeak } from './uncertainty';

const TAKES_CHILDRENS_TIME = new Set<Span['role']>(['job', 'item', 'trace', 'missing']);

/** `judgeLines` has been through their lines. */
const JUDGED_BY_LINES = new Set<Span['role']>(['transaction', 'attempt', 'span', 'untraced']);

const isUneventful = (span: Span): boolean => span.outcome === 'ok' && span.failures === 0;

function countFailures(span: Span): void {
  let below = 0;
  let inJobs = 0;
  for (const child of span.children) {
    // The error with which a job ended is the job's own failure, and mostly an item's that was thrown on.
    below += span.outcome === 'error' && child.evidence.kind === 'job-throws' ? 0 : child.failures;
    inJobs += child.job ? child.failures : 0;
  }
  const own = span.outcome === 'error' ? 1 : 0;
  if (span.outcome === 'forgiven') {
    span.failures = 0;
  } else {
    const isOneThing = span.role === 'item' || span.children[0]?.role === 'attempt';
    span.failures = Math.max(own, isOneThing ? Math.max(Math.min(1, below), inJobs) : below);
  }
}

/** Calls that may be tries of one another outside an item. Under a job, those placed by time are of many items. */
function retriable(span: Span): Span[] {
  return span.children.filter((child) => child.role === 'transaction' && !(span.job && isWeak(child.evidence)));
}

/** `reach` is stretched over the children that the span itself does not come to cover. */
function settleSpan(span: Span, reach: Extent): void {
  if (span.role === 'transaction' && span.children.length === 0) {
    span.failures = span.outcome === 'error' ? 1 : 0;
    return;
  }
  let isEventful = false;
  if (!JUDGED_BY_LINES.has(span.role) && !span.isJudged) {
    for (const line of span.lines) {
      span.warnings += isWarning(line) ? 1 : 0;
      isEventful ||= line.isError || line.outcome === 'skipped';
    }
  }
  const takesTime = span.children.length > 0 && TAKES_CHILDRENS_TIME.has(span.role);
  for (const child of span.children) {
    stretch(takesTime ? span : reach, child);
    if (takesTime) {
      span.open ||=
        span.role !== 'job' &&
        child.role !== 'attempt' &&
        (child.open || (child.job !== undefined && !child.job.ending));
    }
    span.warnings += child.warnings;
    isEventful ||= !isUneventful(child);
  }
  isEventful &&= !span.isJudged;
  if (isEventful && span.role === 'item') {
    judgeItem(span);
    workOf(span).reverse().forEach(countFailures);
  } else if (isEventful && span.children.length > 1 && forgiveRetries(retriable(span)).length > 0) {
    span.children.forEach(countFailures);
    span.outcome =
      span.role === 'trace' && span.children.every((child) => child.failures === 0) ? 'retried' : span.outcome;
  }
  countFailures(span);
}

function listChildren(span: Span, spans: Span[], remarkable: Span[]): void {
  for (const child of span.children) {
    spans.push(child);
  }
  if (isRemarkable(span)) {
    remarkable.push(span);
  }
}

/** Turns parent pointers into sorted trees, and works out what follows from a span's children. */
export function* settle(unordered: readonly Span[]): Work<{ roots: Span[]; spans: Span[]; remarkable: Span[] }> {
  const roots: Span[] = [];
  yield* forEachInSlices(unordered, (span) => {
    if (span.parent) {
      span.parent.children = append(span.parent.children, span);
    } else {
      roots.push(span);
    }
  });
  const spans: Span[] = [];
  const remarkable: Span[] = [];
  for (const root of roots) {
    const first = spans.length;
    const reach = { start: root.start, end: root.end };
    spans.push(root);
    for (let i = first; i < spans.length; i++) {
      listChildren(spans[i], spans, remarkable);
      if (isPause(i)) {
        yield;
      }
    }
    for (let i = spans.length - 1; i >= first; i--) {
      const span = spans[i];
      if (span.children.length > 1) {
        span.children = yield* sortInSlices(span.children, compareSpans);
      }
      settleSpan(span, reach);
      if (isPause(i)) {
        yield;
      }
    }
    stretch(reach, root);
    root.reach = reach;
  }
  return { roots, spans, remarkable };
}
