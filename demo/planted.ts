import { batchJob } from './batchJob';
import type { LogEntry } from './entry';
import { between, fraction, seedOf } from './random';

const DAY_MS = 86_400_000;
const WEEKDAYS = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];

/** The kinds of field that every job has twice, and names for them. Each job picks its own. */
const NAMES = {
  region: ['region', 'tenant', 'plan', 'warehouse', 'currency'],
  size: ['size', 'bytes', 'weightGrams', 'amount', 'rows'],
  postcode: ['postcode', 'phone', 'vatRate', 'floor'],
  url: ['url', 'callback', 'endpoint', 'href', 'image_src'],
  file: ['file', 'path', 'attachment', 'object'],
  email: ['email', 'recipient', 'contact', 'owner'],
  text: ['note', 'title', 'description', 'street'],
  tags: ['tags', 'roles', 'features', 'scopes'],
  lines: ['lines', 'parcels', 'entries'],
  date: ['dueDate', 'booked', 'valid_from', 'delivery'],
  channel: ['channel', 'source', 'client', 'mode'],
};
const HOLDERS = ['order', 'request', 'data', 'customer', 'meta', 'doc', 'shipment', 'account'];

type Kind = keyof typeof NAMES;

/** For each cause, the traits that name it exactly: the kind of field, the part of it, and the value if it has one. */
const TRAITS = {
  value: [['region', 'value', 'isles']],
  threshold: [['size', 'limit']],
  missing: [['postcode', 'value']],
  peer: [['peer', 'value', 'SYS400']],
  time: [['', 'time']],
  host: [['url', 'host', 'old.example.net']],
  segment: [['url', 'segment', 'v1']],
  query: [['url', 'query', 'format=xml']],
  extension: [['file', 'extension', '.heic']],
  domain: [['email', 'domain', 'post.example.net']],
  length: [['text', 'length']],
  member: [['tags[]', 'value', 'fragile']],
  'field of a member': [['lines[].sku', 'value', 'sku-0']],
  band: [['size', 'band']],
  weekday: [['date', 'weekday']],
  'month end': [['date', 'time of month', 'on the last day of a month']],
  'own weekday': [['', 'weekday']],
  'own month end': [['', 'time of month', 'in the last three days of a month']],
  'every nth': [['', 'every']],
  pause: [['', 'pause']],
  'two values': [
    ['region', 'value', 'isles'],
    ['channel', 'value', 'fax'],
  ],
  'value and limit': [
    ['region', 'value', 'isles'],
    ['size', 'limit'],
  ],
} satisfies Record<string, string[][]>;

export type Cause = keyof typeof TRAITS;
export const CAUSES = Object.keys(TRAITS) as Cause[];

export interface Planted {
  readonly entries: LogEntry[];
  /** The traits that decide. `field` is empty for those of the item's own time or place. */
  readonly traits: ReadonlyArray<{ readonly field: string; readonly part: string; readonly value?: string }>;
}

/** Random numbers for one item, and the choices that are made of them. */
function diceOf(seed: number) {
  let throws = 0;
  const luck = (): number => fraction(seed, throws++);
  const upTo = (most: number): number => Math.floor(luck() * (most + 1));
  const one = <T>(choices: readonly T[]): T => choices[upTo(choices.length - 1)];
  return { luck, upTo, one };
}

type Dice = ReturnType<typeof diceOf>;

const PLAIN_FIELDS = 12;

/** Fields of six kinds that have nothing to do with the failures: few values, many, numbers, flags, gaps and ids. */
function plainFields({ luck: next }: Dice): Record<string, unknown> {
  const fields: Record<string, unknown> = {};
  for (let field = 0; field < PLAIN_FIELDS; field++) {
    const luck = next();
    fields[`f${field}`] = [
      () => `v${Math.floor(luck * (2 + (field % 5)))}`,
      () => `v${Math.floor(luck ** 2 * 40)}`,
      () => Math.round(Math.exp(luck * 9)),
      () => luck < 0.3,
      () => (luck < 0.2 ? undefined : 'there'),
      () => `ref-${Math.floor(luck * 1e9)}`,
    ][field % 6]();
  }
  return fields;
}

