// Seeded histories of nightly jobs, with a planted trend or outage or with none, to measure what is claimed of them.
import { lazyBatchJob } from './batchJob';
import type { LogEntry } from './entry';
import { between, fraction, seedOf } from './random';

const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;
const START = Date.UTC(2026, 1, 1, 2);
const ERRORS = ['HTTP 503: busy', 'HTTP 404: not found', 'HTTP 500: internal error', 'connect ETIMEDOUT'];

export type Planted = 'growth' | 'step' | 'outage';

export interface PlantedHistory {
  /** In no order. */
  readonly entries: LogEntry[];
  /** The job that changes, for a trend. */
  readonly job: string;
  /** The time of the outage, which `peer` has. */
  readonly outage: { readonly fromMs: number; readonly toMs: number; readonly peer: string };
}

type Random = () => number;

function randomOf(...parts: Array<string | number>): Random {
  let index = 0;
  const seed = seedOf(...parts);
  return () => fraction(seed, index++);
}

const normal = (random: Random): number => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());

/** Each night's time as a share of the usual: noise that may linger, slow Mondays, and now and then a very slow night. */
function noiseOf(random: Random, nights: number): number[] {
  const [spread, lingers, monday] = [0.03 + 0.12 * random(), random() < 0.3 ? 0.4 : 0, random() < 0.3 ? 1.5 : 1];
  let noise = 0;
  return Array.from({ length: nights }, (_, night) => {
    noise = lingers * noise + spread * normal(random);
    return Math.exp(noise) * (night % 7 === 1 ? monday : 1) * (random() < 0.04 ? 3 : 1);
  });
}

/**
 * Two to four jobs that call one peer and start together on 20 to 30 nights. Whatever is planted, items also fail at
 * random, some always fail, and one job may have bad minutes of its own. A planted change is of 1.6 to 4 times, and a
 * planted outage lasts for four to eight items of the slowest job.
 */
export function plantedHistory(seed: number, planted?: Planted): PlantedHistory {
  const random = randomOf('history', seed);
  const [nights, jobs] = [between(seed, 1, 20, 30), between(seed, 2, 2, 4)];
  const [factor, stepNight, outageNight] = [
    1.6 + 2.4 * random(),
    between(seed, 3, 7, nights - 7),
    between(seed, 4, 0, nights - 1),
  ];
  const noises = Array.from({ length: jobs }, () => noiseOf(random, nights));
  const paces = noises.map(() => MINUTE * (0.8 + 0.4 * random()));
  const slowest = Math.max(...paces.map((pace, job) => pace * noises[job][outageNight]));
  const fromMs = START + outageNight * DAY + (1 + 3 * random()) * MINUTE;
  const outage = { fromMs, toMs: fromMs + (4 + 4 * random()) * slowest, peer: 'ledger' };
  const entries = noises.flatMap((noise, job) => {
    const [items, rate] = [between(seed, 10 + job, 16, 24), [0, 0.005, 0.02, 0.05][between(seed, 20 + job, 0, 3)]];
    const always = random() < 0.5 ? [3, 4, 5].slice(0, between(seed, 30 + job, 1, 3)) : [];
    const badNight = job === 0 && random() < 0.5 ? (outageNight + 3) % nights : -1;
    return noise.flatMap((share, night) => {
      const change =
        planted === 'growth'
          ? 1 + ((factor - 1) * night) / (nights - 1)
          : planted === 'step' && night >= stepNight
            ? factor
            : 1;
      const [start, pace] = [START + night * DAY, paces[job] * share * (job === 0 ? change : 1)];
      const errors = Array.from({ length: items + 1 }, (_, item) => {
        const isDown =
          planted === 'outage' && start + item * pace >= outage.fromMs && start + item * pace < outage.toMs;
        const byChance = random() < rate ? ERRORS[Math.floor(random() * ERRORS.length)] : '';
        return isDown || (night === badNight && item > 8 && item < 15)
          ? ERRORS[0]
          : always.includes(item)
            ? ERRORS[1]
            : byChance;
      });
      return lazyBatchJob({
        ...{ start, pace, items, jitter: 0, name: `Job${job}`, service: `service-${job}` },
        calls: [{ functionName: `call${job}`, peer: outage.peer, key: 'customerId' }],
        failures: errors.flatMap((error, item) => (error && item > 0 ? item : [])),
        error: (item) => errors[item],
      });
    });
  });
  return { entries, job: 'Job0', outage };
}
