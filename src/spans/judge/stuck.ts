import type { Span } from '../model/span';
import { type Clock, hasState, stateOf } from './state';

/** A run or a task that stalled or never ended. It has no error to be found by. */
export function isStuck(span: Span, clock: Clock): boolean {
  return hasState(span) && ['stalled', 'unfinished'].includes(stateOf(span, clock));
}

/** Whether it belongs among the errors although no span of it has failed. */
export function isSilentFailure(span: Span, clock: Clock): boolean {
  const { run, outcome, failures } = span;
  const hasThrown = run !== undefined && outcome !== 'error' && stateOf(span, clock) === 'failed';
  const onlyReports = run !== undefined && failures > 0 && span.children.every((child) => child.failures === 0);
  return hasThrown || onlyReports || isStuck(span, clock);
}