const dayOfMonth = (ms: number): number => new Date(ms).getUTCDate();

interface Design {
  readonly cause?: Cause;
  readonly share: number;
  /** Where among the numbers or the times the cause lies, from 0 to 1 less the share. */
  readonly from: number;
  readonly weekday: number;
}

/** One field of each kind, and whether the cause touches the item. With no cause, no field has a value that one has. */
function richFields(dice: Dice, { cause, share, from, weekday }: Design): [Record<Kind, unknown>, boolean] {
  const { luck, upTo, one } = dice;
  const [rank, other] = [luck(), luck()];
  const isPair = cause === 'two values' || cause === 'value and limit';
  // Each of two traits is so common that the share has both.
  const [first, second] = [rank, other].map((each) => each < (isPair ? Math.sqrt(share) : share));
  const marked = <T>(when: Cause, value: T, usual: T): T => (cause === when && first ? value : usual);
  const among = <T>(when: Cause, value: T, usual: T[]): T[] => {
    const at = upTo(usual.length);
    return marked(when, [...usual.slice(0, at), value, ...usual.slice(at)], usual);
  };
  const someOf = <T>(make: () => T): T[] => Array.from({ length: 1 + upTo(3) }, make);
  const sizeRank = cause === 'threshold' || cause === 'band' ? rank : cause === 'value and limit' ? other : luck();
  const ms = marked('month end', Date.UTC(2025, upTo(23), 0), Date.UTC(2025, 0, 1 + upTo(729)));
  const host = marked(
    'host',
    'old.example.net',
    `${one(['api', 'cdn', 'eu.api', 'files'])}.example.${one(['com', 'net'])}`
  );
  const path = `${marked('segment', 'v1', one(['v2', 'v3']))}/${one(['orders', 'users', 'stock'])}/${upTo(99_999)}`;
  const fields = {
    region: first && (isPair || cause === 'value') ? 'isles' : one(['north', 'east', 'west']),
    size: Math.round(2e7 * (1 - sizeRank) ** 3),
    postcode: marked('missing', undefined, String(1000 + upTo(8999))),
    url: `https://${host}/${path}?page=${upTo(30)}&format=${marked('query', 'xml', one(['json', 'csv']))}`,
    file: `/srv/${one(['in', 'upload', 'scans'])}/${upTo(99_999)}${marked('extension', '.heic', one(['.pdf', '.jpeg', '.png']))}`,
    email: `user${upTo(99_999)}@${marked('domain', 'post.example.net', `${one(['mail', 'home', 'firm'])}.example.${one(['org', 'net'])}`)}`,
    text: `${upTo(99_999)} `.padEnd(
      Math.round(10 + 70 * (1 - (cause === 'length' ? rank : luck())) ** 2),
      'lorem ipsum '
    ),
    tags: among(
      'member',
      'fragile',
      someOf(() => `tag${upTo(11)}`)
    ),
    lines: among(
      'field of a member',
      0,
      someOf(() => 1 + upTo(29))
    ).map((sku) => ({ sku: `sku-${sku}`, count: 1 + upTo(20) })),
    date: new Date(ms + upTo(DAY_MS - 1)).toISOString().slice(0, weekday % 2 ? 10 : undefined),
    channel: cause === 'two values' && second ? 'fax' : one(['web', 'app', 'shop']),
  };
  const touches: Partial<Record<Cause, boolean>> = {
    band: rank > from && rank <= from + share,
    weekday: new Date(ms).getUTCDay() === weekday,
    'month end': dayOfMonth(ms + DAY_MS) === 1,
  };
  return [fields, (cause && touches[cause]) ?? (first && (!isPair || second))];
}

/** The lines with a pause before some items. */
function withPauses(entries: readonly LogEntry[], pauseBefore: (item: number) => number): LogEntry[] {
  let [item, delay] = [0, 0];
  return entries.map((entry) => {
    delay += entry.metadata.log_type === 'job.progress' ? pauseBefore(++item) : 0;
    const ms = entry.ms + delay;
    const times = { timestamp: new Date(ms).toISOString(), observed_timestamp: `${ms}000000` };
    return { ...entry, ms, metadata: { ...entry.metadata, ...times } };
  });
}

