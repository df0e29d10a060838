import { isSovdev, type LogRecord } from '../records/logRecord';
import { isPause, type Work } from '../records/slices';
import { link, type Linked } from './link';

/** Lines that can affect each other's place: those of one process or one trace, and all that these lead to. */
class Island {
  mergedInto?: Island;
  /** The records that it had when it was last linked, and the result. */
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

/** The key of the line's process. Other formats have none, and their lines with no trace id are kept together. */
function processOf(record: LogRecord): string | undefined {
  return isSovdev(record) ? `\n${record.service}\n${record.session}` : record.traceId === '' ? '\n' : undefined;
}

function joinAll<T>(lists: ReadonlyArray<readonly T[]>): T[] {
  let all: T[] = [];
  for (let from = 0; from < lists.length; from += 10_000) {
    all = all.concat(...lists.slice(from, from + 10_000));
  }
  return all;
}

/** Links only the islands whose lines have changed. A refresh touches the running jobs, and leaves the rest. */
export class Islands {
  private chart = new Map<string, Island>();
  private inUse: Island[] = [];

  *link(records: readonly LogRecord[]): Work<Linked> {
    // Islands only ever merge, and keep the keys of lines that have gone. Now and then we start afresh.
    if (this.chart.size > 2 * records.length + 1000) {
      this.chart = new Map();
    }
    const parts: Linked[] = [];
    for (const [island, own] of yield* this.divide(records)) {
      const { last } = island;
      if (last?.records.length !== own.length || own.some((record, i) => record !== last.records[i])) {
        island.last = { records: own, linked: yield* link(own) };
      }
      parts.push((island.last as NonNullable<Island['last']>).linked);
    }
    const all = (key: keyof Linked): Linked['spans'] => joinAll(parts.map((part) => part[key]));
    return { roots: all('roots'), spans: all('spans'), remarkable: all('remarkable') };
  }

  private *divide(records: readonly LogRecord[]): Work<Map<Island, LogRecord[]>> {
    for (let i = 0; i < records.length; i++) {
      if ((records[i].island as Island | undefined)?.chart !== this.chart) {
        this.place(records[i], records[i - 1]);
      }
      if (isPause(i)) {
        yield;
      }
    }
    const groups = new Map<Island, LogRecord[]>();
    let group: LogRecord[] = [];
    for (let i = 0; i < records.length; i++) {
      if (records[i].island !== records[i - 1]?.island) {
        const island = current(records[i].island as Island);
        group = groups.get(island) ?? [];
        groups.set(island, group);
      }
      group.push(records[i]);
      if (isPause(i)) {
        yield;
      }
    }
    // What was linked for an island that has left the range must not stay in memory.
    this.inUse.forEach((island) => groups.has(island) || (island.last = undefined));
    this.inUse = [...groups.keys()];
    return groups;
  }

  private place(record: LogRecord, previous: LogRecord | undefined): void {
    const isLikePrevious =
      previous &&
      isSovdev(record) &&
      isSovdev(previous) &&
      record.session === previous.session &&
      record.service === previous.service;
    const process = isLikePrevious ? undefined : processOf(record);
    const ofProcess = isLikePrevious ? (previous.island as Island) : process && this.chart.get(process);
    const ofTrace = this.chart.get(record.traceId);
    const island = current(ofProcess || ofTrace || new Island(this.chart));
    if (ofTrace && current(ofTrace) !== island) {
      current(ofTrace).mergedInto = island;
    } else if (!ofTrace && record.traceId !== '') {
      this.chart.set(record.traceId, island);
    }
    if (process) {
      this.chart.set(process, island);
    }
    record.island = island;
  }
}
