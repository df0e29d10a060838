import type { LogEntry } from '../../demo';
import { T0 } from './logs';

/** An invented job system that logs plain text, and the mapping that describes it. */
export const KILN_MAPPING = {
  patterns: ['<time> <level> firing=<firing> <message>'],
  runIdField: 'firing',
  jobNameField: 'kiln',
  itemField: 'pot',
  counterField: 'n',
  totalField: 'of',
  errorField: 'why',
  rules: [
    { match: { message: 'lighting <kiln> for <of> pots' }, means: 'started', of: 'job' },
    { match: { message: 'cooled down' }, means: 'fine', of: 'job' },
    { match: { message: 'loading <pot> (<n>/<of>)' }, means: 'started', of: 'item' },
    { match: { message: '<pot> is glazed' }, means: 'fine', of: 'item' },
    { match: { message: '<pot> cracked: <why>' }, means: 'failed', of: 'item' },
  ],
};

/** A pot takes a second. With `stopAt`, the run goes silent with that pot in the kiln. */
export function firing(
  id: string,
  kiln: string,
  afterMs: number,
  pots: number,
  { cracks = [], stopAt = Infinity } = {}
): LogEntry[] {
  const entry = (ms, text) => ({
    ms: T0 + afterMs + ms,
    stream: { service_name: 'pottery' },
    metadata: {},
    line: `${new Date(T0 + afterMs + ms).toISOString()} INFO firing=${id} ${text}`,
  });
  const work = Array.from({ length: Math.min(pots, stopAt) }, (_, i) => i + 1).flatMap((n) => [
    entry(n * 1000, `loading pot-${n} (${n}/${pots})`),
    ...(n === stopAt
      ? []
      : [entry(n * 1000 + 900, cracks.includes(n) ? `pot-${n} cracked: too wet` : `pot-${n} is glazed`)]),
  ]);
  return [
    entry(0, `lighting ${kiln} for ${pots} pots`),
    ...work,
    ...(stopAt <= pots ? [] : [entry(pots * 1000 + 950, 'cooled down')]),
  ];
}
