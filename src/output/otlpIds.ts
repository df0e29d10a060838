import { hash64 } from '../base/text/hash';
import { toUnixNano } from '../base/time/time';
import type { Span } from '../spans/model/span';
import { descend, subtree } from '../spans/model/walk';
import { ownSpanId } from '../spans/text/describe';

export interface SpanWithIds {
  readonly span: Span;
  readonly traceId: string;
  readonly spanId: string;
  readonly parentSpanId?: string;
}

const TRACE_ID = /^[0-9a-f]{32}$/;
const SPAN_ID = /^[0-9a-f]{16}$/;

/** The first hash of `text` that is not taken yet. */
function freshId(text: string, taken: Set<string>, hash: (text: string) => string, tries: Map<string, number>): string {
  for (let salt = (tries.size > 0 && tries.get(text)) || 0; ; salt++) {
    const id = hash(salt === 0 ? text : `${text}\n${salt}`);
    if (taken.size < taken.add(id).size) {
      if (salt > 0) {
        tries.set(text, salt + 1);
      }
      return id;
    }
  }
}

const hash128 = (text: string): string => hash64(text) + hash64(`\n${text}`);

/** Keeps the ids that OTLP accepts, and maps all others, by content, to ids that nothing else has. */
export function assignOtlpIds(roots: readonly Span[]): SpanWithIds[] {
  const all: SpanWithIds[] = [];
  const tries = new Map<string, number>();
  const takenTraces = new Set(roots.map((root) => root.traceId));
  const mappedTraces = new Map<string, string>();
  const spansByTrace = new Map<string, { taken: Set<string>; used: Set<string> }>();

  for (const root of roots) {
    const own = root.traceId || root.id;
    const traceId = TRACE_ID.test(own) ? own : (mappedTraces.get(own) ?? freshId(own, takenTraces, hash128, tries));
    mappedTraces.set(own, traceId);
    const { taken, used } = spansByTrace.get(traceId) ?? { taken: new Set<string>(), used: new Set<string>() };
    spansByTrace.set(traceId, { taken, used });

    subtree(root).forEach((span) => ownSpanId(span) && taken.add(ownSpanId(span)));
    // By depth, since a done item's `parent` may already be the job of the next refresh.
    const above: string[] = [];
    for (const { span, depth } of descend([root])) {
      const id = ownSpanId(span);
      // A note is hashed as a transaction, so that its id does not depend on which of the two it is taken for.
      const content = id
        ? `${traceId} ${id}`
        : `${traceId} ${span.role === 'note' ? 'transaction' : span.role} ${span.service} ${span.name} ${toUnixNano(span.start)}`;
      // A fresh id is none that a span has, so it need not be noted as used.
      const isKept = SPAN_ID.test(id) && !used.has(id) && used.add(id);
      const spanId = isKept ? id : freshId(content, taken, hash64, tries);
      above[depth] = spanId;
      all.push({ span, traceId, spanId, parentSpanId: depth > 0 ? above[depth - 1] : undefined });
    }
  }
  return all;
}
