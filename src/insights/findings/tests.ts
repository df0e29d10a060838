import { groupBy } from '../../base/work/collections';
import { logChance, type Split } from './chance';

/** What the subjects in question are said to have in common. */
export type Claim =
  | { readonly kind: 'value'; readonly value: string | undefined }
  | { readonly kind: 'above' | 'below'; readonly limit: number }
  | { readonly kind: 'time'; readonly fromMs: number; readonly toMs: number };

/** One field of some subjects. `isIn` tells whether each is among those in question. */
export interface Column {
  readonly values: ReadonlyArray<string | undefined>;
  readonly isIn: readonly boolean[];
}

export interface Candidate {
  readonly claim: Claim;
  /** The logarithm of the chance of a fit this good, among all the claims that could have been made of the field. */
  readonly logChance: number;
}

/** A trait that fewer of them have does not describe them, however sure it is. */
const MIN_SHARE = 0.4;
/** Unless it is one cause of several: then nearly all that have it are among them. */
const ONE_OF_SEVERAL = { share: 0.1, purity: 0.7 };
/** And it must be at least so many times as common as among the others. */
const MIN_LIFT = 1.5;
/** A number with fewer values than this is a code. */
const MIN_NUMBERS = 8;
/** How many times are tried as the ends of a stretch. */
const MAX_EDGES = 48;

const standsOut = ({ hits, of, otherHits, ofOthers }: Split): boolean =>
  hits >= 2 &&
  (hits >= MIN_SHARE * of ||
    (hits >= ONE_OF_SEVERAL.share * of && hits >= ONE_OF_SEVERAL.purity * (hits + otherHits))) &&
  hits * ofOthers >= MIN_LIFT * otherHits * of;

function best(splits: Iterable<[Split, () => Claim]>, tries: number): Candidate | undefined {
  let found: { chance: number; claim: () => Claim } | undefined;
  for (const [split, claim] of splits) {
    const chance = standsOut(split) ? logChance(split) : 0;
    found = chance < (found?.chance ?? 0) ? { chance, claim } : found;
  }
  return found && { claim: found.claim(), logChance: found.chance + Math.log(tries) };
}

const countIn = (isIn: readonly boolean[]): number => isIn.reduce((sum, each) => sum + Number(each), 0);

/** The value, or lack of one, that sets them apart best. A value that only one subject has, as an id's, cannot. */
export function testValues({ values, isIn }: Column): Candidate | undefined {
  const of = countIn(isIn);
  const groups = [...groupBy(values.keys(), (index) => values[index])].filter(([, indexes]) => indexes.length > 1);
  const splits = groups.map(([value, indexes]): [Split, () => Claim] => {
    const hits = countIn(indexes.map((index) => isIn[index]));
    return [
      { hits, of, otherHits: indexes.length - hits, ofOthers: isIn.length - of },
      () => ({ kind: 'value', value }),
    ];
  });
  return groups.length > 0 ? best(splits, groups.length) : undefined;
}

/** The number with the fewest digits from `low` up to, but not including, `high`. */
function roundest(low: number, high: number): number {
  for (let step = 10 ** Math.ceil(Math.log10(Math.max(Math.abs(low), Math.abs(high)))); step > 1e-12; step /= 10) {
    const found = [step, step / 2]
      .map((unit) => Number((Math.ceil(low / unit) * unit).toPrecision(12)))
      .find((each) => each >= low && each < high);
    if (found !== undefined) {
      return found + 0;
    }
  }
  return low;
}

/** Whether the numbers only count the subjects off, or tell the time. */
function isCounter(numbers: readonly number[]): boolean {
  const rises = numbers.filter((number, i) => i > 0 && number > numbers[i - 1]).length;
  const falls = numbers.filter((number, i) => i > 0 && number < numbers[i - 1]).length;
  return Math.min(rises, falls) < 0.05 * (rises + falls);
}

function* cuts(
  rows: ReadonlyArray<[number, boolean]>,
  isIn: readonly boolean[],
  sign: 1 | -1
): Generator<[Split, () => Claim]> {
  const of = countIn(isIn);
  let [hits, otherHits] = [0, 0];
  for (let i = 0; i < rows.length - 1; i++) {
    const [[number, isHit], [next]] = [rows[i], rows[i + 1]];
    hits += Number(isHit);
    otherHits += Number(!isHit);
    if (next !== number) {
      const limit = (): number => sign * roundest(sign * next, sign * number) + 0;
      yield [
        { hits, of, otherHits, ofOthers: isIn.length - of },
        () => ({ kind: sign > 0 ? 'above' : 'below', limit: limit() }),
      ];
    }
  }
}

/** The limit that sets them apart best, for a field of numbers. The subjects are in time order. */
export function testLimits({ values, isIn }: Column): Candidate | undefined {
  const rows = values.flatMap((value, i): Array<[number, boolean]> =>
    value === undefined ? [] : [[Number(value), isIn[i]]]
  );
  const numbers = rows.map(([number]) => number);
  if (!numbers.every(Number.isFinite) || new Set(numbers).size < MIN_NUMBERS || isCounter(numbers)) {
    return undefined;
  }
  rows.sort((a, b) => b[0] - a[0]);
  // The best limit lies at one of those in question, and is tried from both sides.
  return best([...cuts(rows, isIn, 1), ...cuts([...rows].reverse(), isIn, -1)], 2 * countIn(isIn));
}

/** The stretch of time that sets them apart best. `times` are in order. */
export function testTimes(times: readonly number[], isIn: readonly boolean[]): Candidate | undefined {
  const positions = [...isIn.keys()].filter((index) => isIn[index]);
  const of = positions.length;
  const count = Math.min(of, MAX_EDGES);
  const edges = Array.from({ length: count }, (_, i) => Math.round((i * (of - 1)) / Math.max(1, count - 1)));
  const splits = edges.flatMap((first, i) =>
    edges.slice(i + 1).map((last): [Split, () => Claim] => {
      const hits = last - first + 1;
      const otherHits = positions[last] - positions[first] + 1 - hits;
      const claim = (): Claim => ({ kind: 'time', fromMs: times[positions[first]], toMs: times[positions[last]] });
      return [{ hits, of, otherHits, ofOthers: isIn.length - of }, claim];
    })
  );
  // A stretch of a given length could have begun anywhere.
  return best(splits, count * isIn.length);
}

export function holds(claim: Claim, value: string | undefined, ms: number): boolean {
  switch (claim.kind) {
    case 'value':
      return value === claim.value;
    case 'time':
      return ms >= claim.fromMs && ms <= claim.toMs;
    default:
      return (
        value !== undefined && (claim.kind === 'above' ? Number(value) > claim.limit : Number(value) < claim.limit)
      );
  }
}
