import { compareSpans, groupBy, place, type Span } from '../span';
import type { Claim } from './placeByKey';

/** Larger than any gap in milliseconds, for claims that only win when no other can. */
const IMPLAUSIBLE = 1e12;

/** How badly the call fits the item, given the calls that the item has taken so far. */
function misfit(call: Span, item: Span, taken: readonly Span[]): number {
  const progressMs = item.lines[0].ms;
  const last = taken.at(-1);
  const isRepeat = taken.some((other) => other.name === call.name && other.outcome !== 'error');
  const sinceLast = call.start.ms - (last?.end.ms ?? progressMs);
  const untilProgress = progressMs - call.end.ms;
  // One item does one thing at a time, so neither its progress line nor its other calls fall within this call.
  const gap = sinceLast >= 0 ? sinceLast : untilProgress >= 0 && !last ? untilProgress + 0.5 : IMPLAUSIBLE - sinceLast;
  return gap + (isRepeat ? 2 * IMPLAUSIBLE : 0);
}

function award(call: Span, { target, evidence }: Claim): void {
  place(call, target, 'key' in evidence ? { kind: 'key-and-time', key: evidence.key } : evidence);
}

/** A function that ran once for each contested id serves only one of the jobs: the one that won most of its calls. */
function unite(calls: readonly Span[], contested: ReadonlyMap<Span, Claim[]>): void {
  const succeeded = calls.filter((call) => call.outcome !== 'error');
  const ids = new Set(succeeded.map((call) => contested.get(call)?.[0].target));
  const wins = [...groupBy(calls, (call) => call.parent?.parent)].sort(([, a], [, b]) => b.length - a.length);
  const [job, won] = wins[0];
  if (ids.size === succeeded.length && won.length >= 0.6 * calls.length) {
    for (const call of calls) {
      const claim = contested.get(call)?.find(({ target }) => target.parent === job);
      if (claim) {
        award(call, claim);
      }
    }
  }
}

/** Where items of several jobs offer the same id, timing decides. */
export function settleContests(contested: ReadonlyMap<Span, Claim[]>): void {
  const taken = new Map<Span, Span[]>();
  const calls = [...contested.keys()].sort(compareSpans);
  for (const call of calls) {
    const cost = ({ target }: Claim): number => misfit(call, target, taken.get(target) ?? []);
    const winner = (contested.get(call) ?? []).reduce((best, claim) => (cost(claim) < cost(best) ? claim : best));
    taken.set(winner.target, [...(taken.get(winner.target) ?? []).slice(-15), call]);
    award(call, winner);
  }
  const rivalry = (call: Span): string =>
    [call.name, ...(contested.get(call) ?? []).map(({ target }) => target.parent?.id)].join('\n');
  groupBy(calls, rivalry).forEach((own) => unite(own, contested));
}
