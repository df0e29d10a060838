import { addTo } from '../../base/collections';
import { isPause, type Work } from '../../base/slices';
import type { LogRecord } from '../../formats/logRecord';
import { peerOf } from '../../formats/payload';
import { isEnding, isFailure, isOfRun, type Story, type Teller } from '../../formats/story';
import { streamOf } from '../../formats/stream';
import type { PlainKind } from '../evidence';
import { RunFinder } from './findRun';
import type { Item, Run } from './run';
import { addToTries, outcomeOfTry } from './tries';
import { placeOf, UnderWay } from './underWay';

/** How long after its end a process is still taken to be winding up. */
const WINDING_UP_MS = 5000;

/** Equal for `a.b` with `c` and `a` with `b.c`: a line that joins the two names does not show where they part. */
const fullName = (job: string, item: string): string => `${job}.${item}`;

/** Puts the lines of one format with their runs and items, in time order. */
class Gatherer {
  readonly finder: RunFinder;
  readonly callLines: LogRecord[] = [];
  private readonly items = new UnderWay<Item>();
  /** What ended last in each place. */
  private readonly ended = new Map<string, { readonly run: Run; readonly item?: Item; readonly ms: number }>();
  /** In each place, the last failure that nothing under way could take. */
  private readonly strayFailures = new Map<string, LogRecord>();

  constructor(
    readonly teller: Teller,
    /** The lines that are in no run. */
    private readonly left: Set<LogRecord>
  ) {
    this.finder = new RunFinder(teller);
  }

  /** Returns whether the line was taken. */
  add(line: LogRecord, story: Story): boolean {
    if (story.callKey && story.of === 'call') {
      this.callLines.push(line);
      return true;
    }
    const place = placeOf(line);
    const namesNothing = story.of === 'item' && !story.run && !story.job && !story.item;
    if (!isOfRun(story) || (namesNothing && this.teller.nestsByTime)) {
      return this.adopt(line, place, story.thread, story);
    }
    const near = this.itemHere(story, place);
    const [run, evidence] = near ? [near.run, near.evidence] : (this.finder.find(line, story, place) ?? []);
    if (!run || !evidence) {
      return this.adopt(line, place, story.thread);
    }
    if (run.first === line) {
      this.takeStrayFailure(run, story, place);
    }
    run.name ||= story.job;
    run.total = Math.max(run.total ?? 0, story.total ?? 0) || undefined;
    const mayBeOfItem = story.of !== 'job' || (this.teller.nestsByTime && !story.means);
    const item =
      near ??
      (story.item && story.of !== 'job'
        ? this.itemNamed(run, story, evidence)
        : mayBeOfItem
          ? this.items.hostOf(line, place)
          : undefined);
    if (item?.run === run) {
      this.addToItem(item, line, story, place);
    } else {
      this.addToRun(run, line, story, place);
    }
    return true;
  }

  /** For a line of no format. One with a trace id has other ties, which only a thread outweighs. */
  addForeign(line: LogRecord): boolean {
    const thread = this.teller.threadOf(line.fields);
    return (line.traceId === '' || thread !== '') && this.adopt(line, `${streamOf(line)}\n${thread}`, thread);
  }

  /** Gives a line to what is under way in its place, or has just ended there. */
  private adopt(line: LogRecord, place: string, thread: string, story?: Story): boolean {
    if (!this.teller.nestsByTime) {
      return false;
    }
    const host = (thread ? this.items.at(place).at(-1) : undefined) ?? this.items.hostOf(line, place);
    const open = host?.run ?? this.finder.hostOf(line, place);
    const last = this.ended.get(place);
    // A thread goes on to other work at once.
    const isWindingUp = last && !thread && !line.traceId && line.ms - last.ms <= WINDING_UP_MS;
    const { run, item } = open
      ? { run: open, item: host }
      : isWindingUp && this.items.at(place).length === 0
        ? last
        : {};
    if (item && story?.of === 'item' && !item.tries.at(-1)?.closedBy) {
      this.addToItem(item, line, story, place);
    } else if (item) {
      addToTries(item.tries, line, undefined);
    } else if (run) {
      this.addToRun(run, line, story, place);
    } else if (isFailure(story?.means)) {
      this.strayFailures.set(place, line);
    }
    return run !== undefined;
  }

  /** What failed just before the first line of a run whose start is cut off was a part of that run. */
  private takeStrayFailure(run: Run, { means, of }: Story, place: string): void {
    const stray = this.strayFailures.get(place);
    this.strayFailures.delete(place);
    if (stray && !run.id && !(means === 'started' && of === 'job')) {
      this.left.delete(stray);
      this.addToRun(run, stray, stray.facts?.story, place);
    }
  }

  /** The item at hand in the line's place, if the line names that but its run could not be found by its id. */
  private itemHere({ run: id, job, item: name, means, of }: Story, place: string): Item | undefined {
    if (!this.teller.hasRunIds || !job || of !== 'item' || means === 'started') {
      return undefined;
    }
    return [this.ended.get(place)?.item, ...this.items.at(place)].findLast(
      (item) => item && fullName(item.run.name, item.name) === fullName(job, name) && (!id || item.run.name !== job)
    );
  }

