import type { Notice } from '../../base/text/notice';
import type { Work } from '../../base/work/slices';
import { labelledReader } from '../../formats/read/labelledLines';
import type { LineReader, LogRecord } from '../../formats/record/logRecord';
import type { RawLine } from '../../input/rawLine';
import type { Wait } from '../client/client';
import { errorMessage, TooLongError } from '../client/errors';
import type { Loaded, Searched } from '../coverage/loaded';
import type { Window } from '../coverage/windows';
import type { LineFetch, RunToKeep } from './fetches';
import { loadedOf } from './loadedOf';
import { loadNotices, type Phase } from './loadNotices';
import { findBeginning, findEarlierRuns, findText } from './lookups';
import { QueryLoad, type Step } from './queryLoad';
import type { Limits, Reply } from './reply';

export interface LoadStatus {
  readonly phase: Phase;
  readonly lineCount: number;
  /** How many lines there will be, where Loki has told. */
  readonly expected?: number;
  readonly notices: readonly Notice[];
}

export interface LoaderListener {
  onLines(loaded: Loaded): void;
  onStatus(status: LoadStatus): void;
}

/** Names the runs of a query that began before a range and reach into it. */
type RunFinder = (query: string, range: Window) => RunToKeep[];

/** Lines are passed on when loading is over, so that a refresh shows no hole. A long load also shows its steps. */
const SHOW_EVERY_MS = 1000;
/** The lines around so many of a search's hits are loaded with them. Those around the others load when one is selected. */
const HITS_IN_CONTEXT = 5;

/** Completes Grafana's replies, one request at a time, and keeps them complete across refreshes. */
export class Loader {
  private loads = new Map<string, QueryLoad>();
  private running?: AbortController;
  private done: Promise<void> = Promise.resolve();
  private phase: Phase = 'idle';
  private isRetired = false;
  private error?: string;
  private lookups: Step[] = [];
  private findings: Notice[] = [];
  private searched?: Searched;
  private limits: Limits = { budget: Infinity, lateMs: 0, read: labelledReader({}) };
  private askedAtMs = 0;
  private findRunsToKeep: RunFinder = () => [];

  constructor(
    private readonly listener: LoaderListener,
    private readonly wait?: Wait
  ) {}

  keepRunsBy(finder: RunFinder): void {
    this.findRunsToKeep = finder;
  }

  /** Another question is on its way. What is loaded stays until it is answered, since it may be cancelled. */
  retire(): void {
    this.isRetired = true;
    if (this.running) {
      this.cancel();
    }
  }

  /** The slow part of the next `update`, for callers that can do it in slices. */
  *prepare(): Work<void> {
    for (const load of this.isRetired ? [] : this.loads.values()) {
      yield* load.range.pager.prepare();
    }
  }

  /** Takes the replies of a first load or a refresh. The promise is kept when there is no more to fetch for now. */
  update(replies: readonly Reply[], nowMs: number, limits: Limits): Promise<void> {
    const before = this.isRetired ? undefined : this.loads;
    const wasCancelled = this.phase === 'cancelled' && !this.isRetired;
    [this.limits, this.askedAtMs, this.isRetired, this.loads] = [limits, nowMs, false, new Map()];
    for (const reply of replies) {
      const { name } = reply.origin;
      const known = before?.get(name);
      const load = known?.isContinuedBy(reply) ? known : new QueryLoad(reply, this.wait);
      load.take(reply, nowMs, limits, load === known ? this.findRunsToKeep(name, reply.window) : []);
      this.loads.set(name, load);
    }
    if (!before || [...this.loads].some(([name, load]) => before.get(name) !== load)) {
      this.stop(wasCancelled ? 'cancelled' : 'idle');
      [this.lookups, this.findings, this.searched] = [[], [], undefined];
      this.show();
    } else if (wasCancelled) {
      this.show();
    } else if ([...this.loads.values()].some((load) => load.isRefreshing)) {
      return this.done;
    }
    return wasCancelled ? Promise.resolve() : this.resume();
  }

  /** Stops fetching until `resume`, refreshes or not. */
  cancel(): void {
    this.stop('cancelled');
    this.show();
  }

  /** Fetches again what is loaded, for lines that came later than allowed for. */
  reload(): Promise<void> {
    this.loads.forEach((load) => load.reload());
    return this.resume();
  }

  /** The query that `line` came from. It is the same object across refreshes, until the query changes. */
  loadOf(line: LogRecord): QueryLoad | undefined {
    return this.loads.get(line.raw.origin.name);
  }

  /** True the first time for a key, as long as the query that `line` came from stays the same. */
  isFirst(line: LogRecord, key: string): boolean {
    return this.loadOf(line)?.isFirst(key) ?? false;
  }

