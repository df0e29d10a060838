import { addTo, groupBy } from '../../records/collections';
import { toText } from '../../records/json';
import { compareRecords, type LogRecord } from '../../records/logRecord';
import { peerOf } from '../../records/payload';
import { isPause, type Work } from '../../records/slices';
import { sortInSlices } from '../../records/sorting';
import { sovdevInput } from '../../records/sovdev';
import { judgeLines, messageShape } from '../attempts';
import { compareSpans, createSpan, encloses, type Span, stretch } from '../span';

const ATTEMPT_COUNTER = /"(?:attempt|retr(?:y|ies)|try|tries)\w*": ?"?\d+"?/gi;
const MAX_PARALLEL = 256;

/** The input as text, less any attempt counter: equal for the tries of one call. */
export function inputIdentity(line: LogRecord): string {
  return toText(sovdevInput(line.fields)).replace(ATTEMPT_COUNTER, '');
}

interface Call {
  readonly input: string;
  readonly lines: LogRecord[];
  answered: boolean;
}

/** The call that a line continues: by its input if that tells, else the last to be waiting. */
function callFor(calls: readonly Call[], line: LogRecord, input: string): Call | undefined {
  const recent = calls.slice(-MAX_PARALLEL);
  const sameInput = recent.filter((call) => call.input === input);
  const pool = sameInput.length > 0 ? sameInput : recent;
  const waiting = pool.filter((call) => !call.answered);
  return waiting.findLast((call) => call.lines[0].ms < line.ms) ?? waiting.at(-1) ?? pool.at(-1);
}

/** One function can be called many times on one trace id. A new request with another input is another call. */
function splitCalls(lines: LogRecord[], isJobTrace: boolean): LogRecord[][] {
  const isPair = lines.length === 2 && lines[0].kind === 'request' && lines[1].kind === 'answer';
  if (lines.length === 1 || isPair || (!isJobTrace && !lines.some((line) => line.kind === 'answer'))) {
    return [lines];
  }
  const answeredInputs = new Set(lines.filter((line) => line.kind === 'answer').map(inputIdentity));
  const firstRequest = lines.find((line) => line.kind === 'request');
  const opening = firstRequest && messageShape(firstRequest);
  const calls: Call[] = [];
  for (const line of lines) {
    const input = inputIdentity(line);
    const call = callFor(calls, line, input);
    const differs = call?.input !== input;
    const begins =
      line.kind === 'request'
        ? ((isJobTrace || differs) && messageShape(line) === opening) ||
          (differs && answeredInputs.has(input) && answeredInputs.has(call?.input ?? ''))
        : isJobTrace && call?.answered;
    if (!call || begins) {
      calls.push({ input, lines: [line], answered: line.kind === 'answer' });
    } else {
      call.lines.push(line);
      call.answered ||= line.kind === 'answer';
    }
  }
  return calls.map((call) => call.lines);
}

function toSpan(lines: LogRecord[]): Span {
  const span = createSpan('transaction', lines[0].name || lines[0].message || '(unnamed)', lines[0], lines);
  judgeLines(span);
  return span;
}

export interface Transactions {
  /** In order of start. */
  readonly spans: Span[];
  /**
   * Lines of another function that carry a transaction's span id, and that transaction. They are part of it, unless
   * their input shows that they only picked up the ids of a span that happened to be open.
   */
  readonly guests: Map<Span, Span>;
}

function addTrace(lines: LogRecord[], isJobTrace: boolean, { spans, guests }: Transactions): void {
  const [first] = lines;
  if (lines.every((line) => line.spanId === first.spanId && line.name === first.name)) {
    splitCalls(lines, isJobTrace).forEach((own) => spans.push(toSpan(own)));
    return;
  }
  for (const [spanId, sameSpan] of groupBy(lines, (line) => line.spanId)) {
    const byFunction = [...groupBy(sameSpan, (line) => line.name).values()];
    // Of two functions that begin in one millisecond, the span is that of the one that goes on.
    byFunction.sort((a, b) => a[0].ms - b[0].ms || b[b.length - 1].ms - a[a.length - 1].ms || b.length - a.length);
    const calls = byFunction.map((own) =>
      splitCalls(own, isJobTrace && (spanId === '' || byFunction.length > 1)).map(toSpan)
    );
    const hosts = calls[0];
    calls.flat().forEach((span) => spans.push(span));
    for (const guest of spanId === '' || isJobTrace ? [] : calls.slice(1).flat()) {
      const host = hosts.length === 1 ? hosts[0] : hosts.slice(0, MAX_PARALLEL).find((span) => encloses(span, guest));
      if (host) {
        guests.set(guest, host);
      }
    }
  }
}

/** Groups the transaction lines of one scope: by trace id and span id, or else by trace id and function. */
export function* findTransactions(lines: readonly LogRecord[], jobTraces: ReadonlySet<string>): Work<Transactions> {
  const found: Transactions = { spans: [], guests: new Map() };
  const byTrace = new Map<string, LogRecord[]>();
  for (let i = 0, round = 0; i < lines.length; i++, round++) {
    const line = lines[i];
    if (line.traceId === '') {
      found.spans.push(toSpan([line]));
    } else if (lines[i + 1]?.traceId === line.traceId && !byTrace.has(line.traceId)) {
      // Most responses come right behind their request, and then one look-up does for both.
      byTrace.set(line.traceId, [line, lines[++i]]);
    } else {
      addTo(byTrace, line.traceId, line);
    }
    if (isPause(round)) {
      yield;
    }
  }
  let done = 0;
  for (const own of byTrace.values()) {
    addTrace(own, own.length > 1 && jobTraces.has(own[0].traceId), found);
    if (isPause(done++)) {
      yield;
    }
  }
  return { spans: yield* sortInSlices(found.spans, compareSpans), guests: found.guests };
}

/** Folds each guest into its host, unless the two were placed under different items. Returns the spans that remain. */
export function absorbGuests({ spans, guests }: Transactions): Span[] {
  const absorbed = new Set<Span>();
  const hosts = new Set<Span>();
  for (const [guest, host] of guests) {
    if (guest.parent?.role !== 'item' || !host.parent || guest.parent === host.parent) {
      absorbed.add(guest);
      hosts.add(host);
      guest.lines.forEach((line) => host.lines.push(line));
      stretch(host, guest);
    }
  }
  for (const host of hosts) {
    host.lines.sort(compareRecords);
    judgeLines(host);
  }
  return absorbed.size === 0 ? spans : spans.filter((span) => !absorbed.has(span));
}

/** "Service started" has no response either. A request is open only where there is reason to expect one. */
export function markOpenRequests(calls: readonly Span[]): void {
  const isUnanswered = (span: Span): boolean => span.lines.every((line) => line.kind === 'request');
  const unanswered = calls.filter(isUnanswered);
  if (unanswered.length === 0) {
    return;
  }
  const responds = calls.some(
    ({ lines }) => lines.length > 1 && lines.some((line) => line.kind === 'answer' && !line.isError)
  );
  const takesTwoLines = calls.some((span) => span.lines.length > 1);
  const isAlwaysOneLine = !takesTwoLines && calls.length > 2;
  for (const span of unanswered) {
    const [first] = span.lines;
    const looksLikeCall = first.spanId !== '' || peerOf(first) !== '';
    span.open = responds || (span.lines.length === 1 && (takesTwoLines || (looksLikeCall && !isAlwaysOneLine)));
  }
}
