import { excerpt } from '../../base/notice';
import { normalizeTraceId } from '../../formats/ids';
import { OWN_FORMAT } from '../../formats/mapping';
import { admitsTrouble } from '../../formats/statusWords';
import { isEnding } from '../../formats/story';
import { createSpan } from '../createSpan';
import { because } from '../evidence';
import { type JobFacts, place, type Span, stretch } from '../span';
import type { Call, Item, Run } from './run';
import { outcomeOfTry, tell, type Try } from './tries';

/** Tries that follow one that went well are calls of their own. */
function partCalls({ tries }: Call): Try[][] {
  const calls: Try[][] = [];
  tries.forEach((each, i) =>
    i > 0 && outcomeOfTry(tries[i - 1]) === 'error' ? calls[calls.length - 1].push(each) : calls.push([each])
  );
  return calls;
}

function callSpans(item: Item, parent: Span): Span[] {
  return [...item.calls.values()].flatMap((call) =>
    partCalls(call).flatMap((tries) => {
      const [first] = tries[0].lines;
      const span = createSpan('transaction', call.name || excerpt(first.message, 120) || 'call', first);
      place(span, parent, because('call-key'));
      return [span, ...tell(span, tries, item.run.teller.ends.call)];
    })
  );
}

/** The nearest item whose name is a leading part of this one's path. */
function outerOf(name: string, separator: string, spans: ReadonlyMap<string, Span>): Span | undefined {
  for (let at = separator ? name.lastIndexOf(separator) : -1; at > 0; at = name.lastIndexOf(separator, at - 1)) {
    const outer = spans.get(name.slice(0, at));
    if (outer) {
      return outer;
    }
  }
  return undefined;
}

/** The tries, with the verdicts that follow from what the format leaves unsaid. */
function judged({ tries, run }: Item): Try[] {
  return tries.map((each, i) => {
    // A try whose process was killed logs no end. That the next has a new number shows that it failed.
    const wasGivenUp = each.isStarted && !each.closedBy && i < tries.length - 1;
    return wasGivenUp
      ? { ...each, verdict: 'retried', closedBy: each.lines.at(-1) }
      : { ...each, verdict: each.verdict ?? (run.teller.statesFailures ? 'fine' : undefined) };
  });
}

function itemSpans(run: Run, job: Span): { items: Span[]; below: Span[] } {
  const [items, below]: Span[][] = [[], []];
  const byName = new Map<string, Span>();
  for (const item of run.items.filter(({ tries }) => tries.length > 0)) {
    const outer = outerOf(item.name, run.teller.pathSeparator, byName);
    const span = createSpan(
      outer ? 'span' : 'item',
      outer
        ? item.name.slice(item.name.lastIndexOf(run.teller.pathSeparator) + run.teller.pathSeparator.length)
        : item.name,
      item.tries[0].lines[0]
    );
    span.position = item.position;
    place(span, outer ?? job, because(outer ? 'item-path' : item.evidence));
    byName.set(item.name, span);
    const calls = callSpans(item, span);
    (outer ? below : items).push(span);
    [...tell(span, judged(item), run.teller.ends.item), ...calls].forEach((each) => below.push(each));
    // With no word on the item itself, its calls speak for it.
    if (!item.tries.at(-1)?.verdict && calls.some((call) => call.parent === span && call.outcome === 'error')) {
      span.outcome = 'error';
    }
  }
  return { items, below };
}

function endingOf({ own, total, teller }: Run, items: readonly Span[]): JobFacts['ending'] {
  if (!own.closedBy && !own.verdict) {
    const isCountedOut =
      teller.mayLackRunEnd && total !== undefined && items.length >= total && !items.some(({ open }) => open);
    return isCountedOut ? 'completed' : undefined;
  }
  const hasFailed =
    ((own.verdict || !teller.statesFailures) && outcomeOfTry(own) === 'error') ||
    (!own.verdict && items.some(({ outcome }) => outcome === 'error'));
  return hasFailed ? 'failed' : 'completed';
}

/** What may tell of a failure that the span does not show. A later line that says how it went settles the matter. */
function unexplainedIn({ lines, outcome, role }: Span): string[] {
  const from = role === 'job' ? 0 : lines.findLastIndex(({ facts }) => isEnding(facts?.story?.means)) + 1;
  return outcome === 'ok' ? lines.slice(from).flatMap(({ facts }) => facts?.story?.unexplained ?? []) : [];
}

/** The job's span first, and then all below it. */
export function runToSpans(run: Run): Span[] {
  const { teller, own, first } = run;
  const job = createSpan(
    'job',
    run.name || (teller.title === OWN_FORMAT ? run.id || 'job' : teller.title),
    first,
    own.lines
  );
  const { items, below } = itemSpans(run, job);
  const ending = endingOf(run, items);
  const seemsWhole = !teller.startsRuns && (run.items[0]?.position ?? 1) <= 1;
  const word = own.closedBy?.facts?.story?.word ?? '';
  const statedStart = own.closedBy?.facts?.start;
  if (statedStart) {
    stretch(job, { start: statedStart, end: job.end });
  }
  job.id = `job:${first.raw.id}`;
  job.outcome = ending === 'failed' ? 'error' : 'ok';
  job.job = {
    functionName: job.name,
    session: run.id || run.place,
    hasStart: own.isStarted || seemsWhole,
    ending,
    mayLackEnd: teller.mayLackRunEnd,
    statusWord: own.verdict === 'skipped' ? 'skipped' : word,
    admitsTrouble: admitsTrouble(word),
    unexplained: [job, ...items, ...below].flatMap(unexplainedIn),
    total: run.total && Math.max(run.total, items.length),
    countsRecords: false,
    tags: [],
    variant: '',
    isMixed: false,
    strayErrors: [],
    traceIds: new Set(run.id ? [normalizeTraceId(run.id)] : []),
  };
  return [job].concat(items, below);
}
