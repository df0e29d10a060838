import { groupBy } from '../../../base/collections';
import { compareRecords } from '../../../formats/logRecord';
import { tagsApart, tagsOf } from '../../../formats/processLines';
import { type Span, stretch } from '../../span';
import { MAX_OPEN_RUNS } from './pairStatuses';
import { counterRange, isMixed, lastHeardMs, type Run } from './run';

/** How far a run with no start or no end reaches past its own lines, at least. */
export const OPEN_REACH_MS = 10 * 60_000;
/** Or so many times the usual time between its items. */
const OPEN_REACH_ITEMS = 10;

function findOwnTraceIds(run: Run): void {
  const [first, second] = run.items;
  const jobLines = [
    ...run.span.lines,
    ...[first, second, run.items.at(-1)].flatMap((item) => item?.progress.line ?? []),
  ];
  for (const [id, lines] of groupBy(new Set(jobLines), (line) => line.traceId)) {
    // With a span id, the trace may be that of any span that was open. It is the job's if it outlasts the items.
    const isSparse = (first?.progress.position ?? 1) > 1;
    const lasts =
      lines.length > 2 ||
      (lines.length === 2 && lines[0].kind === 'status' && (isSparse || lines[1].kind === 'status'));
    const isOwn = lines[0].spanId === '' ? lines.length > 1 || lines[0].kind === 'status' : lasts;
    if (id !== '' && isOwn) {
      run.traceIds.add(id);
    }
  }
}

/** A value that the first, the middle and the last progress line all have is the run's, as if its start had it. */
function adoptProgressTags(run: Run): void {
  const { items } = run;
  const [first, ...others] = [items[0], items[items.length >> 1], items[items.length - 1]].map(({ progress }) =>
    tagsOf(progress.line)
  );
  const constant = [...first].filter(([path, value]) => others.every((tags) => tags.get(path) === value));
  run.tags = constant.length > 0 ? new Map([...constant, ...run.tags]) : run.tags;
}

/** Once its progress lines are known: gives each run its lines, trace ids and tags, and bounds to its open sides. */
export function boundRuns(runs: readonly Run[]): void {
  for (const run of runs) {
    const { span, items, latest, statuses } = run;
    if (statuses.length > 0) {
      span.lines = statuses.map(({ line }) => line).sort(compareRecords);
      span.end = span.lines[span.lines.length - 1];
    }
    if (latest) {
      stretch(span, { start: items[0].progress.line, end: latest.line });
      stretch(span, run.revisits.at(-1)?.item.span ?? span);
    }
    if (items.length > 1 && runs.length > 1) {
      adoptProgressTags(run);
    }
    findOwnTraceIds(run);
  }
  for (const sameFunction of groupBy(runs, (run) => run.functionName).values()) {
    sameFunction.sort((a, b) => a.span.start.ms - b.span.start.ms);
    sameFunction.forEach((run, index) => {
      const { start, end } = run.span;
      const reach = Math.max(OPEN_REACH_MS, (OPEN_REACH_ITEMS * (end.ms - start.ms)) / (run.items.length + 1));
      const [previous, next] = [sameFunction[index - 1]?.span, sameFunction[index + 1]?.span];
      const afterPrevious = previous && previous.end.ms <= start.ms ? previous.end.ms : -Infinity;
      const beforeNext = next && next.start.ms >= end.ms ? next.start.ms : Infinity;
      run.fromMs = run.start ? start.ms : Math.max(start.ms - reach, afterPrevious);
      run.toMs = run.end ? end.ms : Math.min(end.ms + reach, beforeNext);
    });
  }
}

export function isAround(outer: Span, inner: Span): boolean {
  for (let above = inner.parent; above; above = above.parent) {
    if (above === outer) {
      return true;
    }
  }
  return false;
}

/** Notes on each run the others that were under way with it. `runs` are in order of start, and nested. */
export function findPeers(runs: readonly Run[]): void {
  runs.forEach((run, index) => {
    const untilMs = run.end ? run.toMs : lastHeardMs(run);
    for (let i = index + 1; run.peers.length < MAX_OPEN_RUNS && runs[i]?.span.start.ms < untilMs; i++) {
      if (!isAround(run.span, runs[i].span) && !isAround(runs[i].span, run.span)) {
        run.peers.push(runs[i]);
        runs[i].peers.push(run);
      }
    }
  });
}

/** A job may go through several lists, each counted from 1. Their items are numbered on, and their totals summed. */
function numberThrough({ items, latest }: Run): number | undefined {
  let before = 0;
  for (let i = 1; i < items.length; i++) {
    const previous = items[i - 1].progress;
    const { position, total } = items[i].progress;
    if (position === 1 && total && previous.total && previous.position === previous.total) {
      before += previous.total;
    }
    items[i].span.position = position === undefined ? undefined : before + position;
  }
  // A pass for the failures of a job that logs progress only now and then has a smaller total, and ids that look new.
  return (
    latest?.total &&
    Math.max(
      before + latest.total,
      before === 0 && (latest.position ?? 0) < (items.at(-2)?.progress.position ?? 0)
        ? (items[0].progress.total ?? 0)
        : 0
    )
  );
}

const tagText = ([path, value]: [string, string]): string => `${path}=${value}`;

/** Copies onto the job's span what outlives linking. `thrown` has ended it for sure, or only if it stays silent. */
export function recordJobFacts(run: Run, thrown?: { readonly span: Span; readonly isSure: boolean }): void {
  const { span, end, statuses, items } = run;
  const last = statuses.at(-1);
  const isRemark = (phase?: string): boolean => phase === 'note' || phase === 'running';
  const endsInError = thrown?.isSure || (last?.phase === 'note' && last.line.isError && last.line === span.end);
  const ending = end ? (end.phase === 'failed' ? 'failed' : 'completed') : endsInError ? 'failed' : undefined;
  const opensWithNote =
    isRemark(statuses[0]?.phase) && statuses[0].line === span.start && counterRange(run).lowest <= 1;
  const first = span.lines[0] ?? items[0].progress.line;
  const twin = run.peers.find((peer) => peer.span.name === span.name);
  span.id = `job:${first.raw.id}`;
  span.outcome = ending === 'failed' ? 'error' : 'ok';
  span.job = {
    functionName: run.functionName,
    session: first.session,
    hasStart: run.start !== undefined || opensWithNote,
    ending,
    statusWord: (end ?? last)?.word ?? '',
    total: numberThrough(run) ?? end?.total ?? run.start?.total,
    admitsTrouble: end?.admitsTrouble ?? false,
    reportedOk: end?.ok,
    reportedFailed: end?.failed,
    reportedSkipped: end?.skipped,
    countsRecords: run.countsRecords,
    tags: [...(run.start?.tags ?? [])].map(tagText),
    variant: twin ? tagsApart(run.tags, twin.tags).slice(0, 2).map(tagText).join(', ') : '',
    isMixed: isMixed(run),
    thrown: thrown?.span,
    strayErrors: [],
    traceIds: run.traceIds,
    order: run.order,
    successor: undefined,
  };
}
