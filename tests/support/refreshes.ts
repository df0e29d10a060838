import { Dice } from '../../demo/mixed/habits';
import { mixedWorkload } from '../../demo/mixed/workload';
import { finish } from '../../src/base/slices';
import { buildForest } from '../../src/spans/buildForest';
import * as everyFormat from '../../src/spans/everyFormat';
import { ForestBuilder } from '../../src/spans/forestBuilder';
import { descend } from '../../src/spans/walk';
import { rawLinesOf, T0 } from './logs';

/** All that linking decides, a line for each span. */
export function dump({ roots, spans, notices }) {
  const factsOf = ({ thrown, strayErrors, traceIds, ...facts }) =>
    JSON.stringify([facts, thrown?.id, strayErrors.map(({ id }) => id), [...traceIds]]);
  const rows = [...descend(roots)].map(({ span, depth }) =>
    [
      ...[depth, span.id, span.parent?.id, span.role, span.name, span.start.ms, span.end.ms, span.position],
      ...[span.outcome, span.failures, span.warnings, span.open, span.pairing, span.reversedMs, span.reach?.end.ms],
      ...[JSON.stringify(span.evidence), span.job && factsOf(span.job), span.lines.map(({ raw }) => raw.id)],
    ].join(' ')
  );
  return [...rows, spans.length, ...notices.map(({ text }) => text)];
}

/** What may upset a job's old items: a line of one comes again later, on its own trace or a new one, or comes late. */
function upset(lines, dice) {
  const all = [...lines];
  for (let count = dice.between(0, 3); count > 0; count--) {
    const at = dice.between(0.7 * all.length, all.length - 1) | 0;
    const from = dice.between(0, at);
    const { labels, id } = all[from];
    const { ms } = all[at];
    const trace = dice.chance(0.5) ? { trace_id: `again-${count}`, traceId: `again-${count}` } : {};
    const again = { ...labels, ...trace, timestamp: undefined, event_id: `${id}-${count}`, eventId: undefined };
    const moved = dice.chance(0.3) ? all.splice(from, 1)[0] : { ...all[from], ms, id: `${id}-${count}`, labels: again };
    all.splice(at, 0, moved);
  }
  return all;
}

/** Refreshes a long job of random habits, some of them dropped halfway. Yields each forest beside that of one reply. */
export function* refreshes(seed, fixed = {}, items = 1000, steps = 8) {
  const dice = new Dice(seed);
  const lines = upset(rawLinesOf(mixedWorkload(seed, T0, { shape: 'plain', ...fixed }, items).entries), dice);
  const builder = new ForestBuilder({}, everyFormat);
  let before;
  for (let step = 0; step <= steps; step++) {
    const count =
      step === steps ? lines.length : Math.floor(lines.length * (0.7 + (0.3 * step) / steps)) - dice.between(0, 20);
    const dropped = builder.build(lines.slice(0, count - 3));
    for (let slices = dice.pick([0, 0, 5, 15, 25, 40]); slices > 0; slices--) {
      dropped.next();
    }
    const again = finish(builder.build(lines.slice(0, count)));
    const whole = finish(buildForest(lines.slice(0, count).map((line) => ({ ...line, memo: undefined }))));
    const reused = again.spans.filter((span) => before?.has(span) && span.role === 'item').length;
    before = new Set(again.spans);
    yield { again, whole, reused };
  }
}
