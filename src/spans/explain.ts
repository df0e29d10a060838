import { excerpt } from '../base/notice';
import type { ItemKey, Pairing, PlainKind } from './evidence';
import { COUNTER, plainSpelling } from './jobs/keys/itemFinder';
import { keyValueOf } from './jobs/keys/itemKey';
import type { Span } from './span';
import type { WeakKind } from './uncertainty';

/** `stated`: the logs say so. `inferred`: values match. `weak`: only timing or elimination speaks for it. */
export type Strength = 'stated' | 'inferred' | 'weak';

export interface Explanation {
  readonly strength: Strength;
  readonly text: string;
}

const PLAIN: { [K in Exclude<PlainKind, 'root'>]: [K extends WeakKind ? 'weak' : Exclude<Strength, 'weak'>, string] } =
  {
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
    'subjob-trace': ['stated', "Its start has its parent's trace id, and it began while that was under way."],
    'subjob-key': ['inferred', 'Its start names this item, and it began while the job above was at it.'],
    'subjob-field': [
      'inferred',
      'The job above names it, or has the same run id, and did no work of its own meanwhile.',
    ],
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
    'stated-attempt': ['stated', 'Its lines number the tries, or say that it started again.'],
    'same-trace': ['stated', 'It has the same trace id as the other work here.'],
    'same-trace-as-guess': ['weak', 'It has the same trace id as other work here, whose own place is uncertain.'],
    enclosed: ['inferred', 'Same trace id, and its parent encloses it in time.'],
    'enclosed-by-several': [
      'weak',
      'Same trace id, but several parallel spans enclose it in time. This is the closest fit.',
    ],
    attempt: ['inferred', 'The first line is repeated after an error, so each try is shown on its own.'],
    'parent-id': ['stated', "Its parent span id is its parent's id."],
    'lookup-enclosing': [
      'inferred',
      'Its parent lookup fields match this span, the innermost that encloses it in time.',
    ],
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
  };

const PAIRINGS: Record<Pairing, [Strength, string]> = {
  input: ['inferred', 'Its request and response share no id of their own, but have one function, peer and input.'],
  message: ['inferred', 'Its response names an id that only this request of the function has.'],
  'only-open': ['inferred', 'Its request was the only one of the function and peer that was waiting for a response.'],
  guess: ['weak', 'Several calls of the function were waiting, and nothing tells whose response this is.'],
  withheld: [
    'weak',
    'An error came while several calls of the function were waiting. Nothing tells whose it is, so it has its own row.',
  ],
};

/** Why the lines of a call are taken to be one call, where no id says so. */
export function explainPairing({ pairing }: Span): Explanation | undefined {
  return pairing && { strength: PAIRINGS[pairing][0], text: PAIRINGS[pairing][1] };
}

function explainRoot(span: Span): string {
  switch (span.role) {
    case 'job':
      return span.job?.hasStart
        ? 'A job begins at its own status line.'
        : 'No loaded line starts this job: it began before them, or logs no status.';
    case 'trace':
      return 'No line stands for this row. It joins spans that share a trace id and have no common parent.';
    case 'missing':
      return 'A stand-in: other spans name this parent id, but no line has it. Its time is that of its children.';
    case 'untraced':
      return 'These lines have no trace id, so nothing links them.';
    default:
      return 'Nothing in the logs ties it to a job or to an enclosing span.';
  }
}

function describeKey(span: Span, key: ItemKey): { found: string; matches: string } {
  const paths = key.joined ? `\`${key.path}\` with \`${key.joined.path}\`` : `\`${key.path}\``;
  const field = key.inMessage ? 'The message' : key.path === '' ? 'The input' : paths;
  const named = key.source === COUNTER ? 'the counter' : `\`${key.source}\``;
  const source = key.source === '' ? 'the item id' : `${named} on the progress line`;
  const value = keyValueOf(span, key) ?? '';
  const isPart = key.partOfSource && plainSpelling(value) !== plainSpelling(span.parent?.name ?? '');
  return {
    found: `${field} = ${excerpt(value)}`,
    matches: `${key.offset < 0 ? 'matches' : 'contains'} ${isPart ? 'a part of ' : ''}${source}`,
  };
}

export function explain(span: Span): Explanation {
  const { evidence } = span;
  if (span.role === 'missing' || evidence.kind === 'root') {
    return { strength: 'stated', text: explainRoot(span) };
  }
  if (!('key' in evidence)) {
    const [strength, text] = PLAIN[evidence.kind];
    return { strength, text };
  }
  const { found, matches } = describeKey(span, evidence.key);
  switch (evidence.kind) {
    case 'key':
      return { strength: 'inferred', text: `${found} ${matches}.` };
    case 'key-and-time':
      return { strength: 'weak', text: `${found} ${matches}. Another item has that value too; timing decided.` };
    case 'key-out-of-turn':
      return {
        strength: 'weak',
        text: `${found} ${matches}, but the job was at another item then. It may be that one's.`,
      };
    case 'key-without-item':
      return {
        strength: 'inferred',
        text: `${found}. That field names this job's items, but no progress line here has this value.`,
      };
    case 'key-of-many':
      return { strength: 'inferred', text: `${found} ${matches}, and the same list names other items too.` };
    case 'worker-key':
      return {
        strength: 'inferred',
        text: `${found} ${matches}. Another process calls this function for the job's items.`,
      };
    case 'worker-guess':
      return {
        strength: 'weak',
        text: `${found} ${matches}, but it is from another process, and may have been made for something else.`,
      };
  }
}
