import type { LogRecord } from '../records/logRecord';
import type { Notice } from '../records/notice';
import type { RawLine } from '../records/rawLine';
import type { Work } from '../records/slices';
import { errorMessage } from './errors';
import { loadNotices, type Phase } from './loadNotices';
import { scopeStages, statusStages } from './logql';
import { type Limits, QueryLoad, type Reply, type Step } from './queryLoad';
import type { Window } from './windows';

/** The lines at one moment, and what is known of their completeness. */
export interface Loaded {
  readonly lines: readonly RawLine[];
  /** Whether all lines of the process that wrote `line` are here, for a time. */
  readonly isLoaded: (line: LogRecord, window: Window) => boolean;
  /** Whether more can be fetched for the query that `line` came from. */
  readonly canFetch: (line: LogRecord) => boolean;
  /** Whether that query is over the budget, so that jobs are loaded only when asked for. */
  readonly isOutlined: (line: LogRecord) => boolean;
  /** Some of the lines were fetched by us, and a refresh does not fetch them all again. */
  readonly isPaged: boolean;
  /** The time range that the lines were loaded for. */
  readonly window?: Window;
}

export interface LoadStatus {
  readonly phase: Phase;
  readonly held: number;
  /** How many lines there will be, where Loki has told. */
  readonly expected?: number;
  readonly notices: readonly Notice[];
}

export interface LoaderListener {
  onLines(loaded: Loaded): void;
  onStatus(status: LoadStatus): void;
}

/** Lines are passed on when loading is over, so that a refresh shows no hole. A long load also shows its steps. */
const SHOW_EVERY_MS = 1000;
/** Loki's time for a line can be a little later than the line's own. */
const MARGIN_MS = 1000;
const LOOK_BACK_MS = 24 * 3_600_000;

/** Completes Grafana's replies, one request at a time, and keeps them complete across refreshes. */
export class Loader {
  private loads = new Map<string, QueryLoad>();
  private running?: AbortController;
  private done: Promise<void> = Promise.resolve();
  private phase: Phase = 'idle';
  private error?: string;
  private searches: Step[] = [];
  private findings: Notice[] = [];
  private limits: Limits = { budget: Infinity, lateMs: 0 };

  constructor(private readonly listener: LoaderListener) {}

  /** Forgets everything, as for another query or time range. */
  reset(): void {
    this.stop('idle');
    this.loads = new Map();
    this.searches = [];
    this.findings = [];
  }

  /** The slow part of the next `update`, for callers that can do it in slices. */
  *prepare(): Work<void> {
    for (const load of this.loads.values()) {
      yield* load.prepare();
    }
  }

  /** Takes the replies of a first load or a refresh. The promise is kept when there is no more to fetch for now. */
  update(replies: readonly Reply[], nowMs: number, limits: Limits): Promise<void> {
    const before = this.loads;
    this.limits = limits;
    this.loads = new Map();
    for (const reply of replies) {
      const known = before.get(reply.origin.name);
      const [was, is] = [known?.reply.origin.expr, reply.origin.expr];
      const load = known && (!was || !is || was === is) ? known : new QueryLoad(reply);
      load.take(reply, nowMs, limits);
      this.loads.set(reply.origin.name, load);
    }
    if ([...this.loads].some(([name, load]) => before.get(name) !== load)) {
      this.stop(this.phase === 'cancelled' ? 'cancelled' : 'idle');
      this.show();
    } else if (this.phase === 'cancelled') {
      this.show();
    } else if ([...this.loads.values()].some((load) => load.isRefreshing)) {
      return this.done;
    }
    return this.phase === 'cancelled' ? Promise.resolve() : this.resume();
  }

  /** Stops fetching until `resume`, refreshes or not. */
  cancel(): void {
    this.stop('cancelled');
    this.show();
  }

  /** Fetches again what is held, for lines that came later than allowed for. */
  reload(): Promise<void> {
    this.loads.forEach((load) => load.reload());
    return this.resume();
  }

  /** Loads what the process that wrote `line` logged in a time. */
  loadScope(line: LogRecord, { fromMs, toMs }: Window): Promise<void> {
    const load = this.loads.get(line.raw.origin.name);
    load?.open(scopeStages(line), {
      fromMs: Math.max(load.reply.window.fromMs, fromMs - MARGIN_MS),
      toMs: toMs + MARGIN_MS,
    });
    return this.resume();
  }

  /** Looks before the time range for the status line that `findStart` accepts, and loads the process from there. */
  loadBeginning(
    line: LogRecord,
    toMs: number,
    findStart: (statusLines: readonly RawLine[]) => RawLine | undefined
  ): Promise<void> {
    this.searches.push(async (signal) => {
      const load = this.loads.get(line.raw.origin.name);
      const stages = statusStages(line);
      const before = { fromMs: line.raw.ms - LOOK_BACK_MS, toMs: line.raw.ms + 1 };
      const start = findStart((await load?.reply.source?.page(stages, before, load.reply.limit, signal)) ?? []);
      signal.throwIfAborted();
      this.searches.shift();
      const text = `No start of the job in ${line.name} was found in the 24 hours before its first line here.`;
      this.findings = start ? [] : [{ severity: 'warning', code: 'no-beginning', text }];
      if (start) {
        load?.open(scopeStages(line), { fromMs: start.ms, toMs: toMs + MARGIN_MS });
      }
    });
    return this.resume();
  }

  /** Goes on after a cancel or a failed page. */
  resume(): Promise<void> {
    if (!this.running) {
      this.running = new AbortController();
      this.done = this.fetchAll(this.running.signal);
    }
    return this.done;
  }

  private nextStep(): Step | undefined {
    return this.searches[0] ?? [...this.loads.values()].map((load) => load.nextStep(this.limits)).find(Boolean);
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
    const loads = [...this.loads.values()];
    const queries = new Map(
      loads.map((load) => {
        const { missing, isOverBudget, reply } = load;
        return [reply.origin.name, { covers: load.coverage(), missing, isOverBudget, canFetch: Boolean(reply.source) }];
      })
    );
    const lists = loads.flatMap((load) => load.lines());
    this.listener.onLines({
      lines: lists.length === 1 ? lists[0] : ([] as RawLine[]).concat(...lists),
      isLoaded: (line, window) => {
        const query = queries.get(line.raw.origin.name);
        return !query || query.missing.length === 0 || query.covers(scopeStages(line), window);
      },
      canFetch: (line) => queries.get(line.raw.origin.name)?.canFetch ?? false,
      isOutlined: (line) => queries.get(line.raw.origin.name)?.isOverBudget ?? false,
      isPaged: loads.some(({ reply }) => reply.source && reply.lines.length >= reply.limit),
      window: loads[0]?.reply.window,
    });
    this.report();
  }

  private report(): void {
    const loads = [...this.loads.values()];
    const isKnown =
      loads.every((load) => !load.isOverBudget) && loads.some((load) => load.missing.length > 0 && load.expected);
    const { error } = this;
    const failure: Notice[] = error
      ? [{ severity: 'error', code: 'page-failed', text: `More lines could not be loaded: ${error}` }]
      : [];
    this.listener.onStatus({
      phase: this.phase,
      held: loads.reduce((sum, load) => sum + load.size, 0),
      expected: isKnown ? loads.reduce((sum, load) => sum + Math.max(load.size, load.expected ?? 0), 0) : undefined,
      notices: [
        ...failure,
        ...loads.flatMap((load) => loadNotices(load, this.phase, this.limits.budget)),
        ...this.findings,
      ],
    });
  }
}
