import fc from 'fast-check';
import { addMs, compareInstants, dateOrderOf, elapsedMs, isTimeZone, parseInstant, toUnixNano } from './time';

function iso(value: unknown, options?) {
  const instant = parseInstant(value, options);
  return instant && `${new Date(instant.ms).toISOString().slice(0, -1)}${String(instant.ns).padStart(6, '0')}`;
}

const exact = (text: string) => (text.includes('.') ? text : `${text}.`).padEnd(29, '0');

describe('parseInstant', () => {
  test.each([
    ['2025-10-20T09:15:30.123Z', '2025-10-20T09:15:30.123'],
    ['2025-10-20T09:15:30.123456789Z', '2025-10-20T09:15:30.123456789'],
    ['2025-10-20T09:15:30.1234567891Z', '2025-10-20T09:15:30.123456789'],
    ['2025-10-20t09:15:30z', '2025-10-20T09:15:30'],
    ['2025-10-20T11:15:30.5+02:00', '2025-10-20T09:15:30.5'],
    ['2025-10-20T03:45:30-0530', '2025-10-20T09:15:30'],
    ['2025-10-20 11:15:30.123456+02', '2025-10-20T09:15:30.123456'],
    ['2025-10-20 09:15:30,123', '2025-10-20T09:15:30.123'],
    ['  2025-10-20 09:15  ', '2025-10-20T09:15:00'],
    ['2025-10-20', '2025-10-20T00:00:00'],
    ['2025/10/20 09:15:30', '2025-10-20T09:15:30'],
    ['20251020T091530Z', '2025-10-20T09:15:30'],
    ['20251020091530', '2025-10-20T09:15:30'],
    ['2024-02-29T00:00:00.000Z', '2024-02-29T00:00:00'],
    ['2016-12-31T23:59:60.000Z', '2017-01-01T00:00:00'],
    ['2025-10-20T11:15:30+02:00[Europe/Oslo]', '2025-10-20T09:15:30'],
    ['2025-10-20 09:15:30.000000123 +0000 UTC', '2025-10-20T09:15:30.000000123'],
    ['2025-10-20 11:15:30.5 +0200 CEST m=+0.000012', '2025-10-20T09:15:30.5'],
    ['2025-10-20 06:15:30 -0300 -03', '2025-10-20T09:15:30'],
    ['2025-10-20 11:15:30 CEST', '2025-10-20T09:15:30'],
    ['20/10/2025 9:15:30.25 PM', '2025-10-20T21:15:30.25'],
    ['10/20/2025, 12:15:30\u202fAM', '2025-10-20T00:15:30'],
    ['10/20/2025 12:15 p.m.', '2025-10-20T12:15:00'],
    ['20.10.2025 09.15.30', '2025-10-20T09:15:30'],
    ['20-10-2025 09:15:30', '2025-10-20T09:15:30'],
    ['05/05/2025 09:15:30', '2025-05-05T09:15:30'],
    ['Mon, 20 Oct 2025 09:15:30 GMT', '2025-10-20T09:15:30'],
    ['Mon, 20 Oct 2025 05:15:30 EDT', '2025-10-20T09:15:30'],
    ['[20/Oct/2025:11:15:30 +0200]', '2025-10-20T09:15:30'],
    ['Mon Oct  6 09:15:30.123456 2025', '2025-10-06T09:15:30.123456'],
    ['Mon Oct 20 09:15:30 UTC 2025', '2025-10-20T09:15:30'],
    ['Mon Oct 20 2025 11:15:30 GMT+0200 (Central European Summer Time)', '2025-10-20T09:15:30'],
    ['Oct 20, 2025 @ 09:15:30.123', '2025-10-20T09:15:30.123'],
    ['October 20, 2025 9:15:30 AM', '2025-10-20T09:15:30'],
    [1760951730, '2025-10-20T09:15:30'],
    [1760951730.123, '2025-10-20T09:15:30.123'],
    [1760951730123, '2025-10-20T09:15:30.123'],
    [1760951730123.5, '2025-10-20T09:15:30.1235'],
    [1760951730123456, '2025-10-20T09:15:30.123456'],
    [1760951730123000000, '2025-10-20T09:15:30.123'],
    [1760951730123456789n, '2025-10-20T09:15:30.123456789'],
    ['1760951730123456789', '2025-10-20T09:15:30.123456789'],
    ['1760951730.123456789', '2025-10-20T09:15:30.123456789'],
    ['1760951730,5', '2025-10-20T09:15:30.5'],
    ['1.760951730123E9', '2025-10-20T09:15:30.123'],
    ['946684800000', '2000-01-01T00:00:00'],
    [[1760951730, 123456789], '2025-10-20T09:15:30.123456789'],
    [new Date(1760951730123), '2025-10-20T09:15:30.123'],
  ])('reads %p', (value, expected) => {
    expect(iso(value)).toBe(exact(expected));
  });

  test.each(
    [
      ...['', 'soon', '0', '17', '20251020', '1.76095E+12', '-1760951730', 'Oct 20 09:15:30', '20/10/25 09:15'],
      ...['2025-02-29T00:00:00.000Z', '2025-13-01T00:00:00.000Z', '2025-04-31 10:00', '2025-10-20T25:00:00.000Z'],
      ...['2025-10-20T09:15:30.12xZ', '2025-10-20T09:61:00Z', '2025-10-20T09:15:30+99:00', '2025-10-20 09:15 IST'],
      ...['20/10/2025 13:00 PM', '13/13/2025 10:00', '01/02/2025 10:00', '20 Foo 2025 10:00', '2025-10-20 was fine'],
      ...['1970-01-01T00:00:00.000Z', '0001-01-01T00:00:00Z', '9999-12-31T23:59:59Z'],
      ...[0, 1, 86_400_000, NaN, Infinity, -1760951730, 1e30, null, undefined, true, {}, [], [0, 0], new Date(NaN)],
    ].map((value) => [value])
  )('does not read %p', (value) => {
    expect(parseInstant(value)).toBeUndefined();
  });

  test('takes day and month from the option only where the value leaves them open', () => {
    expect(iso('01/02/2025 10:00', { dateOrder: 'dmy' })).toBe(exact('2025-02-01T10:00:00'));
    expect(iso('01/02/2025 10:00', { dateOrder: 'mdy' })).toBe(exact('2025-01-02T10:00:00'));
    expect(iso('20/02/2025 10:00', { dateOrder: 'mdy' })).toBe(exact('2025-02-20T10:00:00'));
  });

  test.each([
    ['Europe/Oslo', '2025-01-15 12:00', '2025-01-15T11:00:00'],
    ['Europe/Oslo', '2025-03-30 01:59:59', '2025-03-30T00:59:59'],
    ['Europe/Oslo', '2025-03-30 02:30', '2025-03-30T01:30:00'],
    ['Europe/Oslo', '2025-03-30 03:00', '2025-03-30T01:00:00'],
    ['Europe/Oslo', '2025-10-26 02:30', '2025-10-26T00:30:00'],
    ['Europe/Oslo', '2025-10-26 03:00', '2025-10-26T02:00:00'],
    ['Europe/Oslo', '2025-07-01T12:00:00Z', '2025-07-01T12:00:00'],
    ['America/New_York', '2025-11-02 02:00', '2025-11-02T07:00:00'],
    ['Australia/Lord_Howe', '2025-10-05 02:30', '2025-10-04T15:30:00'],
    ['+05:45', '2025-07-01 12:00', '2025-07-01T06:15:00'],
    ['+05:45', '2025-07-01 12:00:00,250', '2025-07-01T06:15:00.250'],
    ['utc', '2025-07-01 12:00', '2025-07-01T12:00:00'],
  ])('in %s reads %s', (timeZone, value, expected) => {
    expect(iso(value, { timeZone })).toBe(exact(expected));
  });

  test('does not fall back to UTC for an unknown zone', () => {
    expect(['Europe/Oslo', 'UTC', '-0330', 'Mars/Olympus', ''].map(isTimeZone)).toEqual([
      true,
      true,
      true,
      false,
      false,
    ]);
    expect(parseInstant('2025-07-01 12:00', { timeZone: 'Mars/Olympus' })).toBeUndefined();
  });

  const instants = fc.record({ ms: fc.integer({ min: 4e11, max: 9e12 }), ns: fc.integer({ min: 0, max: 999_999 }) });

  test('reads back every instant from each way of writing it', () => {
    fc.assert(
      fc.property(instants, ({ ms, ns }) => {
        const plain = new Date(ms).toISOString();
        expect(parseInstant(plain)).toEqual({ ms, ns: 0 });
        expect(parseInstant(new Date(ms).toUTCString())).toEqual({ ms: ms - (ms % 1000), ns: 0 });
        expect(parseInstant(plain.replace('Z', String(ns).padStart(6, '0')))).toEqual({ ms, ns });
        expect(parseInstant(toUnixNano({ ms, ns }))).toEqual({ ms, ns });
      }),
      { seed: 1, numRuns: 500 }
    );
  });

  test('agrees with Intl about wall clocks', () => {
    const zones = fc.constantFrom('Europe/Oslo', 'America/St_Johns', 'Asia/Kathmandu', 'Pacific/Apia');
    fc.assert(
      fc.property(zones, fc.integer({ min: 1e9, max: 2e9 }), (timeZone, seconds) => {
        const wall = (ms) => new Date(ms).toLocaleString('sv', { timeZone });
        expect(wall(parseInstant(wall(seconds * 1000), { timeZone }).ms)).toBe(wall(seconds * 1000));
      }),
      { seed: 2 }
    );
  });

  test('never throws, and never gives 1970', () => {
    const nearDates = fc.stringMatching(/^[\d]{1,4}[-/.][\d]{1,2}[-/.][\d]{1,4}[T ][\d:.,+ZAPM-]{0,16}$/);
    fc.assert(
      fc.property(fc.oneof(fc.anything({ withBigInt: true, withDate: true }), nearDates), (value) => {
        expect(parseInstant(value, { timeZone: 'Europe/Oslo' })?.ms ?? Infinity).toBeGreaterThan(3e11);
      }),
      { seed: 3, numRuns: 1000 }
    );
  });
});

