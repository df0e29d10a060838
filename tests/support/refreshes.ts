import { descend } from '../../src/spans/walk';

/** All that linking and judging decide, a line for each span. */
export function dump({ roots, spans, notices, surroundings }) {
  const factsOf = ({ thrown, end, traceIds, conventions, ...facts }) =>
    JSON.stringify([facts, conventions.title, thrown?.id, end?.raw.id, [...traceIds]]);
  const around = ({ successor, strayErrors }) => JSON.stringify([successor, strayErrors.map(({ span }) => span.id)]);
  const rows = [...descend(roots)].map(({ span, depth }) =>
    [
      ...[depth, span.id, span.parent?.id, span.role, span.name, span.start.ms, span.end.ms, span.position],
      ...[span.outcome, span.failures, span.counted, span.warnings, span.errorWarnings, span.open],
      ...[span.pairing, span.reversedMs, span.reach?.end.ms, surroundings.has(span) && around(surroundings.get(span))],
      ...[JSON.stringify(span.evidence), span.job && factsOf(span.job), span.lines.map(({ raw }) => raw.id)],
    ].join(' ')
  );
  return [...rows, spans.length, ...notices.map(({ text }) => text)];
}
