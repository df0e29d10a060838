import { compareInstants } from '../base/time/time';
import { remembering } from '../base/work/remember';
import type { Span } from '../spans/model/span';

/**
 * The spans that the root's end waited for. From a span's end backwards: the child that ended last, then the one
 * that ended last before that child began, and so on.
 */
export const criticalPath = remembering((root: Span): ReadonlySet<Span> => {
  const path = new Set([root]);
  for (const span of path) {
    const byEnd =
      span.children.length > 1
        ? [...span.children].sort((a, b) => compareInstants(a.end, b.end) || compareInstants(b.start, a.start))
        : span.children;
    let next: Span | undefined;
    for (let i = byEnd.length - 1; i >= 0; i--) {
      const child = byEnd[i];
      if (next ? compareInstants(child.end, next.start) <= 0 : compareInstants(child.start, span.end) <= 0) {
        path.add(child);
        next = child;
      }
    }
  }
  return path;
});
