import { addTo, groupBy } from '../../base/collections';
import { isPause, type Work } from '../../base/slices';
import type { LogRecord } from '../../formats/logRecord';
import { judgeLines } from '../attempts';
import { createSpan, type Span } from '../span';
import { findParents } from './findParents';
import { groupLines } from './groupLines';

function holdUntraced(lines: LogRecord[]): Span {
  const span = createSpan('untraced', 'Lines with no trace id', lines[0], lines);
  span.id = `untraced:${span.service}`;
  judgeLines(span);
  return span;
}

/** Makes spans of records by their trace ids, and sets the parents that they name. */
export function* linkMapped(records: readonly LogRecord[]): Work<Span[]> {
  const traces = new Map<string, LogRecord[]>();
  const untraced: LogRecord[] = [];
  for (let i = 0; i < records.length; i++) {
    if (records[i].traceId === '' && !records[i].raw.origin.holdsSpans) {
      untraced.push(records[i]);
    } else {
      addTo(traces, records[i].traceId, records[i]);
    }
    if (isPause(i)) {
      yield;
    }
  }
  const spans = [...groupBy(untraced, (line) => line.service).values()].map(holdUntraced);
  for (const trace of traces.values()) {
    const own = yield* groupLines(trace);
    const standIns = yield* findParents(own);
    own.forEach((span) => spans.push(span));
    standIns.forEach((span) => spans.push(span));
  }
  return spans;
}
