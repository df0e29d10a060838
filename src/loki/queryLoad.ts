import type { Origin, RawLine } from '../records/rawLine';
import type { Work } from '../records/slices';
import { outlineStages } from './logql';
import { Pager } from './pager';
import type { LokiSource, Page } from './source';
import { gapsIn, including, type Window, type Windows, within } from './windows';

/** What Grafana delivered for one query. */
export interface Reply extends Page {
  readonly origin: Origin;
  /**
   * Unless it is done, its lines count, but say nothing of what else there is. An `unsure` reply is empty in a way
   * that a fault could also be, so we ask for ourselves.
   */
  readonly state: 'done' | 'unsure' | 'streaming' | 'failed';
  /** Absent where the query cannot be asked again. */
  readonly source?: LokiSource;
}

export interface Limits {
  /** The most lines to hold for a query, and again for its opened jobs. */
  readonly budget: number;
  /** How long after its own time a line may reach Loki and still be picked up. */
  readonly lateMs: number;
}

/** Most late lines are only a batch interval late, so this much is fetched again on every refresh. */
const BATCH_DELAY_MS = 10_000;
/** Errors get only a share of the budget in an outline, so that a flood of them cannot crowd out the jobs. */
const ERROR_SHARE = 0.2;

interface Part {
  readonly pager: Pager;
  readonly share: number;
}

interface OpenedJobs {
  readonly pager: Pager;
  wanted: Windows;
  /** The user asked for a job's beginning, so lines before the time range are kept. */
  keepsEarlier: boolean;
}

export type Step = (signal: AbortSignal) => Promise<void>;

/**
 * Everything loaded for one query. All lines are held from `floorMs` on. Before that, when the range has more than
 * the budget, there is an outline of status and error lines, and the lines of the jobs that were opened.
 */
export class QueryLoad {
  private readonly all = new Pager('');
  private outline: Part[] = [];
  private readonly jobs = new Map<string, OpenedJobs>();
  private floorMs = -Infinity;
  private askedAtMs = -Infinity;
  private settledToMs = -Infinity;
  private isCounted = false;
  /** How many lines Loki counted in the range, when it was first loaded. Past the budget, until the range moves. */
  expected?: number;

  constructor(public reply: Reply) {}

  get size(): number {
    return this.pagers().reduce((sum, pager) => sum + pager.size, 0);
  }

  /** One list for each pager. A line can be in several. */
  lines(): Array<readonly RawLine[]> {
    return this.pagers().map((pager) => pager.lines());
  }

  /** The part of the range for which not all lines are held. */
  get missing(): Windows {
    return gapsIn([this.reply.window], this.all.covered);
  }

  /** A refresh is still arriving, and what is on screen is better than a part of it. */
  get isRefreshing(): boolean {
    return this.reply.state === 'streaming' && this.askedAtMs > -Infinity;
  }

  get isOverBudget(): boolean {
    return this.floorMs > this.reply.window.fromMs;
  }

  get outlineState(): 'none' | 'whole' | 'cut' {
    const isCut = this.outline.some(({ pager }) => gapsIn(this.beforeFloor(), pager.covered).length > 0);
    return this.outline.length === 0 ? 'none' : isCut ? 'cut' : 'whole';
  }

  get crowded(): number[] {
    return this.pagers().flatMap((pager) => [...pager.crowded]);
  }

  /** Tells, as of now, whether all lines of a scope are held for a time. */
  coverage(): (scope: string, window: Window) => boolean {
    const { covered } = this.all;
    const range = this.reply.window;
    const ofJobs = new Map([...this.jobs].map(([scope, { pager }]) => [scope, pager.covered]));
    return (scope, window) => gapsIn(gapsIn(within([window], range), covered), ofJobs.get(scope) ?? []).length === 0;
  }

  prepare(): Work<void> {
    return this.all.prepare();
  }

  take(reply: Reply, nowMs: number, limits: Limits): void {
    if (this.isOverBudget && reply.window.toMs !== this.reply.window.toMs) {
      this.expected = undefined;
    }
    this.reply = reply;
    if (!reply.source) {
      // Nothing can be added to it, and a table's rows need not lie in the time range at all.
      this.all.replaceWith(reply);
      return;
    }
    if (reply.state === 'unsure') {
      this.doubtRecentLines(nowMs, limits);
    } else if (reply.state !== 'done') {
      this.all.addLines(reply.lines);
    } else if (reply.lines.length < reply.limit) {
      this.all.replaceWith(reply);
      this.floorMs = -Infinity;
      this.settledToMs = nowMs - limits.lateMs;
      this.askedAtMs = nowMs;
    } else {
      this.doubtRecentLines(nowMs, limits);
      if (this.all.isSurprisedBy(reply)) {
        this.all.doubt(reply.window);
      }
      this.all.add(reply);
    }
    this.trim(limits);
  }

  /** Loads the lines of one scope for a time, where they are not held already. With no end, it keeps up with refreshes. */
  open(scope: string, window: Window): void {
    const jobs = this.jobs.get(scope) ?? {
      pager: new Pager(scope, this.reply.origin),
      wanted: [],
      keepsEarlier: false,
    };
    jobs.wanted = including(jobs.wanted, window);
    jobs.keepsEarlier ||= window.fromMs < this.reply.window.fromMs;
    // Moved to the end, since the least recently opened are dropped first.
    this.jobs.delete(scope);
    this.jobs.set(scope, jobs);
  }