test.each([
  ['20/10/2025 09:15', 'dmy'],
  ['10-20-2025 09:15', 'mdy'],
  ['1.2.2025 09:15', 'ambiguous'],
  ['05/05/2025 09:15', undefined],
  ['40/10/2025 09:15', undefined],
  ['2025-01-02 09:15', undefined],
  [1760951730, undefined],
])('dateOrderOf(%p) is %p', (value, expected) => {
  expect(dateOrderOf(value)).toBe(expected);
});

test('arithmetic keeps nanoseconds', () => {
  const start = { ms: 1760951730123, ns: 999_999 };
  expect(addMs(start, 0.000001)).toEqual({ ms: 1760951730124, ns: 0 });
  expect(addMs(start, -1.5)).toEqual({ ms: 1760951730122, ns: 499_999 });
  expect(elapsedMs(start, addMs(start, 2.25))).toBeCloseTo(2.25, 9);
  expect(compareInstants(start, { ms: start.ms, ns: 5 })).toBeGreaterThan(0);
  expect(toUnixNano({ ms: 1760951730123, ns: 42 })).toBe('1760951730123000042');
});

test.each([
  ['2026-03-20 09:15:00,000', 0],
  ['2026-03-20 09:15:00.000007+00:00', 7000],
  ['3/20/2026, 9:15:00.000 AM', 0],
  [{ epochSecond: 1773998100, nanoOfSecond: 5 }, 5],
  [{ seconds: '1773998100', nanos: 5 }, 5],
  [{ seconds: 1773998100 }, 0],
])('%j is a time', (value, ns) => {
  expect(parseInstant(value)).toEqual({ ms: 1773998100000, ns });
});

test.each([['26/03/20 09:15:00'], [{ seconds: 12, nanos: 5 }], [{ nanos: 5 }]])('%j is no time', (value) => {
  expect(parseInstant(value)).toBeUndefined();
});
