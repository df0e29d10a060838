import { PLAIN_HABITS } from '../../../demo/mixed/habits';
import { dump, refreshes } from '../../../tests/support/refreshes';

test.each([
  [1, PLAIN_HABITS],
  [2, { ...PLAIN_HABITS, workers: 6, dialect: 'current', lostShare: 0.03 }],
  [3, { ...PLAIN_HABITS, progress: 'after', workers: 3 }],
  [4, { ...PLAIN_HABITS, span: 'item', dialect: 'current', retries: 'at once' }],
  [6, { ...PLAIN_HABITS, dialect: 'python' }],
  [10, { keys: 'all', span: 'call', progress: 'before', retries: 'none', hasBystanders: false }],
])('a long job keeps its done items, and each refresh is as one whole reply: seed %d', (seed, habits) => {
  let kept = 0;
  for (const { again, whole, reused } of refreshes(seed, habits, 1100, 5)) {
    const [ours, expected] = [dump(again), dump(whole)];
    const at = ours.findIndex((row, i) => row !== expected[i]);
    expect([ours[at], ours.length]).toEqual([expected[at], expected.length]);
    kept += Number(reused > 0);
  }
  expect(kept).toBeGreaterThan(0);
});
