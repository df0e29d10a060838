import { groupBy } from '../../records/collections';
import { stretch } from '../span';
import { counterRange, type Run } from './run';

/** How far a run with no start or no end reaches past its own lines, at least. */
const OPEN_REACH_MS = 10 * 60_000;

function findOwnTraceIds(run: Run): void {
  const [first, second] = run.items;
  const jobLines = [
    ...run.span.lines,
    ...[first, second, run.items.at(-1)].flatMap((item) => item?.progress.line ?? []),
  ];
  for (const [id, lines] of groupBy(new Set(jobLines), (line) => line.traceId)) {
    // With a span id, the trace may be that of any span that was open. It is the job's if it outlasts the items.
    const lasts = lines.length > 2 || (lines.length === 2 && lines.every((line) => line.kind === 'status'));
    const isOwn = lines[0].spanId === '' ? lines.length > 1 || lines[0].kind === 'status' : lasts;
    if (id !== '' && isOwn) {
      run.traceIds.add(id);
    }
  }
}

/** Once its progress lines are known: gives each run its trace ids, and bounds to its open sides. */
export function boundRuns(runs: readonly Run[]): void {
  for (const run of runs) {
    const { span, items, latest } = run;
    if (latest) {
      stretch(span, { start: items[0].progress.line, end: latest.line });
    }
    findOwnTraceIds(run);
  }
  for (const sameFunction of groupBy(runs, (run) => run.functionName).values()) {
    sameFunction.sort((a, b) => a.span.start.ms - b.span.start.ms);
    sameFunction.forEach((run, index) => {
      const { start, end } = run.span;
      const reach = Math.max(OPEN_REACH_MS, (10 * (end.ms - start.ms)) / (run.items.length + 1));
      const [previous, next] = [sameFunction[index - 1]?.span, sameFunction[index + 1]?.span];
      const afterPrevious = previous && previous.end.ms <= start.ms ? previous.end.ms : -Infinity;
      const beforeNext = next && next.start.ms >= end.ms ? next.start.ms : Infinity;
      run.fromMs = run.start ? start.ms : Math.max(start.ms - reach, afterPrevious);
      run.toMs = run.end ? end.ms : Math.min(end.ms + reach, beforeNext);
    });
  }
}

/** Copies onto the job's span what outlives linking. */
export function recordJobFacts(run: Run): void {
  const { span, end, statuses, items } = run;
  const last = statuses.at(-1);
  const endsInError = last?.phase === 'note' && last.line.isError && last.line === span.end;
  const ending = end ? (end.phase === 'failed' ? 'failed' : 'completed') : endsInError ? 'failed' : undefined;
  const opensWithNote =
    statuses[0]?.phase === 'note' && statuses[0].line === span.start && counterRange(run).lowest <= 1;
  const first = span.lines[0] ?? items[0].progress.line;
  span.id = `job:${first.raw.id}`;
  span.outcome = ending === 'failed' ? 'error' : 'ok';
  span.job = {
    functionName: run.functionName,
    session: first.session,
    hasStart: run.start !== undefined || opensWithNote,
    ending,
    statusWord: (end ?? last)?.word ?? '',
    total: run.latest?.total ?? end?.total ?? run.start?.total,
    reportedOk: end?.ok,
    reportedFailed: end?.failed,
    traceIds: run.traceIds,
    order: run.order,
    successor: undefined,
  };
}
