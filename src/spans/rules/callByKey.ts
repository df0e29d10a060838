import { groupBy } from '../../records/collections';
import type { Evidence, ItemKey } from '../evidence';
import { settleContests } from '../sovdev/keys/contest';
import { ItemFinder, keyValueOf } from '../sovdev/keys/itemKey';
import { itemsAway, learnKey } from '../sovdev/keys/learnKey';
import { counterRange, type Item, type Run } from '../sovdev/runs/run';
import type { Span } from '../span';
import type { Proposal, Proposals, Rule } from './rule';

/** A function can log inputs of a few different shapes, each with a key of its own. */
const MAX_KEYS = 3;
/** The share of a run's items that a function must name to count as their usual work. */
const USUAL_WORK = 0.5;
/** How many items with one id are compared for the nearest. */
const MAX_NAMESAKES = 256;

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
  // A job that ended with all its items done has had those that the counter never reached.
  const lacksLast = run.end?.phase === 'completed' && run.items.length < total && total < Infinity;
  return (call) =>
    hasGaps ||
    (lacksLast && run.items.length === highest && call.start.ms >= lastMs) ||
    (lowest > 1 && (call.start.ms <= firstMs || !run.start)) ||
    (run.items.length < total && mayWorkAfterLast && (call.open || call.end.ms >= lastMs));
}

/** Proposes for the calls that have the key, and returns those that lack it. */
function* applyKey(finder: ItemFinder, key: ItemKey, calls: readonly Span[]): Generator<Proposal, Span[]> {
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
      yield { span: call, parent: run.span, evidence: { kind: 'key-of-many', key } };
    } else {
      const item = items.length === 1 ? items[0] : nearest(run, call, items, order);
      yield { span: call, parent: item.span, evidence: items.length === 1 ? byKey : byKeyAndTime };
      workFollowsProgress += Math.sign(call.start.ms + call.end.ms - 2 * item.progress.line.ms);
    }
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

function* proposeFor(run: Run, free: readonly Span[]): Proposals {
  const finder = new ItemFinder(run);
  const known: ItemKey[] = [];
  // Busy functions first: the names of their keys vouch for the same names in rare ones.
  for (const calls of [...groupBy(free, (call) => call.name).values()].sort((a, b) => b.length - a.length)) {
    let left = calls;
    for (let round = 0; round < MAX_KEYS && left.length > 0; round++) {
      const key = learnKey(finder, left, known);
      if (!key) {
        break;
      }
      known.push(key);
      run.keyPaths.add(key.path);
      left = yield* applyKey(finder, key, left);
    }
    yield;
  }
}

export const callByKey: Rule<'calls'> = {
  name: 'A key',
  sees: 'calls',
  finds: ['key', 'key-and-time', 'key-without-item', 'key-of-many'],
  *propose({ runs }) {
    for (const [run, free] of runs) {
      yield* proposeFor(run, free);
    }
  },
  breakTies: (ties, { all }) =>
    settleContests(new Map([...ties].filter(([, [{ parent }]]) => parent.role === 'item')), all.spans),
};
