import { forEachInSlices, type Work } from '../../base/slices';
import { commonPrefix, interleave, sortInSlices } from '../../base/sorting';
import { compareRecords, type LogRecord } from '../../formats/logRecord';
import { link, type Linked, type Means } from '../link';
import { compareSpans, type Span } from '../span';
import { pathTo } from '../walk';
import { goesOnAsBefore, keepsClear, mannerOf, placeOf, soleRunningJob } from './asBefore';
import { DoneItems, LAST_ITEMS } from './doneItems';

/** Fewer lines are linked whole in a few milliseconds. */
const MIN_LINES = 2000;
/** Keys and habits are learned from samples, which move as a job grows. So at this much growth they are learned anew. */
const WHOLE_PASS_AT = 1.5;

const isItem = ({ role }: Span): boolean => role === 'item';

interface State {
  readonly records: readonly LogRecord[];
  readonly linked: Linked;
  /** How many records the last whole pass had. */
  readonly wholeCount: number;
  readonly done: DoneItems;
  /** The spans that are not in done items. */
  others: readonly Span[];
}

/**
 * Links the lines of one island again and again. While a job is running, it leaves out the items that are done, links
 * the rest by the usual rules, and puts the two together. Whatever is not as before takes a whole pass.
 */
export class TailLinker {
  private state?: State;
  /** Kept across whole passes, since a call that is under way may show in one and not in the next. */
  private manners?: Set<string>;

  constructor(private readonly means: Means) {}

  *link(records: readonly LogRecord[]): Work<Linked> {
    const { state } = this;
    const same = state ? commonPrefix(state.records, records) : 0;
    if (state && same === records.length && same === state.records.length) {
      return state.linked;
    }
    const mayExtend = state && same >= MIN_LINES && records.length < WHOLE_PASS_AT * state.wholeCount;
    const extended = mayExtend ? yield* this.extend(state, records, same) : undefined;
    if (extended) {
      return extended;
    }
    const linked = yield* link(records, this.means);
    this.state = { records, linked, wholeCount: records.length, done: new DoneItems(), others: linked.spans };
    return linked;
  }

  /** Moves what has been done since from `others` to `done`, and returns the job's items that were in `others`. */
  private *setAside(state: State, job: Span): Work<Span[]> {
    const { done, others } = state;
    const items = yield* sortInSlices(
      others.filter((span) => span.parent === job && isItem(span)),
      compareSpans
    );
    const found = yield* done.find(job, items);
    const leaving = new Set<Span>();
    yield* forEachInSlices(found.spans, (span) => leaving.add(span));
    // No pause from here on, since work that is dropped must leave the state sound.
    done.add(found);
    state.others = others.filter((span) => !leaving.has(span));
    return items;
  }

  private *extend(state: State, records: readonly LogRecord[], same: number): Work<Linked | undefined> {
    const { done } = state;
    const was = soleRunningJob(state.linked.jobs);
    const [gone, come] = [state.records.slice(same), records.slice(same)];
    if (!was || !keepsClear(gone.concat(come), was, done)) {
      return undefined;
    }
    const manners = (this.manners ??= new Set());
    if (state.others === state.linked.spans) {
      yield* forEachInSlices(state.others, (span) => manners.add(mannerOf(span)));
    }
    const items = yield* this.setAside(state, was);
    const { newest } = done;
    if (!newest || [gone[0], come[0]].some((line) => line && compareRecords(line, newest) <= 0)) {
      return undefined;
    }
    const old = yield* sortInSlices(
      state.others.flatMap((span) => span.lines),
      compareRecords
    );
    const lines = old.slice(0, old.length - gone.length).concat(come);
    if (2 * lines.length > records.length || !keepsClear(lines, was, done)) {
      return undefined;
    }
    const fixedMs = Math.min(items.at(-LAST_ITEMS / 2)?.start.ms ?? 0, gone[0]?.ms ?? Infinity);
    const isFixed = (span: Span): boolean => !span.job && (pathTo(span).find(isItem)?.start ?? span.end).ms < fixedMs;
    const places = new Map(state.others.filter(isFixed).map((span) => [span.id, placeOf(span)]));
    const part = yield* link(lines, this.means);
    const job = soleRunningJob(part.jobs);
    if (!job || !goesOnAsBefore(job, part.spans, lines[lines.length - 1], { job: was, done, manners, places })) {
      return undefined;
    }
    // The forest before this one shares these items. Until it leaves the screen, their parent is its job only by id.
    done.items.forEach((item) => (item.parent = job));
    job.children = interleave(done.items, job.children, compareSpans);
    const linked = { ...part, spans: part.spans.concat(done.spans) };
    this.state = { ...state, records, linked, others: part.spans };
    return linked;
  }
}
