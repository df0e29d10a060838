import { parseNumber } from '../text/number';
import { parseDuration } from './duration';

test.each([
  ['1,250.5', 1250.5],
  ['1.250,5', 1250.5],
  ['1 250,5', 1250.5],
  ["1'250'000", 1_250_000],
  ['1.250.000', 1_250_000],
  ['1,250', 1250],
  ['1.250', 1.25],
  ['0,250', 0.25],
  ['12,5', 12.5],
  ['1,25,0', NaN],
  ['', NaN],
])('the number %j is %d', (text, number) => expect(parseNumber(text)).toBe(number));

test.each([
  ['1m30s', 90_000],
  ['1,250 ms', 1250],
  ['1,250 s', 1250],
  ['5 msec', 5],
  ['5 milliseconds', 5],
  ['2 min', 120_000],
  ['500µs', 0.5],
  ['00:01:02.5', 62_500],
  ['12', undefined],
  ['5 months', undefined],
  [`1s${' '.repeat(70)}x`, undefined],
])('the duration %j is %s ms', (text, ms) => expect(parseDuration(text)).toBe(ms));
