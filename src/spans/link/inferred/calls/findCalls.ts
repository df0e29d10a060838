import { addTo, groupBy } from '../../../../base/work/collections';
import { isPause, type Work } from '../../../../base/work/slices';
import { sortInSlices } from '../../../../base/work/sorting';
import { compareRecords, isAnswer, isRequest, type LogRecord } from '../../../../formats/record/logRecord';
import { peerOf } from '../../../../formats/record/payload';
import { compareSpans, type Span } from '../../../model/span';
import type { Run } from '../runs/run';
import { findHosts, type Guests } from './notes';
import { type Group, groupOf, pairGroups } from './pairGroups';
import { callSpan } from './toSpans';

export interface Calls {
  /** Transactions and notes, in order of start. */
  readonly spans: Span[];
  readonly guests: Guests;
  /** The spans of each trace that holds several, or a line of a job. */
  readonly byTrace: ReadonlyMap<string, readonly Span[]>;
}

/** What a rule for calls sees: the runs at one depth of nesting, each with the calls in its time that are still free. */
export interface CallsView {
  readonly runs: ReadonlyMap<Run, readonly Span[]>;
  readonly all: Calls;
  readonly everyRun: readonly Run[];
}

/** What the job lines of a process say about its calls. */
export interface RunLines {
  readonly statuses: readonly LogRecord[];
  readonly progress: readonly LogRecord[];
  readonly runsOverlap: boolean;
}

function* groupByTrace(lines: readonly LogRecord[]): Work<Map<string, LogRecord[]>> {
  const byTrace = new Map<string, LogRecord[]>();
  for (let i = 0, round = 0; i < lines.length; i++, round++) {
    const line = lines[i];
    if (lines[i + 1]?.traceId === line.traceId && !byTrace.has(line.traceId)) {
      // Most responses come right behind their request, and then one look-up does for both.
      byTrace.set(line.traceId, [line, lines[++i]]);
    } else {
      addTo(byTrace, line.traceId, line);
    }
    if (isPause(round)) {
      yield;
    }
  }
  return byTrace;
}

/** A request and its response, alone in their trace: nearly all calls, in most logs. */
function isPlainCall(lines: readonly LogRecord[]): boolean {
  const request = lines[0];
  const answer = lines[1];
  return (
    lines.length === 2 &&
    isRequest(request) &&
    isAnswer(answer) &&
    request.name === answer.name &&
    request.spanId === answer.spanId &&
    (!answer.isError || [peerOf(answer), ''].includes(peerOf(request)) || peerOf(answer) === '')
  );
}

/** Of a long job's progress lines, so many are tried first. If none shares a trace with a call, the rest do not either. */
const PROBES = 256;

function* tracesOfRunLines({ statuses, progress }: RunLines, traces: ReadonlyMap<string, unknown>): Work<Set<string>> {
  const shares = (line: LogRecord): boolean => traces.has(line.traceId);
  const stride = Math.ceil(progress.length / PROBES);
  const mayShare = progress.some((line, i) => (i % stride === 0 || line.spanId !== '') && shares(line));
  const found = new Set(statuses.filter(shares).map((line) => line.traceId));
  for (let i = 0; mayShare && i < progress.length; i++) {
    if (shares(progress[i])) {
      found.add(progress[i].traceId);
    }
    if (isPause(i)) {
      yield;
    }
  }
  return found;
}

/** Makes calls and notes of the transaction lines of one process. */
export function* findCalls(lines: readonly LogRecord[], run: RunLines): Work<Calls> {
  const traces = yield* groupByTrace(lines);
  const runTraces = yield* tracesOfRunLines(run, traces);
  const spans: Span[] = [];
  const byTrace = new Map<string, Span[]>();
  const groups: Group[] = [];
  const idless: LogRecord[] = [];
  let done = 0;
  for (const own of traces.values()) {
    const { traceId, spanId } = own[0];
    const isOfRunLine = runTraces.size > 0 && runTraces.has(traceId);
    if (traceId === '' || (own.length === 1 && spanId === '' && !isOfRunLine)) {
      own.forEach((line) => idless.push(line));
    } else if (isPlainCall(own)) {
      spans.push(callSpan(own));
      if (isOfRunLine) {
        byTrace.set(traceId, spans.slice(-1));
      }
    } else {
      groupBy(own, (line) => line.spanId).forEach((sameSpan) => groups.push(groupOf(sameSpan, isOfRunLine)));
    }
    if (isPause(done++)) {
      yield;
    }
  }
  const guests: Guests = new Map();
  for (const [group, own] of yield* pairGroups(
    groups,
    idless.sort(compareRecords),
    spans,
    run.runsOverlap ? undefined : run.progress
  )) {
    findHosts(own, group.ids, guests);
    for (const span of own) {
      spans.push(span);
      if (group.ids !== 'none') {
        addTo(byTrace, span.traceId, span);
      }
    }
    if (isPause(done++)) {
      yield;
    }
  }
  return { spans: yield* sortInSlices(spans, compareSpans), guests, byTrace };
}
