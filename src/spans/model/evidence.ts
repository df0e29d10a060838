/** Which value of a transaction was learned to name its item. */
export interface ItemKey {
  /** The path within the input; or, with `inMessage`, nothing. */
  readonly path: string;
  /** A second field whose value follows the first in the item id. */
  readonly joined?: { readonly separator: string; readonly path: string };
  readonly inMessage: boolean;
  /** The field of the progress line that it matches. Empty for the item id. For an id that was handed out, the function that got it. */
  readonly source: string;
  /** Whether the match is on a whole token of the progress line's value instead of all of it. */
  readonly partOfSource: boolean;
  /** The token of the value at which the match begins, or -1 for the whole value. */
  readonly offset: number;
  /** Its values are small numbers, which can match by chance. */
  readonly isChancy?: boolean;
}

/** Each kind of evidence that needs no key, with its strength and its sentence. */
export const PLAIN = {
  'job-trace': ['stated', "Its progress line has the job's trace id."],
  'job-name': ['stated', 'Its progress line names this job, and no other run of it was open.'],
  'job-field': ['inferred', "Several runs were open. Its progress line has a value that only this one's start has."],
  'job-function': ['inferred', 'Its progress line comes from the function of this job, the only one open there.'],
  'job-counter': ['inferred', 'Several runs were open in this function. Its total and counter fit this one.'],
  'job-newest': [
    'weak',
    'Several runs were open, and their counters do not tell them apart. It may belong to another.',
  ],
  'job-total': ['inferred', 'Its progress line is from another function, and has the total of this job alone.'],
  'job-window': ['weak', 'Its progress line is from another function, but within this job, and no other job fits.'],
  'job-unstarted': ['inferred', 'Progress lines from one function, with no status line among the lines.'],
  'subjob-trace': ['stated', "Its start has its parent's trace id, and it began after that did."],
  'subjob-key': ['inferred', 'Its start names this item, and it began while the job above was at it.'],
  'subjob-field': ['inferred', 'The job above names it, or has the same run id, and did no work of its own meanwhile.'],
  'subjob-again': ['inferred', 'It takes up items of the job above again, once that had been through them.'],
  'subjob-time': ['weak', 'By time only: it ran within the job above, in the same process, while that one waited.'],
  'item-trace': ['stated', "It has the same trace id as the item's progress line."],
  'time-before': [
    'weak',
    "By time only: no input field names the item. It ran after this item's progress line and before the next.",
  ],
  'time-after': [
    'weak',
    "By time only: no input field names the item. It ran between the previous progress line and this item's.",
  ],
  recurs: [
    'weak',
    'The function runs in step with the items, and only during jobs. The logs do not tell for which item.',
  ],
  'own-trace': ['stated', "It has the job's trace id. The logs do not tie it to an item."],
  'own-function': [
    'inferred',
    "The job's own function logged it while the job ran. The logs do not tie it to an item.",
  ],
  'names-job': [
    'inferred',
    "Its input has this job's name, or an id from its start, and it ran in the job's process and time.",
  ],
  'job-throws': [
    'inferred',
    "An error from the job's process that no item accounts for, after which it logged no end.",
  ],
  outline: [
    'weak',
    "Only status and error lines are loaded here. It is from the job's process and time; load the job to know.",
  ],
  'run-id': ['stated', "Its lines have this run's id."],
  'run-name': ['inferred', 'Its lines name this job, and this was its latest run.'],
  'run-place': ['inferred', 'Its lines name no run. This one was under way in their stream and thread.'],
  'run-only': ['weak', 'Its lines name no run, and come from another stream or thread. No other run was under way.'],
  'run-newest': ['weak', 'Its lines name no run, and several were under way in their stream. This one began last.'],
  'item-path': ['stated', "Its name begins with its parent's."],
  'call-key': ['stated', 'Its lines name this item.'],
  'call-without-item': ['stated', "Its lines have this run's id, and name an item that has no line of its own."],
  'stated-attempt': ['stated', 'Its lines number the attempts, or say that it started again.'],
  'same-trace': ['stated', 'It has the same trace id as the other work here.'],
  'same-trace-as-guess': ['weak', 'It has the same trace id as other work here, whose own place is uncertain.'],
  enclosed: ['inferred', 'Same trace id, and its parent encloses it in time.'],
  'enclosed-by-several': [
    'weak',
    'Same trace id, but several parallel spans enclose it in time. This is the closest fit.',
  ],
  attempt: ['inferred', 'The first line is repeated after an error, so each attempt is shown on its own.'],
  'parent-id': ['stated', "Its parent span id is its parent's id."],
  'lookup-enclosing': ['inferred', 'Its parent lookup fields match this span, the innermost that encloses it in time.'],
  'lookup-earlier': [
    'weak',
    'Its parent lookup fields match this span, the last to start before it. None encloses it.',
  ],
  'lookup-failed': [
    'stated',
    'Its parent lookup fields match no span that started before it, so its parent is unknown.',
  ],
  'same-cause': ['inferred', 'These errors have no trace id, so nothing links them. They have much the same text.'],
  'cycle-cut': ['stated', 'Its parent ids form a cycle, which was cut here, at the earliest span.'],
} as const;

export type PlainKind = keyof typeof PLAIN | 'root';

export type KeyKind =
  | 'key'
  | 'key-and-time'
  | 'key-out-of-turn'
  | 'key-without-item'
  | 'key-of-many'
  | 'worker-key'
  | 'worker-guess'
  | 'handed-key'
  | 'handed-guess';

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
