import { groupBy } from '../../records/collections';
import type { Span } from '../span';
import { subtree } from '../walk';
import { inputIdentity } from './transactions';

const inputOf = (call: Span): string => {
  const line = call.lines[0] ?? call.children[0]?.lines[0];
  return line ? inputIdentity(line) : '';
};

/** A lone line without a response, such as "moving on", is not a call that succeeded. */
const isSuccess = (call: Span): boolean =>
  call.outcome !== 'error' && (call.lines.length !== 1 || call.lines[0].kind === 'answer');

/** Whether any item of the job succeeds at this function several times, as it would for pages or order lines. */
function isCalledRepeatedly(name: string, item: Span): boolean {
  const others = (item.parent?.children ?? []).slice(0, 20).filter((other) => other !== item && other.role === 'item');
  const isDone = (call: Span): boolean => call.name === name && call.outcome === 'ok' && isSuccess(call);
  return [item, ...others].some((other) => other.children.filter(isDone).length > 1);
}

/** Marks each failed call that a later try made good, and returns the time of the last such try. */
function forgiveRetries(calls: readonly Span[], item: Span): number {
  let recoveredMs = -Infinity;
  for (const [name, sameFunction] of groupBy(calls, (call) => call.name)) {
    const byInput = sameFunction.length > 1 && isCalledRepeatedly(name, item);
    for (const tries of byInput ? groupBy(sameFunction, inputOf).values() : [sameFunction]) {
      const last = tries.reduce((a, b) =>
        b.start.ms > a.start.ms || (b.start.ms === a.start.ms && isSuccess(b)) ? b : a
      );
      const failed = tries.filter((call) => call.outcome === 'error' && call.end.ms <= last.start.ms);
      if (last.outcome === 'retried' || (isSuccess(last) && failed.length > 0)) {
        failed.forEach((call) => (call.outcome = 'forgiven'));
        recoveredMs = Math.max(recoveredMs, last.end.ms);
      }
    }
  }
  return recoveredMs;
}

/**
 * An item has failed if its progress line is an error, or the last attempt of one of its calls is. An error in
 * another service that the item's own call survived shows on the item, but does not fail it.
 */
export function judgeItem(item: Span): void {
  const calls = subtree(item).filter((span) => span.role === 'transaction' && span.service === item.service);
  const recoveredMs = forgiveRetries(calls, item);
  for (const call of calls) {
    // "Attempt 1 failed", logged on its own before a retry that worked, is part of that retry.
    if (call.outcome === 'error' && call.lines.length === 1 && call.end.ms < recoveredMs) {
      call.outcome = 'forgiven';
    }
  }
  const errorLines = item.lines.filter((line) => line.isError);
  const failed = errorLines.some((line) => line.ms >= recoveredMs) || calls.some((call) => call.outcome === 'error');
  item.outcome = failed ? 'error' : recoveredMs > -Infinity ? 'retried' : 'ok';
}
