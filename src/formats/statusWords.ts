import { type Mapping, pathList } from './mapping';

/** `running` is known not to end a job. A `note` is any other word that neither starts nor ends one. */
export type Phase = 'start' | 'running' | 'completed' | 'failed' | 'note';

/** A team's own words, in plain spelling. */
export type StatusWords = ReadonlyMap<string, Phase>;

// Tried in order: "Completed with errors" has completed, and "Failed to start" has failed.
const PHASES: ReadonlyArray<[Phase, RegExp]> = [
  [
    'completed',
    /^(job )?(partial(ly)? )?(completed?|finished|done|succe(ss|ssful|eded)|ok|ended|end|fullført|ferdig)( |$)/,
  ],
  [
    'failed',
    /(^| )(fail(ed|ure)?|error(ed)?|abort(ed)?|crashed|cancell?ed|timed ?out|timeout|killed|terminated|interrupted|unsuccessful|incomplete|not (completed?|finished|done)|gave up|given up|rolled back|feilet|avbrutt)( |$)/,
  ],
  ['start', /^(job )?((re)?start(ed|ing|et)?|beg[iau]n|initiated|launched)( |$)/],
  [
    'running',
    /(^| )(running|paus(ed|ing|et)|resum(ed|ing)|suspended|progress|processing|working|waiting|pending|retrying|heartbeat|checkpoint|kjører|pågår|gjenopptatt)( |$)/,
  ],
];

/** Without case and punctuation: `CompletedWithErrors` is "completed with errors". */
function plain(word: string): string {
  return word
    .slice(0, 100)
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
}

export function statusWordsOf(mapping: Mapping): StatusWords {
  const lists: Array<[Phase, Mapping['failedWords']]> = [
    ['start', mapping.startedWords],
    ['running', mapping.runningWords],
    ['completed', mapping.completedWords],
    ['failed', mapping.failedWords],
  ];
  return new Map(lists.flatMap(([phase, words]) => pathList(words).map((word) => [plain(word), phase] as const)));
}

export const isOwnWord = (word: string, own: StatusWords): boolean => own.has(plain(word));

export function phaseOf(word: string, own: StatusWords): Phase {
  const spelling = plain(word);
  const letters = spelling.replace(/[^\p{L}]+/gu, ' ').trim();
  return own.get(spelling) ?? PHASES.find(([, pattern]) => pattern.test(letters))?.[0] ?? 'note';
}

/** Whether the word of an end admits that not all went well, as "Completed with errors" does. */
export function admitsTrouble(word: string): boolean {
  return /(?<!no |without |zero |\b0 |uten |ingen )(error|fail|partial|feil)/.test(plain(word));
}

/** Whether the word of an end tells something that "completed" or "failed" does not, as "Stopped" does. */
export function saysMoreThanState(word: string): boolean {
  const phase = phaseOf(word, new Map());
  return phase === 'note' || (phase === 'completed' && admitsTrouble(word));
}
