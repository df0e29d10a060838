import { append } from '../../records/collections';
import { compareRecords, type LogRecord } from '../../records/logRecord';
import type { Evidence } from '../evidence';
import { createSpan, type Span } from '../span';
import type { Progress, Status } from './jobLines';

export interface Item {
  readonly span: Span;
  /** The item's first progress line. */
  readonly progress: Progress;
  /** Its place in `Run.items`. */
  readonly index: number;
}

/** One run of a job while it is being linked. */
export interface Run {
  readonly span: Span;
  readonly functionName: string;
  readonly statuses: Status[];
  start?: Status;
  end?: Status;
  /** The time in which lines can belong to it. Unbounded on the side of a missing start or end, until `boundRuns`. */
  fromMs: number;
  toMs: number;
  /** In order of first progress line. */
  readonly items: Item[];
  readonly itemsById: Map<string, Item[]>;
  latest?: Progress;
  readonly traceIds: Set<string>;
  order?: 'before' | 'after';
}

export function createRun(name: string, first: LogRecord): Run {
  return {
    span: createSpan('job', name || '(unnamed job)', first),
    functionName: first.name,
    statuses: [],
    start: undefined,
    end: undefined,
    latest: undefined,
    order: undefined,
    fromMs: first.ms,
    toMs: Infinity,
    items: [],
    itemsById: new Map(),
    traceIds: new Set(),
  };
}

export function totalOf(run: Run): number | undefined {
  return run.latest?.total ?? run.start?.total ?? run.end?.total;
}

/** The item that this line is another line of. An id that returns with a new counter is a new item. */
export function itemOf(run: Run, progress: Progress): Item | undefined {
  const sameId = run.itemsById.get(progress.itemId);
  if (!sameId) {
    return undefined;
  }
  const last = sameId[sameId.length - 1];
  const match = sameId.slice(-8).find((item) => item.progress.position === progress.position);
  return match ?? (progress.line.isError || progress.position === undefined ? last : undefined);
}

export function addProgress(run: Run, progress: Progress, evidence: Evidence): void {
  const sameId = run.itemsById.get(progress.itemId);
  const known = sameId && itemOf(run, progress);
  run.latest = progress;
  if (known) {
    known.span.lines = append(known.span.lines, progress.line);
    known.span.end = progress.line;
    return;
  }
  const span = createSpan('item', progress.itemId, progress.line, [progress.line]);
  span.position = progress.position;
  span.parent = run.span;
  span.evidence = evidence;
  const item = { span, progress, index: run.items.length };
  run.items.push(item);
  run.itemsById.set(progress.itemId, append(sameId, item));
}

/** How many items the counters say there have been, from the first seen to the last. */
export function counterRange(run: Run): { lowest: number; highest: number } {
  let lowest = Infinity;
  let highest = 0;
  for (const { progress, index } of run.items) {
    lowest = Math.min(lowest, progress.position ?? index + 1);
    highest = Math.max(highest, progress.position ?? index + 1);
  }
  return { lowest: Math.min(lowest, highest), highest };
}

/**
 * A counter of items done stands at one value before an item's work and at another after it. That shows as ids that
 * mostly come twice, and as more items than the counter allows. Each id is then one item, with its last counter.
 */
export function joinRepeatedIds(run: Run): void {
  const { items, itemsById } = run;
  if (items.length < 1.5 * itemsById.size) {
    return;
  }
  const { lowest, highest } = counterRange(run);
  if (items.length <= highest - lowest + 1) {
    return;
  }
  items.length = 0;
  for (const [id, sameId] of itemsById) {
    const [{ span, progress }] = sameId;
    span.lines = sameId.flatMap((item) => item.span.lines).sort(compareRecords);
    span.end = span.lines[span.lines.length - 1];
    span.position = sameId[sameId.length - 1].span.position;
    const item = { span, progress: { ...progress, position: span.position }, index: items.length };
    items.push(item);
    itemsById.set(id, [item]);
  }
}