  reload(): void {
    this.pagers().forEach((pager) => pager.doubt({ fromMs: -Infinity, toMs: Infinity }));
  }

  /** The next request to make, if any: opened jobs first, since someone is waiting for them. */
  nextStep(limits: Limits): Step | undefined {
    const { source, limit, window, state } = this.reply;
    if (!source || state === 'streaming' || state === 'failed') {
      return undefined;
    }
    const fetch = (pager: Pager, wanted: Windows, budget: number): Step | undefined => {
      // A pager that is full goes on checking what it has, but goes no further back.
      const next = pager.nextWindow(
        pager.size >= budget ? within(wanted, { ...window, fromMs: pager.covered[0]?.fromMs ?? Infinity }) : wanted
      );
      return next && ((signal) => pager.fetch(source, next, limit, signal).then(() => this.trim(limits)));
    };
    const untilNow = { ...window, fromMs: -Infinity };
    const steps = [
      ...[...this.jobs.values()]
        .reverse()
        .map(({ pager, wanted }) => fetch(pager, gapsIn(within(wanted, untilNow), this.all.covered), limits.budget)),
      !this.isCounted && this.all.size > 0 && this.missing.length > 0
        ? (signal: AbortSignal) => this.count(source, limits, signal)
        : undefined,
      fetch(this.all, [{ ...window, fromMs: Math.max(window.fromMs, this.floorMs) }], Infinity),
      ...this.outline.map(({ pager, share }) => fetch(pager, this.beforeFloor(), limits.budget * share)),
    ];
    return steps.find(Boolean);
  }

  /** Paging through a range far over the budget would be wasted, so ask Loki for the number first. */
  private async count(source: LokiSource, limits: Limits, signal: AbortSignal): Promise<void> {
    // The number is a help and not a need: some pipelines cannot be counted.
    const expected = await source.count(this.reply.window, signal).catch(() => undefined);
    signal.throwIfAborted();
    this.isCounted = true;
    this.expected = expected;
    if ((expected ?? 0) > limits.budget && outlineStages(this.all.lines()).status.length > 0) {
      this.floorMs = this.reply.isForward
        ? this.reply.window.toMs
        : (this.all.covered.at(-1)?.fromMs ?? this.reply.window.toMs);
      this.trim(limits);
    }
  }

  /** The newest seconds are checked at every refresh, and every moment once more when it is `lateMs` old. */
  private doubtRecentLines(nowMs: number, { lateMs }: Limits): void {
    if (nowMs !== this.askedAtMs) {
      for (const pager of this.pagers()) {
        pager.doubt({ fromMs: this.askedAtMs - Math.min(lateMs, BATCH_DELAY_MS), toMs: Infinity });
        pager.doubt({ fromMs: this.settledToMs, toMs: nowMs - lateMs });
      }
      this.settledToMs = nowMs - lateMs;
      this.askedAtMs = nowMs;
    }
  }

  private trim({ budget }: Limits): void {
    const { window, origin, limit } = this.reply;
    this.all.keepOnly([window]);
    const sample = this.reply.lines.length > 0 ? this.reply.lines : this.all.lines();
    if (this.all.size > Math.max(budget, limit)) {
      this.floorMs = Math.max(this.floorMs, this.all.startOfNewest(Math.max(budget, limit)));
      this.all.keepOnly([{ ...window, fromMs: this.floorMs }]);
    }
    if (!this.isOverBudget) {
      this.outline = [];
    } else if (this.outline.length === 0) {
      const { status, errors } = outlineStages(sample);
      const part = (stages: string, share: number): Part => ({
        pager: new Pager(stages, { ...origin, isOutline: true }),
        share,
      });
      this.outline = [...status.map((stages) => part(stages, 1)), ...errors.map((stages) => part(stages, ERROR_SHARE))];
    }
    this.outline.forEach(({ pager }) => pager.keepOnly(this.beforeFloor()));
    this.trimJobs(budget);
  }

  private trimJobs(budget: number): void {
    const { window } = this.reply;
    let held = 0;
    for (const [scope, jobs] of [...this.jobs].reverse()) {
      const mayGrow = !jobs.keepsEarlier && jobs.pager.size < budget;
      jobs.wanted = within(jobs.wanted, {
        fromMs: jobs.keepsEarlier ? -Infinity : window.fromMs,
        toMs: mayGrow ? Infinity : window.toMs,
      }).filter(({ toMs }) => toMs > window.fromMs);
      jobs.pager.keepOnly(jobs.wanted);
      if (jobs.wanted.length === 0 || held > budget) {
        this.jobs.delete(scope);
      }
      held += jobs.pager.size;
    }
  }

  private beforeFloor(): Windows {
    return within([this.reply.window], { fromMs: -Infinity, toMs: this.floorMs });
  }

  private pagers(): Pager[] {
    return [this.all, ...[...this.jobs.values(), ...this.outline].map(({ pager }) => pager)];
  }
}
