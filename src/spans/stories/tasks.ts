import { isPause, type Work } from '../../base/slices';
import type { LogRecord } from '../../formats/logRecord';
import { isEnding, isFailure } from '../../formats/story';
import type { Span } from '../span';
import { addToTries, tell, type Try } from './tries';
import { placeOf, UnderWay } from './underWay';

/** For each line with no id that belongs to a task by its time and place: a line of that task that has the id. */
export function* findHosts(records: readonly LogRecord[]): Work<Map<LogRecord, LogRecord>> {
  const hosts = new Map<LogRecord, LogRecord>();
  const starts = new Map<string, LogRecord>();
  const tasks = new UnderWay<LogRecord>();
  for (let i = 0; i < records.length; i++) {
    const line = records[i];
    const story = line.facts?.story;
    if (story?.teller.nestsByTime && !story.teller.hasJobs && line.traceId !== '') {
      const start = starts.get(line.traceId) ?? line;
      starts.set(line.traceId, start);
      if (story.means === 'started') {
        tasks.begin(placeOf(line), start, story.thread !== '');
      } else if (isEnding(story.means)) {
        tasks.end(placeOf(line), start, isFailure(story.means) ? line.ms : undefined);
      }
    } else if (line.traceId === '' && starts.size > 0) {
      const host = tasks.hostOf(line, placeOf(line));
      if (host) {
        hosts.set(line, host);
      }
    }
    if (isPause(i)) {
      yield;
    }
  }
  return hosts;
}

export const isTaskLine = ({ facts, traceId }: LogRecord): boolean =>
  facts?.story !== undefined &&
  !facts.story.teller.hasJobs &&
  traceId !== '' &&
  (facts.story.item !== '' || facts.story.means !== undefined);

export const isTask = (span: Span): boolean => span.role === 'span' && span.lines.some(isTaskLine);

/** Judges a span by what its lines mean. Returns its tries, if it had several. */
export function tellTask(span: Span): Span[] {
  const tries: Try[] = [];
  span.lines.forEach((line) => addToTries(tries, line, line.facts?.story?.means));
  return tell(span, tries, span.lines.find(isTaskLine)?.facts?.story?.teller.ends.item ?? false);
}
