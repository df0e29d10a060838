import type { Span } from '../spans/model/span';

/** The only call of a failed item, if that call failed too. The item's row stands for both. */
export function soleCallOf({ role, outcome, children }: Span): Span | undefined {
  const call = role === 'item' && outcome === 'error' && children.length === 1 ? children[0] : undefined;
  return call?.role === 'transaction' && call.outcome === 'error' && call.children.length === 0 ? call : undefined;
}

/** The span, and the call that shares its row. */
export function withSoleCall(span: Span): Span[] {
  const call = soleCallOf(span);
  return call ? [span, call] : [span];
}
