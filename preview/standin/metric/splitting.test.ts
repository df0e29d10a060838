import { longestPieceMs } from './splitting';

const lines = (window: string, stages = '') => `count_over_time({a="b"} ${stages} [${window}])`;

test.each([
  [lines('24h'), 60],
  [lines('10m'), 10],
  ['absent_over_time({a="b"} [24h])', 1440],
  [lines('24h', '| json'), 1440],
  [`sum(${lines('24h', '| json')})`, 60],
  [`count(${lines('24h', '| json')})`, 1440],
  ['max_over_time({a="b"} | json | unwrap n [3h]) by (a)', 60],
  [`sum(${lines('24h')}) == bool 0`, 60],
  [`sum(${lines('24h')}) / sum(${lines('2h')})`, 60],
  [`sum(${lines('24h')}) / sum(${lines('1h')})`, 1440],
  [`sum(${lines('24h')}) or vector(0)`, 1440],
])('the longest piece of %s is %d minutes', (expr, minutes) => {
  expect(longestPieceMs(expr)).toBe(minutes * 60_000);
});
