import { type Mapping, type Meaning, pathList } from '../mapping';
import { type Phase, phaseOf } from '../statusWords';

export function ownWordsOf(mapping: Mapping): Array<[Meaning, string[]]> {
  const lists: Array<[Meaning, Mapping['failedWords']]> = [
    ['started', mapping.startedWords],
    ['note', mapping.runningWords],
    ['fine', mapping.completedWords],
    ['failed', mapping.failedWords],
    ['skipped', mapping.skippedWords],
    ['retried', mapping.retriedWords],
  ];
  return lists.map(([means, words]) => [means, pathList(words)]);
}

/** Tried before the words of a job's status, which know neither skips nor retries. */
const ITEM_WORDS: ReadonlyArray<[Meaning, RegExp]> = [
  ['retried', /retr(y|ied|ying)/i],
  ['skipped', /^skip/i],
  ['fine', /^pass(ed)?$/i],
  ['started', /^(run|running|queued|received)$/i],
];
const BY_PHASE: Record<Phase, Meaning | undefined> = {
  start: 'started',
  running: 'note',
  completed: 'fine',
  failed: 'failed',
  note: undefined,
};
const MAX_REMEMBERED = 1000;

/** What a word in the outcome field means: by the mapping's own lists, and else by the usual words. */
export function outcomeReader(mapping: Mapping): (word: string) => Meaning | undefined {
  const known = new Map<string, Meaning | undefined>(
    ownWordsOf(mapping).flatMap(([means, words]) => words.map((word) => [word.toLowerCase(), means] as const))
  );
  return (word) => {
    const key = word.trim().toLowerCase();
    const means = known.has(key)
      ? known.get(key)
      : (ITEM_WORDS.find(([, pattern]) => pattern.test(key))?.[0] ?? BY_PHASE[phaseOf(word, new Map())]);
    if (known.size < MAX_REMEMBERED) {
      known.set(key, means);
    }
    return means;
  };
}
