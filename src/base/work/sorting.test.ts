import fc from 'fast-check';
import { finish } from './slices';
import { commonPrefix, mergeSorted } from './sorting';

const byKey = (a, b) => a.key - b.key;
const sorted = fc.array(fc.nat(30), { maxLength: 40 }).map((keys) => keys.map((key) => ({ key })).sort(byKey));

test('mergeSorted gives every value once and in order, and changes neither list', () => {
  fc.assert(
    fc.property(sorted, sorted, (a, b) => {
      const all = finish(mergeSorted(Object.freeze(a), Object.freeze(b), byKey));
      expect(all).toEqual([...a, ...b].sort(byKey));
      expect(new Set(all).size).toBe(a.length + b.length);
    }),
    { seed: 1, numRuns: 300 }
  );
});

test('a common prefix goes by identity', () => {
  const [a, b] = [{}, {}];
  expect(commonPrefix([a, b, {}], [a, b, {}, {}])).toBe(2);
});
