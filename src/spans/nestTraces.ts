import { addTo } from '../records/collections';
import { excerpt } from '../records/notice';
import { isPause, type Work } from '../records/slices';
import { sortInSlices } from '../records/sorting';
import { compareInstants } from '../records/time';
import { because, ROOT } from './evidence';
import { inputIdentity } from './sovdev/transactions';
import { compareSpans, createHolder, encloses, place, type Span } from './span';

/** How many spans that are under way at once are considered as a parent. */
const MAX_CANDIDATES = 32;

const jobOf = (home: Span): Span => home.parent ?? home;
const isHome = (span: Span | undefined): span is Span => span?.role === 'item' || span?.role === 'job';

function startsDuring(job: Span, span: Span): boolean {
  const began = !job.job?.hasStart || compareInstants(span.start, job.start) > 0;
  return began && (!job.job?.ending || compareInstants(span.start, job.end) <= 0);
}

/** The rest of a trace follows the members that are in a job, if those agree on where. */
function followTraceMates(members: readonly Span[], traceJobs: readonly Span[] | undefined): void {
  const homes = new Set(members.map((span) => span.parent).filter(isHome));
  const items = [...homes].filter((home) => home.role === 'item');
  const [home] = items.length > 0 ? items : homes;
  if (traceJobs || !home || (items.length > 0 ? items.length : homes.size) > 1) {
    return;
  }
  const first = members.find((span) => span.parent === home) ?? members[0];
  for (const span of members) {
    const isFree = !span.parent || (span.parent.role === 'job' && span.parent === home.parent);
    // What starts after the item's own call was caused by it, however late. What starts before may be around the job.
    if (isFree && (compareSpans(first, span) < 0 || startsDuring(jobOf(home), span))) {
      place(span, home, because('same-trace'));
    }
  }
}

function mayContain(outer: Span, inner: Span, isFirst: boolean): boolean {
  if (outer.name === inner.name && outer.service === inner.service) {
    // Calls of one function side by side are far commoner than recursion.
    return false;
  }
  return outer.open ? isFirst || outer.service !== inner.service : encloses(outer, inner);
}

function sameInput(a: Span, b: Span): boolean {
  return (
    a.role === 'transaction' && b.role === 'transaction' && inputIdentity(a.lines[0]) === inputIdentity(b.lines[0])
  );
}

/** Nests each span that names no parent under the innermost one that encloses it, without leaving its item. */
function* nestByTime(sorted: readonly Span[]): Work<void> {
  const homes = new Map<Span, Span | undefined>();
  const namedParents = new Set(sorted.map((span) => span.parent));
  const underWay: Span[] = [];
  for (let i = 0; i < sorted.length; i++) {
    const span = sorted[i];
    while (
      underWay.length > 0 &&
      !underWay[underWay.length - 1].open &&
      compareInstants(underWay[underWay.length - 1].end, span.start) < 0
    ) {
      underWay.pop();
    }
    let home = isHome(span.parent) ? span.parent : undefined;
    const facts = (span.source ?? span.lines[0])?.facts;
    const isFree =
      home !== undefined || (!span.parent && span.evidence === ROOT && !facts?.mapped && !namedParents.has(span));
    if (isFree) {
      const fits = (outer: Span): boolean =>
        (!home || homes.get(outer) === home) && mayContain(outer, span, outer === sorted[0]);
      const around = underWay.slice(-MAX_CANDIDATES).filter(fits);
      const innermost = around.at(-1);
      const rivals = around.filter(
        (outer) => outer.parent === innermost?.parent || homes.get(outer) !== homes.get(innermost ?? outer)
      );
      const alike = rivals.length > 1 ? rivals.filter((outer) => sameInput(outer, span)) : rivals;
      const parent = alike.length === 1 ? alike[0] : innermost;
      const spansItems = alike.length !== 1 && new Set(rivals.map((outer) => homes.get(outer)).filter(isHome)).size > 1;
      if (parent && !spansItems) {
        place(span, parent, because(alike.length === 1 ? 'enclosed' : 'enclosed-by-several'));
        home = homes.get(parent);
      }
    }
    if (home) {
      homes.set(span, home);
    }
    if (span.role !== 'missing') {
      underWay.push(span);
    }
    if (isPause(i)) {
      yield;
    }
  }
}

/** Brings the spans that are still free under one root, and returns it if it had to be made. */
function joinRoots(sorted: readonly Span[], traceJobs: readonly Span[] | undefined): Span | undefined {
  for (const span of traceJobs ? sorted : []) {
    const jobs = span.parent ? [] : (traceJobs ?? []).slice(0, MAX_CANDIDATES).filter((job) => startsDuring(job, span));
    if (jobs.length === 1) {
      place(span, jobs[0], because('own-trace'));
    }
  }
  const roots = sorted.filter((span) => !span.parent);
  if (roots.length < 2) {
    return undefined;
  }
  const real = roots.filter((span) => span.role !== 'missing');
  const made =
    real.length === 1
      ? undefined
      : createHolder('trace', `trace:${roots[0].traceId}`, `trace ${excerpt(roots[0].traceId, 33)}`, roots[0]);
  const root = made ?? real[0];
  roots.forEach(
    (span) => span !== root && place(span, root, span.evidence === ROOT ? because('same-trace') : span.evidence)
  );
  return made;
}

/**
 * Tells by index whether a span may have the trace id of another. Most transactions have theirs to themselves, and
 * sieving those out by a few characters of the id is far cheaper than putting them all in a map.
 */
function* sharedTraceSieve(spans: readonly Span[]): Work<(index: number) => boolean> {
  const counts = new Uint8Array(8 * spans.length);
  const slots = new Uint32Array(spans.length);
  for (let i = 0; i < spans.length; i++) {
    const { traceId } = spans[i];
    let hash = 0;
    for (let at = Math.max(0, traceId.length - 8); at < traceId.length; at++) {
      hash = Math.imul(hash, 31) + traceId.charCodeAt(at);
    }
    slots[i] = (hash >>> 0) % counts.length;
    counts[slots[i]] = Math.min(2, counts[slots[i]] + 1);
    if (isPause(i)) {
      yield;
    }
  }
  return (index) => counts[slots[index]] > 1;
}

/** Relates the spans that share a trace id, across services and formats. Returns the roots that it had to make. */
export function* nestTraces(spans: readonly Span[], jobs: readonly Span[]): Work<Span[]> {
  const traces = new Map<string, Span[]>();
  const mayShareTrace = yield* sharedTraceSieve(spans);
  for (let i = 0; i < spans.length; i++) {
    if (spans[i].traceId !== '' && (!spans[i].parent || mayShareTrace(i))) {
      addTo(traces, spans[i].traceId, spans[i]);
    }
    if (isPause(i)) {
      yield;
    }
  }
  const jobsByTrace = new Map<string, Span[]>();
  jobs.forEach((job) => job.job?.traceIds.forEach((id) => addTo(jobsByTrace, id, job)));

  const made: Span[] = [];
  let done = 0;
  for (const members of traces.values()) {
    if (members.length > 1 || !members[0].parent) {
      const traceJobs = jobsByTrace.get(members[0].traceId);
      const sorted = members.length > 1 ? yield* sortInSlices(members, compareSpans) : members;
      followTraceMates(sorted, traceJobs);
      yield* nestByTime(sorted);
      const root = joinRoots(sorted, traceJobs);
      if (root) {
        made.push(root);
      }
    }
    if (isPause(done++)) {
      yield;
    }
  }
  return made;
}
