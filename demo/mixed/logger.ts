import { forEachLeaf, toText } from '../../src/base/json/json';
import { type LogEntry, plainEntry } from '../entry';
import { seedOf } from '../random';
import { type Process, SovdevEntry, type SovdevEvent, streamOf } from '../sovdev';
import type { Dice, Habits } from './habits';
import { mappedEntry } from './mapped';

/** Where a line belongs. Each is a key that is unique in the workload. */
export interface Belonging {
  readonly job?: string;
  readonly item?: string;
  /** One try of a call, and what all its tries have in common. */
  readonly call?: string;
  readonly tries?: string;
  /** The line says that something failed. */
  readonly isError?: boolean;
}

export interface TrueJob {
  readonly key: string;
  readonly parent?: Belonging;
  state: 'completed' | 'failed' | 'open';
  readonly failedItems: Set<string>;
}

/** The span that is open, or the trace id that is being passed. */
export interface Ids {
  readonly trace: number;
  readonly span?: number;
}

export type Entry = Omit<SovdevEvent, 'trace' | 'span'> & { readonly ids?: Ids; readonly service?: string };

/** As Loki stores the maps that the Python logger sends. */
function spreadPayloads(entry: LogEntry): LogEntry {
  const { input_json: input, response_json: response, ...rest } = entry.metadata;
  const metadata: Record<string, string> = rest;
  for (const [name, json] of Object.entries({ input_json: input, response_json: response })) {
    forEachLeaf(JSON.parse(json ?? 'null'), (path, leaf) => {
      if (path !== '') {
        metadata[`${name}_${path.replaceAll('.', '_')}`] = toText(leaf);
      }
    });
  }
  return { ...entry, metadata };
}

/** Writes a workload's lines as sovdev-logger would, and keeps a record of where each belongs. */
export class Logger {
  readonly entries: LogEntry[] = [];
  /** The same lines, for `MAPPED_FORM`. */
  readonly mapped: LogEntry[] = [];
  /** By event id. Lost lines are not in it. */
  readonly lines = new Map<string, Belonging>();
  readonly jobs: TrueJob[] = [];
  /** The process of the service that is logging, from 0. */
  process = 0;
  private serial = 0;

  constructor(
    readonly habits: Habits,
    readonly dice: Dice,
    private readonly seed: number,
    private readonly service: string
  ) {}

  /** A number that nothing else in the workload has. */
  next(): number {
    return ++this.serial;
  }

  openSpan(): Ids {
    const id = this.next();
    return { trace: id, span: id };
  }

  log(
    { ids, service = this.process ? `${this.service}-child${this.process}` : this.service, ...event }: Entry,
    belonging: Belonging
  ): void {
    const { dialect, lostShare } = this.habits;
    // Once its error is lost, nothing tells a late answer from a timely one.
    if (this.dice.chance(lostShare) && !(belonging.isError && this.habits.answersLate)) {
      return;
    }
    const process: Process = {
      dialect: dialect === 'python' ? 'current' : dialect,
      stream: streamOf(service),
      seed: seedOf(this.seed, service),
      traceSeed: this.seed,
    };
    const entry = plainEntry(new SovdevEntry({ ...event, ...(ids ?? { trace: this.next() }) }, process, this.next()));
    this.entries.push(dialect === 'python' ? spreadPayloads(entry) : entry);
    this.mapped.push(mappedEntry(event, belonging, this.habits, entry));
    this.lines.set(entry.metadata.event_id ?? entry.metadata.eventId, belonging);
  }
}
