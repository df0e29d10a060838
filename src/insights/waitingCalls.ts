import { remembering } from '../base/work/remember';
import type { Span } from '../spans/model/span';
import { subtree } from '../spans/model/walk';
import { isStated } from '../spans/text/describe';

const isWaiting = (span: Span): boolean =>
  span.open && !span.run && (span.role === 'transaction' || span.role === 'attempt' || isStated(span));

/** The calls at or below a span that have had no answer, the newest first. */
export const waitingCallsOf = remembering((span: Span): Span[] =>
  subtree(span)
    .filter((each) => isWaiting(each) && !each.children.some(isWaiting))
    .sort((a, b) => b.start.ms - a.start.ms)
);
