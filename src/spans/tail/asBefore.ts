// Whether a job that was linked without its done items goes on as before. Then linking them too would change nothing.
import { isProcessLine, type LogRecord } from '../../formats/logRecord';
import { mentionsOf } from '../jobs/calls/compare';
import { OPEN_REACH_MS } from '../jobs/runs/finishRuns';
import { callByTime } from '../rules/callByTime';
import type { JobFacts, Span } from '../span';
import { isWeak, unseenItemOf } from '../uncertainty';
import type { DoneItems } from './doneItems';

const BY_TIME = new Set(callByTime.finds);

/** Equal for spans that were made and placed in the same way. */
export function mannerOf({ role, name, evidence, parent, pairing, lines }: Span): string {
  const key = 'key' in evidence ? evidence.key : undefined;
  const by = key ? `${key.path} ${key.source} ${key.offset}` : '';
  return `${role} ${lines[0]?.name ?? name} ${evidence.kind} ${by} ${parent?.role} ${pairing}`;
}

export const placeOf = (span: Span): string =>
  `${mannerOf(span)} ${span.parent?.id} ${span.lines.length} ${span.children.length} ${span.outcome}`;

/** What the job's items have a say in. */
const learned = ({ hasStart, total, countsRecords, order, traceIds }: JobFacts): string =>
  JSON.stringify([hasStart, total, countsRecords, order, [...traceIds]]);

/** The newest job, if it is the only one under way, and its lines are those of one process. */
export function soleRunningJob(jobs: readonly Span[]): Span | undefined {
  const job = jobs.at(-1);
  const facts = job?.job;
  const isSole =
    job && !job.parent && jobs.every((other) => other === job || (other.job?.ending && other.end.ms < job.start.ms));
  return isSole && facts && !facts.ending && !facts.thrown && !facts.isMixed && !facts.countsRecords ? job : undefined;
}

/** Whether the lines are all of the job's process, and none could be a part of a done item. */
export function keepsClear(lines: readonly LogRecord[], job: Span, done: DoneItems): boolean {
  return lines.every(
    (line) =>
      isProcessLine(line) &&
      line.service === job.service &&
      line.session === job.job?.session &&
      !done.traceIds.has(line.traceId)
  );
}

/** Without the done items the counter has a gap, into which any call with an unknown id fits. This asks as if it had none. */
function unseenItemTest(job: Span, items: readonly Span[], done: DoneItems, lastMs: number): (call: Span) => boolean {
  const positions = items.map(({ position }) => position ?? NaN);
  const count = items.length + done.items.length;
  const [lowest, highest] = [Math.min, Math.max].map((pick) => positions.reduce((a, b) => pick(a, b)));
  const worksAhead = job.job?.order !== 'before' && count < (job.job?.total ?? Infinity);
  return (call) => {
    const key = 'key' in call.evidence ? call.evidence.key : undefined;
    const isWholeId = key?.source === '' && !key.partOfSource && key.offset < 0;
    return (
      isWholeId &&
      !done.ids.has(unseenItemOf(call) ?? '') &&
      (highest - lowest + 1 > count || (worksAhead && (call.open || call.end.ms >= lastMs)))
    );
  };
}

export interface Before {
  readonly job: Span;
  readonly done: DoneItems;
  /** Those that whole passes have found. */
  readonly manners: ReadonlySet<string>;
  /** By span id, for the spans that are too old to move. */
  readonly places: ReadonlyMap<string, string>;
}

export function goesOnAsBefore(job: Span, spans: readonly Span[], newest: LogRecord, before: Before): boolean {
  const { done, manners, places } = before;
  const items = job.children.filter(({ role }) => role === 'item');
  const lastMs = items.reduce((ms, item) => Math.max(ms, item.lines.at(-1)?.ms ?? 0), 0);
  if (!job.job || !before.job.job || job.id !== before.job.id || learned(job.job) !== learned(before.job.job)) {
    return false;
  }
  const mayBeUnseenItem = items.length > 0 ? unseenItemTest(job, items, done, lastMs) : () => false;
  const namesDoneItem = (line: LogRecord): boolean => [...mentionsOf(line)].some((word) => done.ids.has(word));
  const isInPlace = (span: Span): boolean => {
    if (span.role === 'item') {
      return span.parent !== job || !done.ids.has(span.name);
    }
    if (span.evidence.kind === 'key-without-item') {
      return span.parent !== job || mayBeUnseenItem(span);
    }
    const isLoose = !span.job && (span.parent ?? job) === job && span.end.ms >= job.start.ms;
    return !isLoose || !span.lines.some(namesDoneItem);
  };
  let unmoved = 0;
  const isAsBefore = (span: Span): boolean => {
    const was = places.get(span.id);
    unmoved += was === undefined ? 0 : 1;
    // Time places a call by the number of items, and any other guess is taken only from a whole pass.
    const isGuess = was === undefined ? isWeak(span.evidence) : BY_TIME.has(span.evidence.kind);
    const isKnown = was === undefined ? manners.has(mannerOf(span)) : was === placeOf(span);
    return isKnown && !(isGuess && span.end.ms >= job.start.ms) && isInPlace(span);
  };
  return newest.ms - lastMs < OPEN_REACH_MS && spans.every(isAsBefore) && unmoved === places.size;
}
