import { fraction } from '../../demo/random';
import { scheduleOf } from './schedule';

const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];
const every = (period, count, from = 0) => Array.from({ length: count }, (_, i) => from + i * period);
const without = (list, ...indexes) => list.filter((_, i) => !indexes.includes(i));
const at = (starts, nowMs, isLoaded = () => true, headless = []) => scheduleOf(starts, headless, { nowMs, isLoaded });
const TEN = every(10 * MINUTE, 12);

test('finds the period and the run that never started, despite jitter', () => {
  const starts = without(TEN, 5).map((ms, i) => ms + 20_000 * fraction(1, i));
  const { periodMs, missed, overdueSinceMs } = at(starts, 115 * MINUTE);
  expect([Math.round(periodMs / MINUTE), missed.map((ms) => Math.round(ms / MINUTE)), overdueSinceMs]).toEqual([
    10,
    [50],
    undefined,
  ]);
});

test('a run is overdue only once it has had time to be logged', () =>
  expect([120.5, 122].map((minutes) => at(TEN, minutes * MINUTE).overdueSinceMs)).toEqual([undefined, 120 * MINUTE]));

test('a long outage is many missed runs of the same schedule', () =>
  expect(at([...TEN, ...every(10 * MINUTE, 6, 10 * HOUR)], 10.9 * HOUR).missed).toHaveLength(48));

test.each([
  ['a late run', TEN.with(5, 53 * MINUTE)],
  ['runs by hand', [-3 * MINUTE, ...TEN, 34 * MINUTE].sort((a, b) => a - b)],
  ['two replicas', TEN.flatMap((ms) => [ms, ms + 300])],
])('%s: nothing is missed', (_, starts) =>
  expect(at(starts, 115 * MINUTE)).toMatchObject({ periodMs: 10 * MINUTE, missed: [] })
);

test('a run whose start is not among the lines is not missed', () =>
  expect(at(without(TEN, 5), 115 * MINUTE, () => true, [51 * MINUTE]).missed).toEqual([]));

test('nothing is said of time that is not loaded', () => {
  const isLoaded = (from, to) => to < 45 * MINUTE || (from > 55 * MINUTE && to < 115 * MINUTE);
  expect(at(without(TEN, 5), 200 * MINUTE, isLoaded)).toMatchObject({ missed: [], overdueSinceMs: undefined });
});

test('nights and weekends that a job always skips are not missed, but one working hour is', () => {
  const office = [0, 1, 2].flatMap((day) => every(HOUR, 10, day * DAY + 8 * HOUR));
  expect(at(without(office, 14), 2 * DAY + 23 * HOUR).missed).toEqual([DAY + 12 * HOUR]);
  const weekdays = every(DAY, 21).filter((_, day) => day % 7 < 5);
  expect(at(weekdays, 20.5 * DAY).missed).toEqual([]);
});

test('a job that has been dead for days is missed for all of them', () =>
  expect(at(every(HOUR, 6), 3 * DAY + 5.5 * HOUR).missed).toHaveLength(72));

test('three starts are no schedule, and starts at random seldom look like one', () => {
  expect(at(TEN.slice(0, 3), DAY)).toBeUndefined();
  const claims = every(1, 2000).filter((seed) => {
    const starts = every(1, 4 + (seed % 20)).map((i) => DAY * fraction(seed + 1, i));
    return at(
      starts.sort((a, b) => a - b),
      DAY
    );
  });
  expect(claims.length).toBeLessThan(4);
});

describe('in a range with one weekend', () => {
  const TUESDAY = Date.UTC(2026, 2, 3);
  const MONDAY = TUESDAY + 6 * DAY;
  const office = [0, 1, 2, 3].flatMap((day) => every(HOUR, 9, TUESDAY + day * DAY + 8 * HOUR));

  test('an office job misses only its hours on Monday', () =>
    expect(at(office, MONDAY + 10.3 * HOUR)).toMatchObject({
      missed: every(HOUR, 3, MONDAY + 8 * HOUR),
      overdueSinceMs: MONDAY + 8 * HOUR,
    }));

  test('a daily job may rest, and one that runs around the clock may not', () => {
    expect(at([...every(DAY, 4, TUESDAY + 6 * HOUR), MONDAY + 6 * HOUR], MONDAY + 10 * HOUR).missed).toEqual([]);
    expect(at(every(HOUR, 96, TUESDAY), MONDAY - 0.5 * HOUR).missed).toHaveLength(48);
  });
});

test('starts that a long run holds up are neither missed nor overdue', () =>
  expect(
    scheduleOf(TEN, [], { nowMs: 159 * MINUTE, isLoaded: () => true, isBusy: (ms) => ms > 110 * MINUTE })
  ).toMatchObject({ missed: [], heldUp: 4, overdueSinceMs: undefined }));
