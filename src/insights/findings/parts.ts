import { excerpt, formatCount, plural } from '../../base/text/notice';
import { DAY_MS, formatDuration } from '../../base/time/duration';
import * as pieces from './pieces';
import type { Place } from './places';
import {
  type Claim,
  holdsOfNumber,
  type ScaleTest,
  testAbove,
  testBand,
  testBelow,
  testRhythm,
  testTimes,
} from './tests';
import { type Cell, isList, PEER, type Value } from './traits';

/** A sentence in pieces, of which those that came from the logs are marked, so that each medium can set them apart. */
export type Words = ReadonlyArray<string | { readonly code: string }>;

export type TimeWriter = (ms: number) => string;

/** What a field's values are like, which decides the parts that are worth a test. */
export interface Shape {
  readonly path: string;
  readonly distinct: number;
  readonly isText: boolean;
  /** Numbers that measure something: no codes, ids, counters or times. */
  readonly isAmount: boolean;
  /** Its distinct texts, one on each line. One look at them tells if a part is there to be found. */
  readonly texts: string;
  /** From the least number to the greatest. */
  readonly range: number;
}

/** What a part's words are made from. `name` is the field's, and the claim's value or limit is at hand. */
export interface Said {
  readonly name: Words;
  readonly path: string;
  readonly claim: Claim;
  readonly value: string;
  readonly limit: number;
  readonly writeTime: TimeWriter;
}

export type Measure = (cell: Value | Value[]) => number;

/** A trait that is derived from a field: either some values, each of which may be shared, or a number. */
export type Part = {
  readonly name: string;
  /** The fact of the subject's place that it is of. Without one, it is of logged fields. */
  readonly of?: Exclude<keyof Place, 'followsFailure'>;
  /** By how much it must fit better than a whole value to be named before it, on the scale of `logChance`. */
  readonly cost: number;
  readonly suits: (shape: Shape) => boolean;
  readonly words: (said: Said) => Words;
} & ({ readonly values: (text: string) => readonly string[] } | { readonly number: Measure; readonly test: ScaleTest });

const code = (text: string): Words[number] => ({ code: excerpt(text, 80) });

const BYTE_UNITS = ['B', 'kB', 'MB', 'GB', 'TB'];

/** And not in kbytes, MBytes or megabytes. */
const isInBytes = (field: string): boolean =>
  /bytes$/i.test(field) &&
  !/((^|[._])[kmgt]i?|kilo|mega|giga|kibi|mebi)_?bytes$/i.test(field) &&
  !/[KMGT]i?[Bb]ytes$/.test(field);

function amount(limit: number, field: string): string {
  const power = isInBytes(field) && limit >= 1000 ? Math.min(4, Math.floor(Math.log10(limit) / 3)) : 0;
  return power > 0
    ? `${Number((limit / 1000 ** power).toPrecision(6))} ${BYTE_UNITS[power]}`
    : Number.isInteger(limit) && !/year/i.test(field)
      ? formatCount(limit)
      : String(limit);
}

function limitWords({ name, path, claim, limit }: Said): Words {
  const top = claim.kind === 'above' && claim.below !== undefined ? ` and below ${amount(claim.below, path)}` : '';
  return [...name, ` ${claim.kind} ${amount(limit, path)}${top}`];
}

function rhythmWords({ claim }: Said): Words {
  const { period = 0, first = 0 } = (claim.kind === 'value' && claim.every) || {};
  const ending = (Math.floor(period / 10) % 10 !== 1 && ['th', 'st', 'nd', 'rd'][period % 10]) || 'th';
  return [
    `came at every ${formatCount(period)}${ending} position (${first}, ${first + period}, ${first + 2 * period}, …)`,
  ];
}

/** Of a list the greatest, since one of its members is above a limit if that one is. */
const most =
  (measure: (value: Value) => number): Measure =>
  (cell) =>
    Array.isArray(cell) ? cell.reduce<number>((top, each) => Math.max(top, measure(each)), -Infinity) : measure(cell);
const [greatest, greatestNegative, longest] = [
  most(Number),
  most((value) => -Number(value)),
  most((value) => String(value).length),
];

/** With fewer values than this, a text is a name and a number is a code: each value is tried by itself. */
export const MANY = 8;
const isVaried = ({ distinct }: Shape): boolean => distinct >= MANY;
const isSingle = ({ path }: Shape): boolean => !isList(path);
const isNamedAsTime = ({ path }: Shape): boolean => /date|time|_at$|due|expir/i.test(path) || /[a-z]At$/.test(path);

/** Pieces of text, in a field where some text has their `mark`. */
const piece = (
  name: string,
  cost: number,
  mark: RegExp,
  values: (text: string) => readonly string[],
  words: Part['words']
): Part => ({
  ...{ name, cost, values, words },
  suits: ({ texts, distinct }) => distinct > 2 && mark.test(texts),
});
const isWords =
  (what: string): Part['words'] =>
  ({ name, value }) => [`the ${what} of `, ...name, ' is ', code(value)];

