import type { LogRecord } from '../formats/record/logRecord';
import type { Forest, Span } from '../spans/model/span';

export function findSpans(forest: Forest, ids: Iterable<string>): Map<string, Span> {
  const wanted = new Set(ids);
  const found = new Map<string, Span>();
  for (let i = 0; i < forest.spans.length && found.size < wanted.size; i++) {
    if (wanted.has(forest.spans[i].id)) {
      found.set(forest.spans[i].id, forest.spans[i]);
    }
  }
  return found;
}

/** The newest line of a span or, where it has none, of its last child: the one least likely to have left the range. */
function newestLine(span: Span): LogRecord | undefined {
  const child = span.run ? span.children.findLast(({ role }) => role === 'item') : span.children.at(-1);
  const [own, below] = [span.lines.at(-1), child?.lines.at(-1)];
  return own && !(span.run && below && below.ms > own.ms) ? own : below;
}

/** The span that holds a line, or the job above it where a job is wanted. */
function holders(forest: Forest, wantsRun: ReadonlyMap<string, boolean>): Map<string, Span> {
  const found = new Map<string, Span>();
  for (const span of wantsRun.size > 0 ? forest.spans : []) {
    for (const line of span.lines) {
      const isJob = wantsRun.get(line.raw.id);
      if (isJob !== undefined) {
        found.set(line.raw.id, isJob && span.parent?.run ? span.parent : span);
      }
    }
  }
  return found;
}

/**
 * Where the spans with these ids are in a newer forest. An id comes from a span's first line, so it changes when
 * older lines arrive or that line leaves the range. Such a span is found again through its newest line.
 */
export function followSpans(ids: readonly string[], before: Forest, after: Forest): Map<string, Span> {
  const found = findSpans(after, ids);
  const lost = findSpans(
    before,
    ids.filter((id) => !found.has(id))
  );
  for (const isJob of [true, false]) {
    const anchors = [...lost].flatMap(([id, span]) =>
      Boolean(span.run) === isJob ? [[id, newestLine(span)?.raw.id ?? '']] : []
    );
    const holder = holders(after, new Map(anchors.map(([, lineId]) => [lineId, isJob])));
    for (const [id, lineId] of anchors) {
      const span = holder.get(lineId);
      if (span) {
        found.set(id, span);
      }
    }
  }
  return found;
}

/** Finds a span by an id from another time, as in a copied link, when only the line in the id is known. */
export function findSpanLoosely(forest: Forest, id: string): Span | undefined {
  const lineId = id.replace(/^(job|attempts):/, '');
  return findSpans(forest, [id]).get(id) ?? holders(forest, new Map([[lineId, id.startsWith('job:')]])).get(lineId);
}
