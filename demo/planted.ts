import { batchJob } from './batchJob';
import type { LogEntry } from './entry';
import { between, fraction, seedOf } from './random';

export const CAUSES = ['value', 'threshold', 'missing', 'peer', 'time'] as const;
export type Cause = (typeof CAUSES)[number];

export interface Planted {
  readonly entries: LogEntry[];
  /** The field that decides, or nothing for a stretch of time and for luck. */
  readonly field: string;
}

const UNRELATED_FIELDS = 30;
const PEERS = ['SYS100', 'SYS200', 'SYS300', 'SYS400'];

/** Fields of six kinds that have nothing to do with the failures: few values, many, numbers, flags, gaps and ids. */
function unrelated(seed: number, item: number): Record<string, unknown> {
  const entries = Array.from({ length: UNRELATED_FIELDS }, (_, field): [string, unknown] => {
    const luck = fraction(seed + 100 + field, item);
    const values = [
      `v${Math.floor(luck * (2 + (field % 5)))}`,
      `v${Math.floor(luck ** 2 * 40)}`,
      Math.round(Math.exp(luck * 9)),
      luck < 0.3,
      luck < 0.2 ? undefined : 'there',
      `ref-${luck}`,
    ];
    return [`f${field}`, values[field % values.length]];
  });
  return Object.fromEntries(entries);
}

/**
 * A job of 100 to 600 items, of which the cause touches 5 to 25%. It fails 70 to 100% of those, and up to 1% of the rest
 * fail with the same error. With no cause, 1 to 25% fail at random, with one to three errors.
 */
export function plantedJob(number: number, start: number, cause?: Cause): Planted {
  const seed = seedOf('planted', number);
  const [items, share] = [between(seed, 0, 100, 600), 0.05 + 0.2 * fraction(seed, 1)];
  const [strength, noise, from] = [
    0.7 + 0.3 * fraction(seed, 2),
    0.01 * fraction(seed, 3),
    fraction(seed, 4) * (1 - share),
  ];
  const luck = (item: number): number => fraction(seed + 1, item);
  const isTouched = (item: number): boolean =>
    cause === 'time' ? item / items > from && item / items <= from + share : luck(item) < share;
  const chance = (item: number): number =>
    cause ? (isTouched(item) ? strength : noise) : 0.01 + 0.24 * fraction(seed, 5);
  const telling = (item: number): object => ({
    where: {
      region: cause === 'value' && isTouched(item) ? 'isles' : ['north', 'east', 'west'][between(seed + 2, item, 0, 2)],
    },
    size: Math.round(2e7 * (1 - (cause === 'threshold' ? luck(item) : fraction(seed + 3, item))) ** 3),
    postcode: cause === 'missing' && isTouched(item) ? undefined : String(between(seed + 4, item, 1000, 9999)),
  });
  const errors = cause ? 1 : between(seed, 6, 1, 3);
  const entries = batchJob({
    start,
    items,
    seed,
    pace: 500,
    failures: Array.from({ length: items }, (_, i) => i + 1).filter((item) => fraction(seed + 5, item) < chance(item)),
    error: (item) => ['HTTP 500', 'Connection reset', 'Timed out'][between(seed + 6, item, 0, errors - 1)],
    calls: [
      {
        functionName: 'ship',
        key: 'customerId',
        peer: (item) => (cause === 'peer' && isTouched(item) ? PEERS[3] : PEERS[between(seed + 7, item, 0, 2)]),
        input: (item) => ({ ...unrelated(seed, item), ...telling(item) }),
      },
    ],
  });
  return {
    entries,
    field: { value: 'where.region', threshold: 'size', missing: 'postcode', peer: 'peer', time: '' }[cause ?? 'time'],
  };
}
