import { durationTest, wholeNumberTest } from './textQuery';

test.each([
  ['>100ms', [101, 1500, 120_000]],
  ['>= 100 ms', [100, 101, 1500, 120_000]],
  ['<0.1s', [5]],
  ['≤100ms', [5, 100]],
  ['>1 min 30 s', [120_000]],
  ['>1,000ms', [1500, 120_000]],
  ['100ms..2s', [100, 101, 1500]],
])('%s', (text, expected) => expect([5, 100, 101, 1500, 120_000].filter(durationTest(text, true))).toEqual(expected));

test('text that is no comparison is left alone, and a bare number needs a duration filter', () => {
  expect(['100ms', '>', '>soon', '<div>', '1..', '>100'].filter((text) => durationTest(text, true))).toEqual([]);
  expect(durationTest('>100', false)(101)).toBe(true);
});

test('a number stands for itself outside ids, times and longer numbers', () => {
  const own = ['HTTP 503.', 503, 'E503', 'order-0503', '{"code":503}'];
  const inside = [
    '2026-03-10T09:00:01.503Z',
    'a1b2503c9d8e7f60',
    '4bf92f35-503a-4da6-a3ce-929d0e0e4736',
    15031,
    '1.503',
  ];
  expect([...own, ...inside].filter(wholeNumberTest('503'))).toEqual(own);
});
