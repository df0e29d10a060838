import { groupBy } from '../../../../base/work/collections';
import { countLeading } from '../../../../base/work/sorting';
import { inputIdentity } from '../../../model/compareLines';
import type { Evidence, ItemKey } from '../../../model/evidence';
import type { Span } from '../../../model/span';
import type { Proposal, Proposals } from '../../proposals';
import { endsInError } from '../calls/endsInError';
import type { Calls, CallsView } from '../calls/findCalls';
import { idsIn, ItemFinder } from '../keys/itemFinder';
import { keyValueOf } from '../keys/itemKey';
import { itemsAway, learnKey } from '../keys/learnKey';
import { overlaps } from '../runs/cadence';
import { counterRange, type Item, lastHeardMs, type Run, SHUFFLE } from '../runs/run';
import { idsHandedBy } from './callByHandedId';

/** A function can log inputs of a few different shapes, each with a key of its own. */
const MAX_KEYS = 3;
/** The share of a run's items that a function must name to count as their usual work. */
const USUAL_WORK = 0.5;
/** A call that begins this long after the last item's work is no step of that item. */
const AFTER_WORK_MS = 5;
/** How many items with one id are compared for the nearest. */
const MAX_NAMESAKES = 256;
const HANDED_SAMPLE = 6;

/** Whether the key is an element of a list whose next element names another item. */
function listsOtherItems(finder: ItemFinder, key: ItemKey, call: Span, item: Item): boolean {
  const path = key.path.replace(
    /(^|\.)(\d+)(?=\.|$)/,
    (_, dot: string, index: string) => dot + (index === '0' ? 1 : 0)
  );
  const value = keyValueOf(call, { path, inMessage: false });
  const other = value === undefined ? undefined : finder.find(key, value)?.[0];
  return other !== undefined && other !== item;
}

/** Tells whether an item with no progress line could have been under way at the time of a call. */
function unseenItemTest(run: Run): (call: Span) => boolean {
  const { lowest, highest } = counterRange(run);
  const total = run.latest?.total ?? Infinity;
  // A job whose first progress line is for its hundredth item logs one only now and then.
  const isSparse = run.start !== undefined && !run.end && run.items.length === 1 && lowest > 2;
  const hasGaps = isSparse || highest - lowest + 1 > run.items.length;
  const mayWorkAfterLast = run.order !== 'before' || (highest < total && total < Infinity && run.end?.means === 'fine');
  const [firstMs, lastMs] = [run.items[0].progress.line.ms, run.latest?.line.ms ?? 0];
  // A job that ended with all its items done has had those that the counter never reached.
  const lacksLast = run.end?.means === 'fine' && run.items.length < total && total < Infinity;
  return (call) =>
    hasGaps ||
    (lacksLast && run.items.length === highest && call.start.ms >= lastMs) ||
    (lowest > 1 && (call.start.ms <= firstMs || !run.start)) ||
    (run.items.length < total && mayWorkAfterLast && (call.open || call.end.ms >= lastMs));
}

/** Whether the call lies between the progress lines of the item's neighbours. */
function isInTurn({ items }: Run, call: Span, { index }: Item): boolean {
  return !(items[index - 1]?.progress.line.ms > call.end.ms) && !(items[index + 1]?.progress.line.ms < call.start.ms);
}

/**
 * In a job that does one thing at a time, a call that names an item out of its turn is a retry, or else may be made for
 * the item at hand: one employee is another's manager. It is left to the other calls in its span, or marked.
 */
function judgeLate(
  run: Run,
  late: readonly Proposal[],
  free: readonly Span[],
  { byTrace }: Calls
): readonly Proposal[] {
  const isOwn = (call: Span): boolean => call.parent?.parent === run.span;
  const placed = free.filter(isOwn);
  if (
    placed.length === 0 ||
    run.peers.length > 0 ||
    [...groupBy(placed, (call) => call.name).values()].some(overlaps)
  ) {
    return late;
  }
  const doubtful = new Set(placed.filter((call) => endsInError(call) || call.open).map((call) => call.parent));
  run.retries.forEach(({ item }) => doubtful.add(item.span));
  const lastMs = placed.reduce((latest, call) => Math.max(latest, call.end.ms), lastHeardMs(run));
  return late.flatMap((proposal) => {
    const { span, parent, evidence } = proposal;
    const mates = run.traceIds.has(span.traceId) ? [] : (byTrace.get(span.traceId) ?? []);
    if (mates.some((mate) => isOwn(mate) && mate.parent !== parent)) {
      return [];
    }
    const isClear = doubtful.has(parent) || span.start.ms > lastMs + AFTER_WORK_MS || !('key' in evidence);
    return isClear ? [proposal] : [{ span, parent, evidence: { kind: 'key-out-of-turn', key: evidence.key } }];
  });
}

const repeatsSuccess = (first: Span, call: Span): boolean =>
  !first.open && !endsInError(first) && inputIdentity(first.lines[0]) === inputIdentity(call.lines[0]);

