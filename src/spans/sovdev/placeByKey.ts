import { isPause, type Work } from '../../records/slices';
import type { Evidence, ItemKey } from '../evidence';
import { place, type Span } from '../span';
import { ItemFinder, keyValueOf } from './itemKey';
import { itemsAway, learnKey } from './learnKey';
import { counterRange, type Item, type Run } from './run';

/** A function can log inputs of a few different shapes, each with a key of its own. */
const MAX_KEYS = 3;

export interface Claim {
  readonly target: Span;
  readonly evidence: Evidence;
}

/** What the jobs of one scope lay claim to. A call that only one item claims is placed at once. */
export interface Claims {
  readonly contested: Map<Span, Claim[]>;
  /** Work of a job that no item of it claims. */
  readonly jobWork: Array<Claim & { readonly call: Span }>;
}

function claim(claims: Claims, call: Span, target: Span, evidence: Evidence): void {
  if (call.parent) {
    const earlier = claims.contested.get(call) ?? [{ target: call.parent, evidence: call.evidence }];
    claims.contested.set(call, [...earlier, { target, evidence }]);
  } else {
    place(call, target, evidence);
  }
}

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
  const hasGaps = highest - lowest + 1 > run.items.length;
  const mayWorkAfterLast =
    run.order !== 'before' || (highest < total && total < Infinity && run.end?.phase === 'completed');
  const [firstMs, lastMs] = [run.items[0].progress.line.ms, run.latest?.line.ms ?? 0];
  return (call) =>
    hasGaps ||
    (lowest > 1 && (call.start.ms <= firstMs || !run.start)) ||
    (run.items.length < total && mayWorkAfterLast && (call.open || call.end.ms >= lastMs));
}

function* applyKey(finder: ItemFinder, key: ItemKey, calls: readonly Span[], claims: Claims): Work<Span[]> {
  const { run } = finder;
  const [byKey, byKeyAndTime]: Evidence[] = [
    { kind: 'key', key },
    { kind: 'key-and-time', key },
  ];
  const isInList = /(^|\.)\d+(\.|$)/.test(key.path);
  const order = run.order ?? orderAtStart(run, calls[0]);
  const keyless: Span[] = [];
  const unmatched: Span[] = [];
  let workFollowsProgress = 0;
  for (let i = 0; i < calls.length; i++) {
    const call = calls[i];
    const value = keyValueOf(call, key);
    const items = value === undefined ? undefined : finder.find(key, value);
    if (!items) {
      (value === undefined ? keyless : unmatched).push(call);
    } else if (isInList && listsOtherItems(finder, key, call, items[0])) {
      claims.jobWork.push({ call, target: run.span, evidence: { kind: 'key-of-many', key } });
    } else {
      const item = items.length === 1 ? items[0] : nearest(run, call, items, order);
      claim(claims, call, item.span, items.length === 1 ? byKey : byKeyAndTime);
      workFollowsProgress += Math.sign(call.start.ms + call.end.ms - 2 * item.progress.line.ms);
    }
    if (isPause(i)) {
      yield;
    }
  }
  const matched = calls.length - keyless.length - unmatched.length;
  if (matched >= 0.5 * Math.min(run.items.length, calls.length)) {
    // A function that few items call, such as one for failures, says nothing of where the usual work lies.
    if (matched >= 0.5 * run.items.length) {
      run.order ??= workFollowsProgress > 0 ? 'before' : workFollowsProgress < 0 ? 'after' : undefined;
    }
    const evidence: Evidence = { kind: 'key-without-item', key };
    const mayBeUnseenItem = unmatched.length > 0 ? unseenItemTest(run) : undefined;
    unmatched.forEach((call) => mayBeUnseenItem?.(call) && claims.jobWork.push({ call, target: run.span, evidence }));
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
  return items.slice(0, 256).reduce((best, item) => (isBetter(item, best) ? item : best));
}

/** Places the calls that name an item of the run, and returns the functions that have no key. */
export function* placeByKey(run: Run, functions: readonly Span[][], claims: Claims): Work<Span[][]> {
  const finder = new ItemFinder(run);
  const known: ItemKey[] = [];
  const keyless: Span[][] = [];
  // Busy functions first: the names of their keys vouch for the same names in rare ones.
  for (const calls of [...functions].sort((a, b) => b.length - a.length)) {
    let left = calls;
    for (let round = 0; round < MAX_KEYS && left.length > 0; round++) {
      const key = learnKey(finder, left, known);
      if (!key) {
        break;
      }
      known.push(key);
      left = yield* applyKey(finder, key, left, claims);
    }
    if (left.length > 0) {
      keyless.push(left);
    }
    yield;
  }
  return keyless;
}
