import { forEachInSlices } from '../base/slices';
import type { LogRecord } from '../formats/logRecord';
import type { LinkOthers } from './link';
import type { Span } from './span';
import { gatherRuns } from './stories/gatherRuns';
import { type Gathered, runToSpans } from './stories/runToSpans';
import { linkMapped } from './traces/linkMapped';

/** Makes spans of the records that are no process lines, by what they state. */
export function* linkOthers(records: readonly LogRecord[]): ReturnType<LinkOthers> {
  const { runs, others } = yield* gatherRuns(records);
  const jobs: Span[] = [];
  const gathered: Gathered = new Map();
  yield* forEachInSlices(runs, (run) => jobs.push(runToSpans(run, gathered)));
  return { spans: [...jobs, ...gathered.keys()], gathered, traced: yield* linkMapped(others) };
}
