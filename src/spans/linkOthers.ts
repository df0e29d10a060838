import type { Work } from '../base/slices';
import type { LogRecord } from '../formats/logRecord';
import { splitAttempts } from './attempts';
import type { Others } from './link';
import type { Span } from './span';
import { gatherRuns } from './stories/gatherRuns';
import { runToSpans } from './stories/runToSpans';
import { isTask, tellTask } from './stories/tasks';
import { linkMapped } from './traces/linkMapped';

/** A span with an id of its own was one try, whatever its lines repeat. */
function mayHoldRetries(span: Span): boolean {
  return span.outcome !== 'ok' && span.role === 'span' && span.spanId === '';
}

const triesOf = (span: Span): Span[] => (isTask(span) ? tellTask(span) : splitAttempts(span));

/** Makes spans of the records that are no process lines, by what they state. */
export function* linkOthers(records: readonly LogRecord[]): Work<Others> {
  const stories = yield* gatherRuns(records);
  const told: Span[][] = [];
  for (const run of stories.runs) {
    told.push(runToSpans(run));
    yield;
  }
  const mapped = yield* linkMapped(stories.others);
  return {
    told,
    mapped,
    splitTries: () => mapped.filter((span) => isTask(span) || mayHoldRetries(span)).flatMap(triesOf),
  };
}
