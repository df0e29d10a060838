import { isPause, type Work } from '../../base/slices';
import { mergeSorted } from '../../base/sorting';
import { compareRecords, type LogRecord } from '../../formats/logRecord';
import { isRemarkable } from '../linkingNotices';
import { compareSpans, type Span } from '../span';
import { isUncertain } from '../uncertainty';
import { subtree } from '../walk';

/** Habits and keys are learned from a job's first items, so those are always linked again. */
const FIRST_ITEMS = 100;
/** So are its last, which late lines and parallel workers may still add to. */
export const LAST_ITEMS = 150;

const isUneventful = (span: Span): boolean =>
  span.outcome === 'ok' && span.warnings === 0 && !span.open && !span.job && !isUncertain(span) && !isRemarkable(span);

interface Found {
  /** With those found before, in order of start. */
  readonly items: Span[];
  readonly spans: Span[];
  readonly newest?: LogRecord;
}

/** The items in the middle of a running job that went well, and whose lines need not be linked again. */
export class DoneItems {
  /** In order of start. */
  items: Span[] = [];
  /** The same, with all that is in them. */
  readonly spans: Span[] = [];
  newest?: LogRecord;
  /** What a new line must not have. They may hold more than the items do, which costs a whole pass and no more. */
  readonly ids = new Set<string>();
  readonly traceIds = new Set<string>();

  /** Finds the done ones among the job's other items, which are in order of start. They are taken in by `add`. */
  *find(job: Span, others: readonly Span[]): Work<Found> {
    const untilMs = others.at(-LAST_ITEMS)?.start.ms ?? -Infinity;
    const [items, spans]: Span[][] = [[], []];
    let { newest } = this;
    for (let i = FIRST_ITEMS; i < others.length - LAST_ITEMS; i++) {
      const own = subtree(others[i]);
      // Calls on the job's own trace are told apart by their neighbours.
      const isApart = (span: Span): boolean => span.role === 'item' || !job.job?.traceIds.has(span.traceId);
      // A call that is out of its item's turn is known as such by the items next to that.
      const isNeeded = [i - 1, i + 1].some((at) => others[at].children.some(isUncertain));
      if (!isNeeded && others[i].end.ms < untilMs && own.every(isUneventful) && own.every(isApart)) {
        items.push(others[i]);
        this.ids.add(others[i].name);
        for (const span of own) {
          spans.push(span);
          for (const line of span.lines) {
            this.traceIds.add(line.traceId);
            newest = newest && compareRecords(line, newest) < 0 ? newest : line;
          }
        }
      }
      if (isPause(i)) {
        yield;
      }
    }
    ['', ...(job.job?.traceIds ?? [])].forEach((id) => this.traceIds.delete(id));
    return { items: yield* mergeSorted(this.items, items, compareSpans), spans, newest };
  }

  add({ items, spans, newest }: Found): void {
    this.items = items;
    spans.forEach((span) => this.spans.push(span));
    this.newest = newest;
  }
}
