import { call, forestOf, named, run, status, T0 } from '../../../tests/support/logs';
import { lengthText, wordOf } from './spanWords';

const clockAt = (ms, more = {}) => ({ nowMs: T0 + ms, stallMs: 300_000, ...more });
const request = (t, id) => call(t + 1, undefined, 'save', { id });
const WAITING = run(['id-1', 'id-2'], (t, id, n) => (n === 2 ? request(t, id) : call(t + 1, t + 9, 'save', { id })), {
  ended: false,
});

test.each([
  ['running', clockAt(1000), []],
  ['stalled', clockAt(900_000), []],
  ['cut off', clockAt(1000, { isPast: true }), []],
  ['stalled', clockAt(1000), [status(500, 'Completed')]],
])('an item and a call with no end are %s, by how their run stands', (word, clock, more) => {
  const item = named(forestOf([WAITING, more]), 'id-2');
  expect([wordOf(item, clock), wordOf(item.children[0], clock)]).toEqual([word, word]);
});

test('a request outside any run is running until it has been silent for long', () => {
  const [, root] = forestOf([call(0, 9, 'save', { id: 'id-1' }), request(20, 'id-2')]).roots;
  expect([1000, 900_000].map((ms) => wordOf(root, clockAt(ms)))).toEqual(['running', 'stalled']);
});

test('a running job has taken until now', () =>
  expect(lengthText(forestOf(WAITING).roots[0], { clock: clockAt(5000) })).toBe('5 s'));
