import { addTo, joinAll } from '../base/collections';
import { forEachInSlices, isPause, type Work } from '../base/slices';
import { commonPrefix } from '../base/sorting';
import { lowerHalf } from '../formats/ids';
import { isProcessLine, type LogRecord } from '../formats/logRecord';
import { link, type Linked, type LinkOthers } from './link';
import { mayBeFor, valuesOf } from './rules/workers';
import type { Span } from './span';

/** Lines that can affect each other's place: those of one process or one trace, a job's workers, and so on. */
class Island {
  mergedInto?: Island;
  last?: { readonly records: readonly LogRecord[]; readonly linked: Linked };

  constructor(readonly chart: ReadonlyMap<string, Island>) {}
}

function current(island: Island): Island {
  let found = island;
  while (found.mergedInto) {
    found = found.mergedInto;
  }
  island.mergedInto &&= found;
  return found;
}

/**
 * The key of the line's process. Other formats have none. Their lines that are about runs, that others may join
 * by time, or that have no trace id are kept together.
 */
function processOf(record: LogRecord, joinsByThread: boolean): string | undefined {
  if (isProcessLine(record)) {
    return `\n${record.service}\n${record.session}`;
  }
  const conventions = record.event?.conventions;
  return record.traceId === '' || conventions?.hasRuns || (conventions ? conventions.nestsByTime : joinsByThread)
    ? '\n'
    : undefined;
}

const isOfThreadedJob = ({ event }: LogRecord): boolean =>
  Boolean(event?.conventions.hasRuns && event.conventions.threadOf);

function* byIsland(records: readonly LogRecord[]): Work<Map<Island, LogRecord[]>> {
  const groups = new Map<Island, LogRecord[]>();
  let group: LogRecord[] = [];
  yield* forEachInSlices(records, (record, i) => {
    if (record.island !== records[i - 1]?.island) {
      const island = current(record.island as Island);
      group = groups.get(island) ?? [];
      groups.set(island, group);
    }
    group.push(record);
  });
  return groups;
}

const isProcessItem = ({ role, lines }: Span): boolean =>
  role === 'item' && lines.length > 0 && isProcessLine(lines[0]);

/** Merges each island that has a free call with those whose items it names. Returns whether there were any. */
function* joinWorkers(parts: ReadonlyMap<Island, Linked>): Work<boolean> {
  const callers = [...parts].filter(([, { free }]) => free.length > 0);
  const itemsById = new Map<string, Array<[Span, Island]>>();
  for (const [island, { jobs }] of callers.length > 0 ? parts : []) {
    if (callers.length > 1 || callers[0][0] !== island) {
      jobs.forEach((job) =>
        job.children.forEach((item) => isProcessItem(item) && addTo(itemsById, item.name, [item, island]))
      );
      yield;
    }
  }
  let hasMerged = false;
  for (const [island, { free }] of itemsById.size > 0 ? callers : []) {
    for (const [i, call] of free.entries()) {
      for (const value of valuesOf(call).values()) {
        for (const [item, other] of itemsById.get(value) ?? []) {
          if (current(other) !== current(island) && mayBeFor(call, item)) {
            current(other).mergedInto = current(island);
            hasMerged = true;
          }
        }
      }
      if (isPause(i)) {
        yield;
      }
    }
  }
  return hasMerged;
}

/** Links only the islands whose lines have changed. A refresh touches the running jobs, and leaves the rest. */
export class Islands {
  private chart = new Map<string, Island>();
  /** A job has been seen that takes any line of its threads, whatever its trace id. */
  private joinsByThread = false;
  /** The last division. */
  private last = { records: [] as readonly LogRecord[], groups: new Map<Island, readonly LogRecord[]>() };

  constructor(private readonly linkOthers: LinkOthers) {}

  *link(records: readonly LogRecord[]): Work<Linked> {
    let parts = yield* this.linkChanged(records);
    if (yield* joinWorkers(parts)) {
      parts = yield* this.linkChanged(records);
    }
    const all = (key: keyof Linked): Linked['spans'] => joinAll([...parts.values()].map((part) => part[key]));
    return {
      roots: all('roots'),
      spans: all('spans'),
      jobs: all('jobs'),
      tasks: all('tasks'),
      failed: all('failed'),
      remarkable: all('remarkable'),
      free: all('free'),
    };
  }

  private *linkChanged(records: readonly LogRecord[]): Work<Map<Island, Linked>> {
    const parts = new Map<Island, Linked>();
    for (const [island, own] of yield* this.divide(records)) {
      if (island.last?.records.length !== own.length || commonPrefix(island.last.records, own) < own.length) {
        island.last = { records: own, linked: yield* link(own, this.linkOthers) };
      }
      parts.set(island, island.last.linked);
    }
    return parts;
  }

  private *divide(records: readonly LogRecord[]): Work<Map<Island, readonly LogRecord[]>> {
    const { last } = this;
    let same = commonPrefix(last.records, records);
    const beginsThreads = !this.joinsByThread && records.slice(same).some(isOfThreadedJob);
    // Islands only ever merge, and keep the keys of lines that have gone. Now and then we start afresh.
    if (beginsThreads || this.chart.size > 2 * records.length + 1000) {
      this.joinsByThread ||= beginsThreads;
      this.chart = new Map();
      last.records = [];
      same = 0;
    }
    const isCharted = (record: LogRecord): boolean => (record.island as Island | undefined)?.chart === this.chart;
    yield* forEachInSlices(
      records.slice(same),
      (record, i) => isCharted(record) || this.place(record, records[same + i - 1])
    );
    // What comes before `from` is divided as it was, unless islands have merged since.
    const from = [...last.groups.keys()].some((island) => island.mergedInto) ? 0 : same;
    const groups = new Map(from > 0 ? last.groups : []);
    for (const [island, gone] of from > 0 ? yield* byIsland(last.records.slice(from)) : []) {
      groups.set(island, groups.get(island)?.slice(0, -gone.length) ?? []);
    }
    for (const [island, come] of yield* byIsland(records.slice(from))) {
      groups.set(island, groups.get(island)?.concat(come) ?? come);
    }
    groups.forEach((own, island) => own.length === 0 && groups.delete(island));
    // What was linked for an island that has left the range must not stay in memory.
    last.groups.forEach((_, island) => groups.has(island) || (island.last = undefined));
    this.last = { records, groups };
    return groups;
  }

  private place(record: LogRecord, previous: LogRecord | undefined): void {
    const isLikePrevious =
      previous &&
      isProcessLine(record) &&
      isProcessLine(previous) &&
      record.session === previous.session &&
      record.service === previous.service;
    const process = isLikePrevious ? undefined : processOf(record, this.joinsByThread);
    const ofProcess = isLikePrevious ? (previous.island as Island) : process && this.chart.get(process);
    const trace = lowerHalf(record.traceId);
    const ofTrace = this.chart.get(trace);
    const island = current(ofProcess || ofTrace || new Island(this.chart));
    if (ofTrace && current(ofTrace) !== island) {
      current(ofTrace).mergedInto = island;
    } else if (!ofTrace && trace !== '') {
      this.chart.set(trace, island);
    }
    if (process) {
      this.chart.set(process, island);
    }
    record.island = island;
  }
}
