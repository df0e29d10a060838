import { leavesOf } from '../../../../base/json/json';
import { addTo, groupBy } from '../../../../base/work/collections';
import { isPause } from '../../../../base/work/slices';
import { loggedInput } from '../../../../formats/record/payload';
import type { Evidence, ItemKey } from '../../../model/evidence';
import { compareSpans, type Span } from '../../../model/span';
import type { Proposal, Proposals } from '../../proposals';
import { CHANCE_VALUE, firstInput } from '../keys/itemKey';
import type { Run } from '../runs/run';

// A worker in another process that takes a job's items off a queue. Any service that is asked about the same
// customer looks like one, but for this: a worker gets to most of the items, about once each, and does little else meanwhile.

/** How long after its item's last line a worker may take it up. */
const QUEUE_MS = 60 * 60_000;
/** How far ahead of the job's clock a worker's may be. */
const SKEW_MS = 1000;
/** The share of a job's items that a function must name to be its worker for sure, and at all. */
const SURE = 0.8;
const POSSIBLE = 0.5;
/** Fewer items than this are named by chance too easily to be sure. */
const MIN_ITEMS = 3;
/** As many in a row make it sure for a worker that has not got to the rest. */
const MIN_ITEMS_SO_FAR = 8;
/** Retries aside, a worker takes an item once. More calls for each than this are someone browsing. */
const MAX_CALLS_EACH = 3;

interface Hit {
  readonly call: Span;
  readonly item: Span;
  readonly path: string;
  /** The item of another job that was under way has the id too. */
  readonly isRivalled: boolean;
}

const processOf = ({ lines: [line] }: Span): string => `${line.service}\n${line.session}`;

/** Items that are logged after their work may be logged after their worker's too, so their job's start is the bound. */
function mayBeFor(call: Span, item: Span): boolean {
  const { ms } = call.start;
  return ms >= (item.parent ?? item).start.ms - SKEW_MS && Math.abs(ms - item.lines[0].ms) <= QUEUE_MS;
}

function hitsOf(call: Span, itemsById: ReadonlyMap<string, Span[]>): Hit[] {
  return [...leavesOf(firstInput(call))].flatMap(([path, value]) => {
    const items = (itemsById.get(value) ?? []).filter(
      (item) => mayBeFor(call, item) && processOf(item) !== processOf(call)
    );
    const begun = items.filter((item) => item.start.ms <= call.start.ms + SKEW_MS);
    const away = (item: Span): number => Math.abs(call.start.ms - item.start.ms);
    const [item, next] = (begun.length > 0 ? begun : items).sort((a, b) => away(a) - away(b));
    const isRivalled = next !== undefined && (next.parent?.end.ms ?? 0) >= (item.parent?.start.ms ?? 0);
    return item ? [{ call, item, path, isRivalled }] : [];
  });
}

/** Small numbers are ids only under a name that the job itself uses for them. */
function isTold({ item, path }: Hit, ownPaths: ReadonlySet<string>): boolean {
  return (
    !CHANCE_VALUE.test(item.name) || ownPaths.has(path) || leavesOf(loggedInput(item.lines[0])).get(path) === item.name
  );
}

function proposeFor(hits: readonly Hit[], calls: readonly Span[], items: readonly Span[]): Proposal[] {
  const [fromMs, toMs] = [hits[0].call.start.ms, hits[hits.length - 1].call.start.ms];
  const named = new Set(hits.map((hit) => hit.item));
  // A worker that is behind has not got to the later items yet.
  const lastMs = [...named].reduce((latest, item) => Math.max(latest, item.start.ms), 0);
  const coverage = named.size / items.filter((item) => item.start.ms <= lastMs).length;
  const devotion = hits.length / calls.filter(({ start }) => fromMs <= start.ms && start.ms <= toMs).length;
  const namesAll = named.size >= SURE * items.length && named.size >= MIN_ITEMS;
  const isInOrder =
    hits.filter((hit, i) => i > 0 && hit.item.start.ms < hits[i - 1].item.start.ms).length <= (1 - SURE) * hits.length;
  // One that has left out the later items is behind only if it was still at work when they came.
  const isStillAtWork = hits[hits.length - 1].call.end.ms >= items[Math.floor(SURE * (items.length - 1))].start.ms;
  const isUnderWay =
    isInOrder && isStillAtWork && named.size >= MIN_ITEMS && coverage >= POSSIBLE && devotion >= POSSIBLE;
  if (!(namesAll || isUnderWay || named.size === items.length) || hits.length > MAX_CALLS_EACH * named.size) {
    return [];
  }
  const key: ItemKey = { path: hits[0].path, inMessage: false, source: '', partOfSource: false, offset: -1 };
  const [sure, guess]: Evidence[] = [
    { kind: 'worker-key', key },
    { kind: 'worker-guess', key },
  ];
  const isSure = devotion >= POSSIBLE && (namesAll || (coverage >= SURE && named.size >= MIN_ITEMS_SO_FAR));
  return hits.map(({ call, item, isRivalled }) => ({
    span: call,
    parent: item,
    evidence: isSure && !isRivalled ? sure : guess,
  }));
}

export function* workerByKey(runs: readonly Run[], free: readonly Span[]): Proposals {
  const processes = new Set(free.map(processOf));
  const served = runs.filter(
    ({ items }) => items.length > 0 && (processes.size > 1 || !processes.has(processOf(items[0].span)))
  );
  if (free.length === 0 || served.length === 0) {
    return;
  }
  const itemsById = new Map<string, Span[]>();
  const runOf = new Map(served.map((run) => [run.span, run]));
  for (const run of served) {
    run.items.forEach(({ span }) => addTo(itemsById, span.name, span));
    yield;
  }
  const hits: Hit[] = [];
  for (const [i, call] of free.entries()) {
    hits.push(...hitsOf(call, itemsById));
    if (isPause(i)) {
      yield;
    }
  }
  const byProcess = groupBy(hits.length > 0 ? free : [], (call) => `${processOf(call)}\n${call.name}`);
  for (const [runSpan, ofJob] of groupBy(hits, (hit) => hit.item.parent)) {
    const run = runOf.get(runSpan as Span) as Run;
    const items = run.items.map(({ span }) => span);
    const told = ofJob.filter((hit) => isTold(hit, run.keyPaths)).sort((a, b) => compareSpans(a.call, b.call));
    // The replicas of a worker share the items between them.
    for (const own of groupBy(told, ({ call, path }) => `${call.service}\n${call.name}\n${path}`).values()) {
      const replicas = new Set(own.map(({ call }) => `${processOf(call)}\n${call.name}`));
      const calls = [...replicas].flatMap((replica) => byProcess.get(replica) ?? []);
      yield* proposeFor(own, calls, items);
    }
  }
}
