import { leadingTime, timeWithoutYear } from './textTime';

const TIME = '2026-04-02 10:00:00,123';

test.each([
  [`${TIME} up`, TIME, TIME],
  [`[INFO]  [${TIME}] up`, TIME, TIME],
  [`I, [${TIME} #7] up`, TIME, TIME],
  [`api.log ${TIME} up`, TIME, undefined],
  [`it expires ${TIME}`, undefined, undefined],
])('%s', (text, inFile, inStore) =>
  expect([leadingTime(text, false), leadingTime(text, true)]).toEqual([inFile, inStore])
);

test.each([
  ['I0102 10:00:00.5 1 a.go:1] up', '2026-01-02 10:00:00.5'],
  ['I1231 23:00:00.5 1 a.go:1] up', '2025-12-31 23:00:00.5'],
  ['Feb 29 10:00:00 web cron[7]: up', 'Feb 29 2024 10:00:00'],
  ['Feb 20 10:00:00 2019 up', undefined],
])('%s is in the last year that it can be', (text, time) =>
  expect(timeWithoutYear(text, Date.UTC(2026, 0, 2, 9))).toBe(time)
);
