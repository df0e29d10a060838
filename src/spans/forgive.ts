import { groupBy } from '../base/collections';
import { peerOf } from '../formats/payload';
import { isPlainResponse } from './attempts';
import { attemptOf, differingFields, inputIdentity } from './jobs/calls/compare';
import { NAMES_AN_ID } from './jobs/keys/itemKey';
import type { Span } from './span';

/** How many other items show how often a call is usually made. */
const SAMPLE = 20;

const calleeOf = (call: Span): string => `${call.service}\n${call.name}\n${peerOf(call.lines[0])}`;
const inputOf = (call: Span): string => inputIdentity(call.lines[0]);

/** A call that ended well. A lone remark, such as "moving on", is none. */
function isSuccess(call: Span): boolean {
  const [line, second] = call.lines;
  const isLone = second === undefined;
  const endedWell = call.outcome === 'ok' || call.outcome === 'retried';
  return (
    endedWell &&
    !call.open &&
    call.pairing !== 'guess' &&
    call.evidence.kind !== 'key-out-of-turn' &&
    (!isLone || (line.kind === 'answer' && isPlainResponse(line)))
  );
}

/** The fewest times that another item, of those with no failure, succeeded at a call that it always makes alike. */
function usualRepeats(callee: string, item: Span): number {
  const others = (item.parent?.children ?? [])
    .slice(0, SAMPLE)
    .filter((other) => other !== item && other.role === 'item');
  const counts = others.flatMap(({ children }) => {
    const calls = children.filter((call) => call.role === 'transaction' && calleeOf(call) === callee);
    return calls.length > 0 && calls.every(isSuccess) ? [calls.length / new Set(calls.map(inputOf)).size] : [];
  });
  return counts.length > 0 ? Math.floor(Math.min(...counts)) : 1;
}

/** Whether the call says that it is the next try of the one that failed just before it, whatever else has changed. */
function isNextTry(failed: Span | undefined, { lines: [line] }: Span): failed is Span {
  return (
    failed?.outcome === 'error' &&
    attemptOf(line) === (attemptOf(failed.lines[0]) ?? NaN) + 1 &&
    !differingFields(failed.lines[0], line).some((path) => NAMES_AN_ID.test(path))
  );
}

/** The tries of each call: one function, peer and input. A line with no input is of the only call there is. */
function triesOf(calls: readonly Span[]): Span[][] {
  const byInput = new Map<string, Span[]>();
  let previous: Span[] = [];
  for (const call of calls) {
    const tries = byInput.get(inputOf(call)) ?? (isNextTry(previous.at(-1), call) ? previous : []);
    byInput.set(inputOf(call), tries);
    tries.push(call);
    previous = tries;
  }
  const all = [...new Set(byInput.values())];
  return all.length === 2 && byInput.has('') ? [[...calls]] : all;
}

/**
 * Marks each failed call that a later success of the same call made good. Returns the stretches of time from a failure
 * to that success. Outside an item, equal calls may be for different things, so only a single success counts.
 */
export function forgiveRetries(calls: readonly Span[], item?: Span): Array<{ fromMs: number; toMs: number }> {
  const recoveries = calls.flatMap((call) =>
    call.outcome === 'retried' ? [{ fromMs: call.start.ms, toMs: call.end.ms }] : []
  );
  for (const [callee, sameCallee] of groupBy(calls, calleeOf)) {
    for (const tries of sameCallee.length > 1 && sameCallee.some((call) => call.outcome === 'error')
      ? triesOf(sameCallee)
      : []) {
      const successes = tries.filter(isSuccess);
      const last = successes.at(-1);
      const isEnough = item ? successes.length >= usualRepeats(callee, item) : successes.length === 1;
      const failed = tries.filter(
        (call) => call.outcome === 'error' && call.pairing !== 'withheld' && last && call.end.ms <= last.start.ms
      );
      if (last && isEnough && failed.length > 0) {
        failed.forEach((call) => (call.outcome = 'forgiven'));
        recoveries.push({ fromMs: failed[0].start.ms, toMs: last.end.ms });
      }
    }
  }
  return recoveries;
}
