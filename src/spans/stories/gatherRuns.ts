import { addTo } from '../../base/collections';
import { isPause, type Work } from '../../base/slices';
import type { LogRecord } from '../../formats/logRecord';
import { peerOf } from '../../formats/payload';
import { isEnding, isFailure, isOfRun, type Story, type Teller } from '../../formats/story';
import type { PlainKind } from '../evidence';
import { RunFinder } from './findRun';
import type { Item, Run } from './run';
import { addToTries, outcomeOfTry } from './tries';
import { placeOf, UnderWay } from './underWay';

/** Puts the lines of one format with their runs and items, in time order. */
class Gatherer {
  readonly finder: RunFinder;
  readonly callLines: LogRecord[] = [];
  private readonly items = new UnderWay<Item>();

  constructor(readonly teller: Teller) {
    this.finder = new RunFinder(teller);
  }

  /** Returns whether the line was taken. */
  add(line: LogRecord, story: Story | undefined): boolean {
    if (story?.callKey && story.of === 'call') {
      this.callLines.push(line);
      return true;
    }
    const place = placeOf(line);
    if (!story || !isOfRun(story)) {
      return this.teller.nestsByTime && this.adopt(line, place);
    }
    const [run, evidence] = this.finder.find(line, story, place);
    run.name ||= story.job;
    run.total = Math.max(run.total ?? 0, story.total ?? 0) || undefined;
    const mayBeOfItem = story.of !== 'job' || (this.teller.nestsByTime && !story.means);
    const item =
      story.item && story.of !== 'job'
        ? this.itemNamed(run, story, evidence)
        : mayBeOfItem
          ? this.items.hostOf(line, place)
          : undefined;
    if (item?.run === run) {
      this.addToItem(item, line, story, place);
    } else {
      this.addToRun(run, line, story, place);
    }
    return true;
  }

  private adopt(line: LogRecord, place: string): boolean {
    const item = this.items.hostOf(line, place);
    const run = item ? undefined : this.finder.hostOf(line, place);
    if (item) {
      addToTries(item.tries, line, undefined);
    }
    run?.own.lines.push(line);
    return Boolean(item ?? run);
  }

  private itemNamed(run: Run, { item: name, means }: Story, evidence: PlainKind): Item {
    const known = run.itemsByName.get(name);
    const last = known?.tries.at(-1);
    // Steps that only their order tells apart may share a name. One that went well is not being tried again.
    const isAnother =
      last &&
      means === 'started' &&
      this.teller.nestsByTime &&
      (last.closedBy || !this.teller.ends.item) &&
      outcomeOfTry(last) !== 'error';
    if (known && !isAnother) {
      return known;
    }
    const item: Item = { name, run, evidence, tries: [], calls: new Map() };
    run.items.push(item);
    run.itemsByName.set(name, item);
    return item;
  }

  private addToItem(item: Item, line: LogRecord, { means, position, of }: Story, place: string): void {
    item.position ??= position;
    if (of === 'call') {
      addCall(item, line);
      return;
    }
    addToTries(item.tries, line, means);
    if (means === 'started') {
      this.items.begin(place, item, !this.teller.ends.item);
    } else if (isEnding(means)) {
      this.items.end(place, item, isFailure(means) ? line.ms : undefined);
    }
  }

  private addToRun(run: Run, line: LogRecord, { means, of }: Story, place: string): void {
    const { own } = run;
    own.lines.push(line);
    own.isStarted ||= of === 'job' && means === 'started';
    if (of === 'job' && isEnding(means)) {
      own.closedBy = line;
      own.verdict = means === 'ended' ? own.verdict : means;
      this.finder.end(run);
      this.items.at(place).forEach((item) => item.run === run && this.items.end(place, item));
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
      const gatherer = gatherers.get(story.teller) ?? new Gatherer(story.teller);
      gatherers.set(story.teller, gatherer);
      isTaken = gatherer.add(line, story);
    } else if (!story && line.traceId === '' && line.kind === 'plain') {
      // What a step prints has no form of its own.
      isTaken = [...gatherers.values()].some((gatherer) => gatherer.add(line, undefined));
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
