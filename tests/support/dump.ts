import { descend } from '../../src/spans/model/walk';

/** All that linking and judging decide, a line for each span. */
export function dump({ roots, spans, notices }) {
  const factsOf = ({ thrown, end, traceIds, conventions, ...facts }) =>
    JSON.stringify([facts, conventions.title, thrown?.id, end?.raw.id, [...traceIds]]);
  const rows = [...descend(roots)].map(({ span, depth }) =>
    [
      ...[depth, span.id, span.parent?.id, span.role, span.name, span.start.ms, span.end.ms, span.position],
      ...[span.outcome, span.failures, span.counted, span.warnings, span.errorWarnings, span.open],
      ...[span.pairing, span.reversedMs, span.reach?.end.ms, span.strayErrors?.map((error) => error.span.id)],
      ...[JSON.stringify(span.evidence), span.run && factsOf(span.run), span.lines.map(({ raw }) => raw.id)],
    ].join(' ')
  );
  return [...rows, spans.length, ...notices.map(({ text }) => text)];
}