/** A fact of the calendar: of a written date, of a count since 1970, and of the start in a run of `days` or more. */
function calendar(name: string, cost: number, ofDay: (day: number) => readonly string[], days = Infinity): Part[] {
  const by =
    (dayOf: (text: string) => number) =>
    (text: string): readonly string[] => {
      const day = dayOf(text);
      return Number.isNaN(day) ? pieces.NONE : ofDay(day);
    };
  return [
    piece(name, cost, /^\d{1,4}[-/.]\d\d?[-/.]/m, by(pieces.dayOfText), (said) => [
      ...said.name,
      ` falls ${said.value}`,
    ]),
    {
      ...{ name, cost, values: by(pieces.dayOfEpoch) },
      suits: (shape) => !shape.isText && isNamedAsTime(shape),
      words: (said) => [...said.name, ` falls ${said.value} (UTC)`],
    },
    {
      ...{ name, cost, of: 'start', values: by((ms) => Math.floor(Number(ms) / DAY_MS)) },
      suits: ({ range }) => range >= days * DAY_MS,
      words: ({ value }) => [`started ${value} (UTC)`],
    },
  ];
}

const amounts = (name: string, cost: number, number: Measure, test: ScaleTest, suits: Part['suits']): Part => ({
  ...{ name, cost, number, test, words: limitWords },
  suits: (shape) => shape.isAmount && suits(shape),
});

const pause = (of: 'pause' | 'callPause', cost: number, verb: string): Part => ({
  ...{ name: 'pause', of, cost, number: Number, test: testAbove, suits: () => true },
  words: ({ limit }) => [`${verb} after a pause of over ${formatDuration(limit)}`],
});

const NOT_ASCII = /[\u0080-\uffff]/;

export const WHOLE: Part = {
  name: 'value',
  cost: 0,
  suits: () => true,
  values: (text) => [text],
  words: ({ name, path, value }) => [...name, path === PEER || isList(path) ? ' is ' : ' = ', code(value)],
};

/** Every trait that is tested. Of a list, each is true if it is true of a member. */
export const PARTS: readonly Part[] = [
  WHOLE,
  amounts('limit', 1, greatest, testAbove, () => true),
  amounts('limit', 1, greatest, testBelow, isSingle),
  amounts(
    'limit',
    1,
    (cell) => -greatestNegative(cell),
    testBelow,
    (shape) => !isSingle(shape)
  ),
  amounts('band', 6, greatest, testBand, isSingle),
  piece('host', 2.5, /:\/\//, pieces.hostOf, isWords('host')),
  piece('domain', 2.5, /@/, pieces.domainOf, isWords('domain')),
  piece('extension', 2.5, /\.\d?[a-z][a-z\d]{0,6}($|[?#])/im, pieces.extensionOf, isWords('extension')),
  piece('query', 2.5, /\?/, pieces.queryOf, ({ name, value }) => ['the query of ', ...name, ' has ', code(value)]),
  piece('segment', 3, /[/\\]/, pieces.segmentsOf, ({ name, value }) => [
    'the path of ',
    ...name,
    ' has the part ',
    code(value),
  ]),
  piece('parent domain', 4, /@|:\/\//, pieces.parentDomainsOf, ({ name, value }) => [
    'the domain of ',
    ...name,
    ' ends in ',
    code(value),
  ]),
  piece(
    'character',
    3,
    NOT_ASCII,
    (text) => (NOT_ASCII.test(text) ? ['outside ASCII'] : pieces.NONE),
    ({ name }) => [...name, ' has a character outside ASCII']
  ),
  // One bad day is not its day of the week.
  ...calendar('day', 2.5, pieces.dateOf),
  ...calendar('weekday', 3, pieces.weekdayOf, 14),
  ...calendar('time of month', 3, pieces.timeOfMonth, 59),
  ...(
    [
      [testAbove, 'longer'],
      [testBelow, 'shorter'],
    ] as const
  ).map(([test, word]): Part => ({
    ...{ name: 'length', cost: 5, number: longest, test },
    suits: (shape) => isVaried(shape) && !shape.isAmount && (test === testAbove || isSingle(shape)),
    words: ({ name, limit }) => [...name, ` is ${word} than ${plural(limit, 'character')}`],
  })),
  pause('pause', 4, 'started'),
  pause('callPause', 5, 'made their first call'),
  { name: 'every', of: 'position', cost: 4.5, suits: () => true, number: Number, test: testRhythm, words: rhythmWords },
  {
    ...{ name: 'time', of: 'start', cost: 4, suits: () => true, number: Number, test: testTimes },
    words: ({ claim, writeTime }) =>
      claim.kind === 'time' ? [`started between ${writeTime(claim.fromMs)} and ${writeTime(claim.toMs)}`] : [],
  },
];

/** Longer texts count by their length only. */
export const MAX_TEXT = 2000;

export function valuesOf(part: Extract<Part, { values: unknown }>, value: Value): readonly string[] {
  const text = String(value);
  return text.length <= MAX_TEXT ? part.values(text) : pieces.NONE;
}

export function holds(part: Part, claim: Claim, cell: Cell): boolean {
  if ('number' in part) {
    return cell !== undefined && holdsOfNumber(claim, part.number(cell));
  }
  const sought = claim.kind === 'value' ? claim.value : undefined;
  return cell === undefined || sought === undefined
    ? cell === sought
    : (Array.isArray(cell) ? cell : [cell]).some((value) => valuesOf(part, value).includes(sought));
}
