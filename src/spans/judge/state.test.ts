import { batchJob } from '../../../demo';
import { rawLinesOf, T0 } from '../../../tests/support/logs';
import { finish } from '../../base/work/slices';
import { buildForest } from '../buildForest';
import { stateOf } from './state';

const MINUTE = 60_000;

function at(minutes, options) {
  const nowMs = T0 + minutes * MINUTE;
  const { roots, runs: jobs } = finish(
    buildForest(rawLinesOf(batchJob({ start: T0, jitter: 0, ...options }).filter(({ ms }) => ms < nowMs)))
  );
  return [stateOf(jobs[0], { nowMs, stallMs: 5 * MINUTE }), roots.length, jobs[0].failures];
}

test('a job that has logged progress once, for its hundredth item, keeps the calls after that and is running', () =>
  expect(at(25, { items: 300, pace: 10_000, progressEvery: 100, failures: [140] })).toEqual(['running', 1, 1]));

test('a job of slow items has stalled only after two of their usual gaps', () =>
  expect([47, 65].map((minutes) => at(minutes, { items: 9, pace: 10 * MINUTE, stopAfter: 4 })[0])).toEqual([
    'running',
    'stalled',
  ]));