  /** Loads more of the query that `line` came from. The last fetch comes first. */
  fetchLines(line: LogRecord, fetches: readonly LineFetch[]): Promise<void> {
    fetches.forEach((lineFetch) => this.loadOf(line)?.addFetch(lineFetch));
    return this.resume();
  }

  /** Looks before the range for a job's start, and loads its statuses and errors. `more` says what else to load. */
  loadBeginning(
    line: LogRecord,
    findStart: (statusLines: readonly RawLine[]) => RawLine | undefined,
    more?: (start: RawLine) => LineFetch
  ): Promise<void> {
    const load = this.loadOf(line);
    return this.lookUp(async (signal) => {
      const start = load && (await findBeginning(load, line, findStart, this.limits.budget, signal));
      const text = `No start of the job in ${line.name} was found in the 24 hours before its first line here.`;
      if (more) {
        this.findings = start ? [] : [{ severity: 'warning', code: 'no-beginning', text }];
      }
      if (start && more) {
        load.addFetch(more(start));
      }
    });
  }

  /** Once for each query that is outlined: loads the last `most` lines of the jobs that the outline cannot list. */
  async loadEarlierRuns(read: LineReader, most: number): Promise<void> {
    const loads = [...this.loads.values()].filter(
      (load) => load.outline.state !== 'none' && load.isFirst('earlier jobs')
    );
    await Promise.all(loads.map((load) => this.lookUp((signal) => findEarlierRuns(load, read, most, signal))));
  }

  /** Searches the lines that are not loaded. `around` says what to load so that a hit shows in its place. */
  search(text: string, around: (hit: RawLine) => LineFetch[]): Promise<void> {
    return this.lookUp(async (signal) => {
      const searched = { text, hits: 0, isCut: false };
      for (const load of this.loads.values()) {
        const { lines, isCut } = await findText(load, text, signal);
        lines
          .slice(0, HITS_IN_CONTEXT)
          .reverse()
          .flatMap(around)
          .forEach((lineFetch) => load.addFetch(lineFetch));
        searched.hits += lines.length;
        searched.isCut ||= isCut;
      }
      this.searched = searched;
    });
  }

  /** Goes on after a cancel or a failed page. */
  resume(): Promise<void> {
    if (!this.running) {
      if (this.phase === 'failed') {
        this.loads.forEach((load) => load.client?.recover());
      }
      this.running = new AbortController();
      this.done = this.fetchAll(this.running.signal);
    }
    return this.done;
  }

  /** A lookup that fails or is cancelled stays first in line, unless it can never be sent. */
  private lookUp(lookup: Step): Promise<void> {
    const drop = (): void => void (this.lookups = this.lookups.filter((other) => other !== step));
    const step: Step = (signal) =>
      lookup(signal).then(drop, (error: unknown) => {
        if (error instanceof TooLongError) {
          drop();
        }
        throw error;
      });
    this.lookups.push(step);
    return this.resume();
  }

  private nextStep(): Step | undefined {
    return this.lookups[0] ?? [...this.loads.values()].map((load) => load.nextStep(this.limits)).find(Boolean);
  }

  private async fetchAll(signal: AbortSignal): Promise<void> {
    let shownAt = performance.now();
    let error: string | undefined;
    try {
      for (let step = this.nextStep(); step; step = this.nextStep()) {
        this.phase = 'loading';
        this.error = undefined;
        this.report();
        await step(signal);
        signal.throwIfAborted();
        if (performance.now() - shownAt > SHOW_EVERY_MS) {
          this.show();
          shownAt = performance.now();
        }
      }
    } catch (thrown) {
      error = errorMessage(thrown);
    }
    if (!signal.aborted) {
      this.stop(error === undefined ? 'idle' : 'failed');
      this.error = error;
      this.show();
    }
  }

  private stop(phase: Phase): void {
    this.running?.abort();
    this.running = undefined;
    this.phase = phase;
    this.error = undefined;
  }

  private show(): void {
    this.listener.onLines(loadedOf([...this.loads.values()], this.askedAtMs, this.searched));
    this.report();
  }

  private report(): void {
    const loads = [...this.loads.values()];
    const isKnown =
      loads.every((load) => !load.isOverBudget) &&
      loads.some((load) => load.range.missing.length > 0 && load.range.expected);
    const { error } = this;
    const failure: Notice[] = error
      ? [{ severity: 'error', code: 'page-failed', text: `More lines could not be loaded: ${error}` }]
      : [];
    this.listener.onStatus({
      phase: this.phase,
      lineCount: loads.reduce((sum, load) => sum + load.size, 0),
      expected: isKnown
        ? loads.reduce((sum, load) => sum + Math.max(load.size, load.range.expected ?? 0), 0)
        : undefined,
      notices: [
        ...failure,
        ...loads.flatMap((load) => loadNotices(load, this.phase, this.limits.budget)),
        ...this.findings,
      ],
    });
  }
}
