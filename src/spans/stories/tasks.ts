import type { LogRecord } from '../../formats/logRecord';
import { messageShape } from '../attempts';
import type { Span } from '../span';
import { addToTries, tell, type Try } from './tries';

/** A worker puts a task back in the queue before it says so, and the next try may be received in between. */
const LATE_MS = 1000;

export const isTaskLine = ({ facts, traceId }: LogRecord): boolean =>
  facts?.story !== undefined &&
  !facts.story.teller.hasJobs &&
  traceId !== '' &&
  (facts.story.item !== '' || facts.story.means !== undefined);

export const isTask = (span: Span): boolean => span.role === 'span' && span.lines.some(isTaskLine);

/** Whether both come from one log statement, of which one use may say more at the end. */
function isRepeat(first: LogRecord, second: LogRecord): boolean {
  const [a, b] = [messageShape(first), messageShape(second)];
  return a.startsWith(b) || b.startsWith(a);
}

/** Judges a span by what its lines mean. Returns its tries, if it had several. */
export function tellTask(span: Span): Span[] {
  const tries: Try[] = [];
  let start: LogRecord | undefined;
  for (const line of span.lines) {
    const { means, attempt } = line.facts?.story ?? {};
    const [before, last] = [tries.at(-2), tries.at(-1)];
    if (means === 'started' && !attempt && start && !last?.closedBy && isRepeat(start, line)) {
      // The last try was killed, or has yet to say that it is retried.
      tries.push({ lines: [], attempt: '', isStarted: false });
    }
    const isLate =
      means === 'retried' && !attempt && before && !before.closedBy && line.ms - (start?.ms ?? 0) < LATE_MS;
    addToTries(isLate ? [before] : tries, line, means);
    start = means === 'started' ? line : start;
  }
  return tell(span, tries, span.lines.find(isTaskLine)?.facts?.story?.teller.ends.item ?? false);
}
