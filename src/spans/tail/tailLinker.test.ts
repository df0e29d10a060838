import { PLAIN_HABITS } from '../../../demo/mixed/habits';
import { dump, refreshes } from '../../../tests/support/refreshes';

/** Checks each refresh against one whole reply, and returns how many of them kept items. */
function checked(...how: Parameters<typeof refreshes>) {
  let kept = 0;
  for (const { again, whole, reused } of refreshes(...how)) {
    const [ours, expected] = [dump(again), dump(whole)];
    const at = ours.findIndex((row, i) => row !== expected[i]);
    expect([ours[at], ours.length]).toEqual([expected[at], expected.length]);
    kept += Number(reused > 0);
  }
  return kept;
}

test.each([
  [1, {}],
  [2, { workers: 6, dialect: 'current' }],
  [3, { progress: 'after', workers: 3 }],
  [4, { span: 'item', dialect: 'current', retries: 'at once' }],
  [5, { dialect: 'python' }],
])('a long job keeps its done items, and is as one whole reply would make it: seed %d, %j', (seed, habits) => {
  expect(checked(seed, { ...PLAIN_HABITS, ...habits }, 1200, 6)).toBeGreaterThan(0);
});

test.each([3, 8, 10, 16])('so is a job of random habits: seed %d', (seed) => {
  expect(checked(seed, {}, 1000, 4)).toBeLessThanOrEqual(5);
});
