import type { LogEntry } from '../demo';
import { type Planted, plantedHistory } from '../demo/histories';
import { finish } from '../src/base/work/slices';
import { historyOf } from '../src/insights/history/history';
import { outagesOf } from '../src/insights/history/outages';
import { buildForest } from '../src/spans/buildForest';
import { clockOf } from '../src/spans/judge/state';
import type { Forest } from '../src/spans/model/span';

export interface Claims {
  /** What was planted is claimed: a trend of the right job and direction, or one outage of the right peer and time. */
  readonly isFound: boolean;
  /** A steady growth is called that, and a step a step. */
  readonly hasShape: boolean;
  readonly hasTrend: boolean;
  readonly hasOutage: boolean;
}

/** Only the status and error lines, as of a range that is over the budget. */
function outlineOf(entries: readonly LogEntry[]): Forest {
  const origin = { name: 'A', isOutline: true };
  const lines = entries
    .filter(({ line }) => line.startsWith('Job ') || line.endsWith(' failed'))
    .map(({ ms, stream, metadata, line: text }) => ({
      id: metadata.event_id,
      ms,
      ns: 0,
      labels: { ...stream, ...metadata },
      text,
      origin,
    }));
  return finish(buildForest(lines));
}

export function claimsOn(seed: number, planted?: Planted): Claims {
  const { entries, job, outage } = plantedHistory(seed, planted);
  const forest = outlineOf(entries);
  const clock = clockOf(forest);
  const histories = [...new Set(forest.runs.map((run) => historyOf(run, clock)))];
  const trend = histories.find(({ name }) => name === job)?.trend;
  const outages = outagesOf(forest);
  const [found] = outages;
  const isOutage = outages.length === 1 && found.fromMs < outage.toMs && found.toMs >= outage.fromMs;
  return {
    isFound: planted === 'outage' ? isOutage : trend !== undefined && trend.to > trend.from,
    hasShape: trend !== undefined && (trend.sinceMs !== undefined) === (planted === 'step'),
    hasTrend: histories.some((each) => each.trend ?? each.itemTrend ?? each.failureTrend),
    hasOutage: outages.length > 0,
  };
}