/**
 * A job of 100 to 600 items, of which the cause touches 5 to 25%. It fails 70 to 100% of those, and up to 1% of the rest
 * fail with the same error. With no cause, 1 to 25% fail at random, with one to three errors. Every job has URLs, paths,
 * addresses, texts, arrays and dates. A quarter run for months, and the rest pause now and then.
 */
export function plantedJob(number: number, start: number, cause?: Cause): Planted {
  const seed = seedOf('planted', number);
  const { luck, upTo, one } = diceOf(seed);
  const [count, share, strength, noise] = [100 + upTo(500), 0.05 + 0.2 * luck(), 0.7 + 0.3 * luck(), 0.01 * luck()];
  const design = { cause, share, from: 0.1 + luck() * (0.8 - share), weekday: upTo(6) };
  const [period, phase, rate, errors] = [
    Math.round(1 / share),
    upTo(3) + 1,
    0.01 + 0.24 * luck(),
    cause ? 1 : 1 + upTo(2),
  ];
  const isLong = cause === 'own weekday' || cause === 'own month end' || (cause !== 'pause' && luck() < 0.25);
  const pace = isLong ? Math.round(((70 + 100 * luck()) * DAY_MS) / count) : 500;
  const at = upTo(HOLDERS.length - 2);
  const [holder, decoy] = HOLDERS.slice(at, at + 2);
  const names = Object.entries(NAMES).map(([kind, choices]) => [kind as Kind, one(choices)] as const);
  const named = (fields: Record<Kind, unknown>): object =>
    Object.fromEntries(names.map(([kind, name]) => [name, fields[kind]]));

  const items = Array.from({ length: count }, (_, i) => {
    const dice = diceOf(seedOf(seed, i));
    const [fields, isMarked] = richFields(dice, design);
    const pauses = cause === 'pause' ? isMarked && i > 0 : !isLong && dice.luck() < 0.1;
    const ms = start + 1 + i * pace;
    const touches: Partial<Record<Cause, boolean>> = {
      time: i / count > design.from && i / count <= design.from + share,
      'own weekday': new Date(ms).getUTCDay() === design.weekday,
      'own month end': dayOfMonth(ms + 3 * DAY_MS) <= 3,
      'every nth': (i + 1) % period === phase % period,
      pause: pauses,
    };
    return {
      input: {
        ...plainFields(dice),
        [holder]: named(fields),
        [decoy]: named(richFields(dice, { ...design, cause: undefined })[0]),
      },
      peer: cause === 'peer' && isMarked ? 'SYS400' : dice.one(['SYS100', 'SYS200', 'SYS300']),
      pause: pauses ? 2000 + dice.upTo(20_000) : 0,
      fails: dice.luck() < (cause ? ((touches[cause] ?? isMarked) ? strength : noise) : rate),
    };
  });
  const entries = batchJob({
    ...{ start, items: count, seed, pace, jitter: isLong ? 0 : 0.25 },
    failures: items.flatMap(({ fails }, i) => (fails ? [i + 1] : [])),
    error: (item) => ['HTTP 500', 'Connection reset', 'Timed out'][between(seed + 1, item, 0, errors - 1)],
    calls: [
      {
        functionName: 'ship',
        key: 'customerId',
        peer: (item) => items[item - 1].peer,
        input: (item) => items[item - 1].input,
      },
    ],
  });

  const pathOf = (field: string): string => {
    const [kind, name] = names.find(([each]) => field.startsWith(each)) ?? [];
    return kind ? `${holder}.${name}${field.slice(kind.length)}` : field;
  };
  const values: Record<string, string> = {
    weekday: `on a ${WEEKDAYS[design.weekday]}`,
    every: `${phase} + ${period}n`,
  };
  const traits: string[][] = cause ? TRAITS[cause] : [];
  return {
    entries: withPauses(entries, (item) => items[item - 1].pause),
    traits: traits.map(([field, part, value = values[part]]) => ({ field: pathOf(field), part, value })),
  };
}
