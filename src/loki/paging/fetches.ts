import { joinStages } from '../../base/text/logqlText';
import type { Origin, RawLine } from '../../input/rawLine';
import type { ScopeCoverage } from '../coverage/coverage';
import { gapsIn, type Window, type Windows, within } from '../coverage/windows';
import { Pager, type Wanted } from './pager';

/** A further request for some of a query's lines, beyond those that the range and the budget give. */
export interface LineFetch {
  /** The stages that narrow the query to a process. */
  readonly scope: string;
  /** Further stages, for only some of its lines. */
  readonly only?: { readonly stages: string; readonly kind: 'status' | 'errors' | 'hits' };
  /** With no end, it keeps up with refreshes. */
  readonly window: Window;
  /** How many of the newest lines are enough. The default is the budget. */
  readonly most?: number;
  /** A job's state rests on these few lines, so they do not make way for others. */
  readonly isEssential?: boolean;
}

/** A run that began before the time range and reaches into it. Its lines are kept although the range has left them. */
export interface RunToKeep {
  readonly scope: string;
  readonly fromMs: number;
  readonly owns: (line: RawLine) => boolean;
}

/** A fetch, with the lines that it has brought so far. */
interface ActiveFetch {
  readonly lineFetch: LineFetch;
  readonly pager: Pager;
  /** What is left of the fetch's time. */
  window: Window;
  /** `kept` lines were loaded before, and follow the start of the range. A `new` fetch has not met a refresh yet. */
  state: 'new' | 'settled' | 'kept';
}

const keyOf = ({ scope, only, window, most }: LineFetch): string =>
  [scope, only?.stages, window.fromMs, window.toMs, most].join('\n');

const isOfBeginning = ({ only }: LineFetch): boolean => only !== undefined && only.kind !== 'hits';

/** Opened jobs, the beginnings of jobs, and search hits. They share one budget, and the least recent go first. */
export class Fetches {
  /** The most recent first. */
  private list: ActiveFetch[] = [];

  get pagers(): Pager[] {
    return this.list.map(({ pager }) => pager);
  }

  get coverages(): ScopeCoverage[] {
    return this.list.map(({ lineFetch: { scope, only }, pager }) => ({
      scope,
      whole: only ? [] : pager.certain,
      statuses: only?.kind === 'status' ? pager.certain : [],
      errors: only?.kind === 'errors' ? pager.certain : [],
    }));
  }

  add(lineFetch: LineFetch, origin: Origin): Pager {
    const { scope, only, window } = lineFetch;
    const active: ActiveFetch = this.list.find((each) => keyOf(each.lineFetch) === keyOf(lineFetch)) ?? {
      lineFetch,
      pager: new Pager(joinStages(scope, only?.stages ?? ''), {
        ...origin,
        ...(only ? { isOutline: true } : { isFetchedApart: true }),
      }),
      window,
      state: 'new',
    };
    this.list = [active, ...this.list.filter((each) => each !== active)];
    return active.pager;
  }

  remove(pager: Pager): void {
    this.list = this.list.filter((each) => each.pager !== pager);
  }

  /** What is still to be fetched, given the times for which every line is loaded anyway. */
  wanted(range: Window, whole: Windows, budget: number): Wanted[] {
    return this.list.map(({ lineFetch, pager, window }) => {
      const others = this.list.filter(
        (each) => each.pager !== pager && !each.lineFetch.only && each.lineFetch.scope === lineFetch.scope
      );
      const covered = [...whole, ...others.flatMap((each) => each.pager.certain)];
      return {
        pager,
        times: gapsIn(within([window], { ...range, fromMs: -Infinity }), covered),
        most: Math.min(budget, lineFetch.most ?? budget),
      };
    });
  }

  /** At a refresh: takes over the lines of `runs` that are about to leave `whole`, and lets go of what no job needs. */
  moveTo(range: Window, runs: readonly RunToKeep[], whole: Pager, origin: Origin, budget: number): void {
    for (const run of runs) {
      const before = { fromMs: run.fromMs, toMs: range.fromMs };
      let kept = this.list.find(({ state, lineFetch }) => state === 'kept' && lineFetch.scope === run.scope);
      const leaving = within(whole.certain, before);
      if (!kept && leaving.length > 0) {
        const window = leaving[leaving.length - 1];
        kept = { lineFetch: { scope: run.scope, window }, pager: new Pager(run.scope, origin), window, state: 'kept' };
        this.list.push(kept);
      }
      if (kept) {
        kept.window = { fromMs: Math.min(kept.window.fromMs, leaving[0]?.fromMs ?? Infinity), toMs: range.fromMs };
        kept.pager.adopt(
          whole.lines().filter((line) => line.ms >= run.fromMs && line.ms < range.fromMs && run.owns(line)),
          leaving
        );
      }
    }
    for (const active of this.list) {
      const { lineFetch, pager, window, state } = active;
      const runStarts = runs.flatMap((run) => (run.scope === lineFetch.scope ? run.fromMs : []));
      // The snapshot that names the runs to keep may not show yet what a new fetch has brought.
      const fromMs = state === 'new' ? -Infinity : Math.min(range.fromMs, ...runStarts);
      const isFull = pager.size >= Math.min(budget, lineFetch.most ?? budget);
      active.window = {
        fromMs: Math.max(window.fromMs, fromMs, state === 'kept' ? pager.startOfNewest(budget) : -Infinity),
        toMs: Math.min(window.toMs, isFull ? range.toMs : Infinity),
      };
      active.state = state === 'new' ? 'settled' : state;
      pager.keepOnly(gapsIn([active.window], []));
    }
    this.list = this.list.filter(
      ({ lineFetch, window }) => window.fromMs < (isOfBeginning(lineFetch) ? range.fromMs : window.toMs)
    );
  }

  /** A job's statuses and errors are few, and it would lose its name and its failures with them, so they stay. */
  trim(budget: number): void {
    let lineCount = 0;
    this.list = this.list.filter(({ lineFetch, pager, state }) => {
      const stays = lineCount < budget || state === 'kept' || lineFetch.isEssential || isOfBeginning(lineFetch);
      lineCount += pager.size;
      return stays;
    });
  }
}
