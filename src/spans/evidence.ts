/** Which value of a transaction was learned to name its item. */
export interface ItemKey {
  /** The path within the input; or, with `inMessage`, nothing. */
  readonly path: string;
  /** A second field whose value follows the first in the item id. */
  readonly joined?: { readonly separator: string; readonly path: string };
  readonly inMessage: boolean;
  /** The field of the progress line that it matches. Empty for the item id. */
  readonly source: string;
  /** Whether the match is on a whole token of the progress line's value instead of all of it. */
  readonly partOfSource: boolean;
  /** The token of the value at which the match begins, or -1 for the whole value. */
  readonly offset: number;
  /** Its values are small numbers, which can match by chance. */
  readonly isChancy?: boolean;
}

export type PlainKind =
  | 'root'
  // An item under its job
  | 'job-trace'
  | 'job-name'
  | 'job-field'
  | 'job-function'
  | 'job-counter'
  | 'job-newest'
  | 'job-total'
  | 'job-window'
  | 'job-unstarted'
  // A job under an item or another job
  | 'subjob-trace'
  | 'subjob-key'
  | 'subjob-field'
  | 'subjob-time'
  // A transaction under an item or a job
  | 'item-trace'
  | 'time-before'
  | 'time-after'
  | 'recurs'
  | 'own-trace'
  | 'own-function'
  | 'job-throws'
  | 'outline'
  // By what a described format states
  | 'run-id'
  | 'run-name'
  | 'run-place'
  | 'run-only'
  | 'run-newest'
  | 'item-path'
  | 'call-key'
  | 'call-without-item'
  | 'stated-attempt'
  // Within a trace
  | 'same-trace'
  | 'same-trace-as-guess'
  | 'enclosed'
  | 'enclosed-by-several'
  | 'attempt'
  | 'parent-id'
  | 'lookup-enclosing'
  | 'lookup-earlier'
  | 'lookup-failed'
  | 'cycle-cut'
  | 'same-cause';

export type KeyKind =
  'key' | 'key-and-time' | 'key-out-of-turn' | 'key-without-item' | 'key-of-many' | 'worker-key' | 'worker-guess';

/** Why a span is where it is. One object serves all the spans placed by the same finding. */
export type Evidence = { readonly kind: PlainKind } | { readonly kind: KeyKind; readonly key: ItemKey };

/** Why a response is taken to be that of a request. `withheld`: an error fitted several calls, and was given to none. */
export type Pairing = 'input' | 'message' | 'only-open' | 'guess' | 'withheld';

const shared = new Map<PlainKind, Evidence>();

export function because(kind: PlainKind): Evidence {
  const evidence = shared.get(kind) ?? { kind };
  shared.set(kind, evidence);
  return evidence;
}

export const ROOT = because('root');
