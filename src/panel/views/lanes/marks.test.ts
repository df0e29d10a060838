import { batchJob } from '../../../../demo';
import { rawLinesOf, T0 } from '../../../../tests/support/logs';
import { finish } from '../../../base/work/slices';
import { lanesOf } from '../../../insights/lanes';
import { buildForest } from '../../../spans/buildForest';
import { clockOf } from '../../../spans/judge/state';
import { columnsOf } from '../history/gridRows';
import { failedPx, marksOf } from './marks';

const DAY = 86_400_000;

function marksFor(failuresByNight, trackPx) {
  const nights = failuresByNight.map((failures, night) => batchJob({ start: T0 + night * DAY, items: 10, failures }));
  const forest = finish(buildForest(rawLinesOf(nights.flat())));
  const clock = clockOf(forest);
  return marksOf(lanesOf(forest.roots, clock)[0], { fromMs: T0, toMs: T0 + nights.length * DAY }, trackPx, clock);
}

test('78 failures do not look like one', () =>
  expect([1, 78, 400, 1000].map((count) => failedPx(count / 1000, 10))).toEqual([1, 3, 7, 10]));

test('only a new failure has a glyph', () =>
  expect(marksFor([[], [1], [1], []], 400).map(({ standsOut }) => standsOut)).toEqual([false, true, false, false]));

test('where runs share a mark, known failures are not hidden by a fine run', () =>
  expect(marksFor([[1], [1, 2], [], []], 6).map(({ run, others }) => [run.failures, others])).toEqual([[2, 3]]));

test("a history's columns hold every run, and the newest is full", () =>
  expect(columnsOf([1, 2, 3, 4, 5, 6, 7], 3)).toEqual([[1], [2, 3, 4], [5, 6, 7]]));
