import { append } from '../records/collections';
import { isPause, type Work } from '../records/slices';
import { sortInSlices } from '../records/sorting';
import { isRemarkable } from './linkingNotices';
import { judgeItem } from './sovdev/judgeItem';
import { compareSpans, type Span, stretch } from './span';
import { subtree } from './walk';

const TAKES_CHILDRENS_TIME = new Set<Span['role']>(['job', 'item', 'trace', 'missing']);

const isUneventful = (span: Span): boolean => span.outcome === 'ok' && span.failures === 0;

function countFailures(span: Span): void {
  let below = 0;
  for (const child of span.children) {
    below += child.failures;
  }
  const own = span.outcome === 'error' ? 1 : 0;
  if (span.outcome === 'forgiven') {
    span.failures = 0;
  } else {
    const isOneThing = span.role === 'item' || span.children[0]?.role === 'attempt';
    span.failures = Math.max(own, isOneThing ? Math.min(1, below) : below);
  }
}

function settleSpan(span: Span): void {
  if (span.children.length > 0 && TAKES_CHILDRENS_TIME.has(span.role)) {
    for (const child of span.children) {
      stretch(span, child);
      span.open ||= child.open && span.role !== 'job';
    }
  }
  const isPlainItem = (): boolean => span.children.every(isUneventful) && !span.lines.some((line) => line.isError);
  if (span.role === 'item' && !isPlainItem()) {
    judgeItem(span);
    subtree(span).reverse().forEach(countFailures);
  } else {
    countFailures(span);
  }
}

/** Turns parent pointers into sorted trees, and works out what follows from a span's children. */
export function* settle(unordered: readonly Span[]): Work<{ roots: Span[]; spans: Span[]; remarkable: Span[] }> {
  const roots: Span[] = [];
  for (let i = 0; i < unordered.length; i++) {
    const span = unordered[i];
    if (span.parent) {
      span.parent.children = append(span.parent.children, span);
    } else {
      roots.push(span);
    }
    if (isPause(i)) {
      yield;
    }
  }
  const spans: Span[] = [];
  const remarkable: Span[] = [];
  for (const root of roots) {
    const first = spans.length;
    const reach = { start: root.start, end: root.end };
    spans.push(root);
    for (let i = first; i < spans.length; i++) {
      spans[i].children.forEach((child) => spans.push(child));
      stretch(reach, spans[i]);
      if (isRemarkable(spans[i])) {
        remarkable.push(spans[i]);
      }
      if (isPause(i)) {
        yield;
      }
    }
    root.reach = reach;
    for (let i = spans.length - 1; i >= first; i--) {
      const span = spans[i];
      if (span.children.length > 1) {
        span.children = yield* sortInSlices(span.children, compareSpans);
      }
      settleSpan(span);
      if (isPause(i)) {
        yield;
      }
    }
  }
  return { roots, spans, remarkable };
}