/** Proposes for the calls that have the key, or adds them to `late`. Returns those that lack it. */
function* applyKey(
  finder: ItemFinder,
  key: ItemKey,
  calls: readonly Span[],
  late: Proposal[]
): Generator<Proposal, Span[]> {
  const { run } = finder;
  const [byKey, byKeyAndTime]: Evidence[] = [
    { kind: 'key', key },
    { kind: 'key-and-time', key },
  ];
  const isInList = /(^|\.)\d+(\.|$)/.test(key.path);
  const order = run.order ?? orderAtStart(run, calls[0]);
  const keyless: Span[] = [];
  const unmatched: Span[] = [];
  const outOfTurn: Proposal[] = [];
  const done = new Array<Span>(run.items.length);
  let workFollowsProgress = 0;
  for (let i = 0; i < calls.length; i++) {
    const call = calls[i];
    const value = keyValueOf(call, key);
    const items = value === undefined ? undefined : finder.find(key, value);
    if (!items) {
      (value === undefined ? keyless : unmatched).push(call);
    } else if (isInList && listsOtherItems(finder, key, call, items[0])) {
      yield { span: call, parent: run.span, evidence: { kind: 'key-of-many', key } };
    } else {
      const item = items.length === 1 ? items[0] : nearest(run, call, items, order);
      const proposal = { span: call, parent: item.span, evidence: items.length === 1 ? byKey : byKeyAndTime };
      if (isInTurn(run, call, item)) {
        yield proposal;
      } else if (done[item.index] && endsInError(call) && repeatsSuccess(done[item.index], call)) {
        // What has worked for an item is asked again for another, such as the employee whose manager it is.
        yield { ...proposal, evidence: { kind: 'key-out-of-turn', key } };
      } else {
        outOfTurn.push(proposal);
      }
      done[item.index] ??= call;
      workFollowsProgress += Math.sign(call.start.ms + call.end.ms - 2 * item.progress.line.ms);
    }
  }
  // A function that is late for most items is a later step of the job, or runs among parallel workers.
  if (outOfTurn.length > 0 && new Set(outOfTurn.map(({ parent }) => parent)).size >= USUAL_WORK * run.items.length) {
    yield* outOfTurn;
  } else {
    outOfTurn.forEach((proposal) => late.push(proposal));
  }
  const matched = calls.length - keyless.length - unmatched.length;
  if (matched >= USUAL_WORK * Math.min(run.items.length, calls.length)) {
    // A function that few items call, such as one for failures, says nothing of where the usual work lies.
    if (matched >= USUAL_WORK * run.items.length) {
      run.order ??= workFollowsProgress > 0 ? 'before' : workFollowsProgress < 0 ? 'after' : undefined;
    }
    const evidence: Evidence = { kind: 'key-without-item', key };
    const mayBeUnseenItem = unmatched.length > 0 ? unseenItemTest(run) : undefined;
    yield* unmatched.filter((call) => mayBeUnseenItem?.(call)).map((span) => ({ span, parent: run.span, evidence }));
  }
  return keyless;
}

/** Whether the run began with a progress line or with work. */
function orderAtStart(run: Run, first: Span): Run['order'] {
  return run.start && (first.start.ms < run.items[0].progress.line.ms ? 'after' : 'before');
}

/** Of the items that share an id, the one that the job was at, on the side where it logs its progress. */
function nearest(run: Run, call: Span, items: readonly Item[], order: Run['order']): Item {
  const wrongSide = ({ progress: { line } }: Item): number =>
    Number(order === 'before' ? line.ms > call.start.ms : order === 'after' && line.ms < call.end.ms);
  const gap = ({ progress: { line } }: Item): number =>
    Math.min(Math.abs(line.ms - call.start.ms), Math.abs(line.ms - call.end.ms));
  const isBetter = (a: Item, b: Item): boolean =>
    (itemsAway(run, call, a) - itemsAway(run, call, b) || wrongSide(a) - wrongSide(b) || gap(a) - gap(b)) < 0;
  return items.slice(0, MAX_NAMESAKES).reduce((best, item) => (isBetter(item, best) ? item : best));
}

/** A new record's number may be another item's id by chance. Its calls then have it from an earlier call of their own. */
function wasHandedOut(key: ItemKey, calls: readonly Span[], free: readonly Span[]): boolean {
  const isHanded = (call: Span): boolean => {
    const next = countLeading(free, ({ start }) => start.ms <= call.start.ms);
    const before = free.slice(Math.max(0, next - SHUFFLE), next).filter(({ parent }) => parent?.role === 'item');
    const ids = new Map(
      before
        .flatMap((from) => idsHandedBy(from).filter(([, id]) => id !== from.parent?.name))
        .map(([path, id]) => [id, path])
    );
    return idsIn(call, ids).some((found) => found.key.path === key.path);
  };
  return calls.length > 1 && calls.slice(0, HANDED_SAMPLE).every(isHanded);
}

function* proposeFor(run: Run, free: readonly Span[], all: Calls): Proposals {
  const late: Proposal[] = [];
  const finder = new ItemFinder(run);
  const known: ItemKey[] = [];
  // Busy functions first: the names of their keys vouch for the same names in rare ones.
  for (const calls of [...groupBy(free, (call) => call.name).values()].sort((a, b) => b.length - a.length)) {
    let left = calls;
    for (let round = 0; round < MAX_KEYS && left.length > 0; round++) {
      const key = learnKey(finder, left, known);
      if (!key || wasHandedOut(key, left, free)) {
        break;
      }
      known.push(key);
      run.keyPaths.add(key.path);
      left = yield* applyKey(finder, key, left, late);
    }
    yield;
  }
  yield* late.length > 0 ? judgeLate(run, late, free, all) : late;
}

export function* callByKey({ runs, all }: CallsView): Proposals {
  for (const [run, free] of runs) {
    yield* proposeFor(run, free, all);
  }
}