  private itemNamed(run: Run, { item: name, means, attempt, word }: Story, evidence: PlainKind): Item | undefined {
    const { nestsByTime, repeatsItems, statesFailures, ends } = this.teller;
    const known = run.itemsByName.get(name);
    const last = known?.tries.at(-1);
    const isAgain =
      last && means === 'started' && (last.closedBy || !ends.item) && (!attempt || attempt !== last.attempt);
    // Steps that only their order tells apart may share a name. One that went well is not being tried again.
    const isAnother =
      isAgain &&
      (repeatsItems || (nestsByTime && (statesFailures ? !isFailure(last.verdict) : outcomeOfTry(last) !== 'error')));
    // A line that a rule says to mean nothing is too little to draw an item by.
    if ((known && !isAnother) || (means === 'note' && !word)) {
      return known;
    }
    const item: Item = { name, run, evidence, tries: [], calls: new Map() };
    run.items.push(item);
    run.itemsByName.set(name, item);
    return item;
  }

  private addToItem(item: Item, line: LogRecord, { means, position, of, thread }: Story, place: string): void {
    const { ends } = this.teller;
    item.position ??= position;
    if (of === 'call') {
      addCall(item, line);
      return;
    }
    addToTries(item.tries, line, means);
    const current = item.tries.findLast(({ lines }) => lines.at(-1) === line) ?? item.tries[0];
    if (means === 'started') {
      const before = this.endsByNext(thread) ? this.items.at(place).at(-1) : undefined;
      if (before?.run === item.run && before !== item) {
        this.close(before, line);
      }
      this.items.end(item.place ?? place, item);
      this.items.begin(place, item, !ends.item);
      item.place = place;
    } else if (means === 'paused') {
      current.isStarted = false;
    } else if (isFailure(means) && !ends.item && this.teller.nestsByTime) {
      // Where only the next step ends a step, one that has failed goes on until then.
      current.closedBy = undefined;
    } else if (isEnding(means)) {
      this.items.end(item.place ?? place, item, isFailure(means) ? line.ms : undefined);
      if (item.place === place) {
        this.ended.set(place, { run: item.run, item, ms: line.ms });
      }
    }
  }

  /** Whether an item lasts until the next in its place starts. With no threads, items that log their end may overlap. */
  private endsByNext(thread = ''): boolean {
    const { ends, mayLackItemEnd, nestsByTime } = this.teller;
    return nestsByTime && (!ends.item || (mayLackItemEnd && thread !== ''));
  }

  /** Ends an item that has logged no end: at the line that shows it to be over, or else at its own last. */
  private close(item: Item, by?: LogRecord): void {
    const last = item.tries.at(-1);
    if (last) {
      last.closedBy ??= by ?? last.lines.at(-1);
    }
    this.items.end(item.place ?? '', item);
  }

  private addToRun(run: Run, line: LogRecord, story: Story | undefined, place: string): void {
    const { own } = run;
    const { means, of, thread } = story ?? {};
    own.lines.push(line);
    own.isStarted ||= of === 'job' && means === 'started';
    if (of === 'item' && means === 'failed' && !run.id) {
      // With no step to take the blame, as while the run is being set up.
      own.verdict = means;
    } else if (of === 'job' && isEnding(means)) {
      own.closedBy = line;
      own.verdict = means === 'ended' ? own.verdict : means;
      this.finder.end(run);
      this.ended.set(place, { run, ms: line.ms });
      for (const item of run.items) {
        if (!this.teller.ends.item || (means === 'fine' && this.teller.mayLackItemEnd)) {
          this.close(item, this.endsByNext(thread) && item.place === place ? line : undefined);
        } else {
          this.items.end(item.place ?? place, item);
        }
      }
    }
  }
}

function addCall(item: Item, line: LogRecord): void {
  const key = [line.service, line.name, peerOf(line), line.spanId].join('\n');
  const call = item.calls.get(key) ?? { name: line.name, tries: [] };
  item.calls.set(key, call);
  addToTries(call.tries, line, line.facts?.story?.means);
}

/** A call belongs to the item that its key names: in the run that it names, or else in the last that had begun. */
function placeCalls({ finder, callLines }: Gatherer): LogRecord[] {
  const items = new Map<string, Item[]>();
  (callLines.length > 0 ? finder.runs : []).forEach((run) =>
    run.items.forEach((item) => addTo(items, item.name, item))
  );
  return callLines.filter((line) => {
    const { callKey = '', run: id } = line.facts?.story ?? {};
    const isThen = ({ run }: Item): boolean => run.first.ms <= line.ms && line.ms <= (run.own.closedBy?.ms ?? Infinity);
    const item = items.get(callKey)?.findLast((each) => (id ? each.run.id === id : isThen(each)));
    if (item) {
      addCall(item, line);
    }
    return !item;
  });
}

/** The runs that described formats tell of, and the records that are in none, still in time order. */
export function* gatherRuns(records: readonly LogRecord[]): Work<{ runs: Run[]; others: readonly LogRecord[] }> {
  const gatherers = new Map<Teller, Gatherer>();
  const left = new Set<LogRecord>();
  if (!records.some(({ facts }) => facts?.story?.teller.hasJobs)) {
    return { runs: [], others: records };
  }
  for (let i = 0; i < records.length; i++) {
    const line = records[i];
    const story = line.facts?.story;
    let isTaken = false;
    if (story?.teller.hasJobs) {
      const gatherer = gatherers.get(story.teller) ?? new Gatherer(story.teller, left);
      gatherers.set(story.teller, gatherer);
      isTaken = gatherer.add(line, story);
    } else if (!story && line.kind === 'plain') {
      // What a step prints has no form of its own.
      isTaken = [...gatherers.values()].some((gatherer) => gatherer.addForeign(line));
    }
    if (!isTaken) {
      left.add(line);
    }
    if (isPause(i)) {
      yield;
    }
  }
  gatherers.forEach((gatherer) => placeCalls(gatherer).forEach((line) => left.add(line)));
  return {
    runs: [...gatherers.values()].flatMap(({ finder }) => finder.runs),
    others: records.filter((line) => left.has(line)),
  };
}
