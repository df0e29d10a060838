import { fraction, seedOf } from '../random';

/** Random numbers from a seed, one after another. */
export class Dice {
  private rolls = 0;

  constructor(private readonly seed: number) {}

  chance(share: number): boolean {
    return fraction(this.seed, this.rolls++) < share;
  }

  /** Both ends included. */
  between(low: number, high: number): number {
    return low + Math.floor(fraction(this.seed, this.rolls++) * (high - low + 1));
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.between(0, choices.length - 1)];
  }
}

/** The ways in which programs differ. A value that is listed twice is twice as likely. */
const CHOICES = {
  /** `python` is the current dialect with its payloads spread over labels. */
  dialect: ['camel', 'snake', 'current', 'current', 'python'],
  /** What a span, or in the older dialects a trace id, is opened around. */
  span: ['call', 'call', 'item', 'item', 'job', 'none'],
  shape: [
    'plain',
    'plain',
    'two jobs',
    'tenants',
    'twins',
    'sub-jobs',
    'phases',
    'pages',
    'chunks',
    'queue by id',
    'queue by trace',
  ],
  workers: [1, 1, 1, 3, 6],
  progress: ['before', 'before', 'after', 'both', 'every third'],
  ids: ['prefixed', 'prefixed', 'counter', 'long number', 'mail'],
  /** Which of an item's calls have its id in their input. */
  keys: ['all', 'all', 'first', 'none'],
  /** What a response repeats of its request. */
  echo: ['input', 'input', 'id in message', 'nothing'],
  steps: [1, 2, 3],
  /** Whether each call is logged under a function of its own, or all under the one that makes them. */
  functions: ['own', 'own', 'own', 'shared'],
  fansOut: [false, false, true],
  retries: ['none', 'none', 'at once', 'second pass'],
  failures: ['error', 'error', 'outcome'],
  /** DEBUG lines within calls, and a remark with a response after each item. */
  hasNotes: [false, true],
  ending: ['Completed', 'Completed', 'Completed', 'Processed', 'throws', 'silent'],
  hasBystanders: [false, true],
  lostShare: [0, 0, 0.03],
  /** Calls of 0 to 3 ms with nothing between them, so that many lines share a millisecond. */
  hasTies: [false, false, false, true],
  /** Where a call's input has the item's id. A URL has the tenant too. */
  idPlace: ['field', 'field', 'url', 'nested'],
  /** Each step uses the id that the response to the step before handed out, and a queue's worker that of its task. */
  handsOutIds: [false, false, true],
  /** A sub-job in another process has its item's id or trace id. */
  subJobsRunIn: ['same process', 'another process'],
  secondPassIsJob: [false, true],
  /** Now and then, a call that names the job and no item. */
  hasCheckpoints: [false, false, false, true],
  /** What the counter of an item's closing progress line says. */
  closingCounter: ['position', 'items done'],
  /** A call fails by timing out, and its answer comes all the same. */
  answersLate: [false, false, false, true],
} as const;

export type Habits = { readonly [Name in keyof typeof CHOICES]: (typeof CHOICES)[Name][number] };

export function habitsOf(seed: number): Habits {
  const dice = new Dice(seedOf('habits', seed));
  return Object.fromEntries(
    Object.entries(CHOICES).map(([name, values]) => [name, dice.pick<unknown>(values)])
  ) as Habits;
}

/** A program with nothing unusual about it, to add habits to. */
export const PLAIN_HABITS = Object.fromEntries(
  Object.entries(CHOICES).map(([name, [first]]) => [name, first])
) as Habits;
