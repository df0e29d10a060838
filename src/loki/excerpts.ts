import { joinStages } from '../base/logqlText';
import type { Origin, RawLine } from '../input/rawLine';
import type { ScopeCoverage } from './coverage';
import { Pager, type Wanted } from './pager';
import { gapsIn, type Window, type Windows, within } from './windows';

/** A request for some of a query's lines, beyond those that the range and the budget give. */
export interface Wish {
  /** The stages that narrow the query to a process. */
  readonly scope: string;
  /** Further stages, for only some of its lines. */
  readonly only?: { readonly stages: string; readonly kind: 'status' | 'errors' | 'hits' };
  /** With no end, it keeps up with refreshes. */
  readonly window: Window;
  /** How many of the newest lines are enough. The default is the budget. */
  readonly most?: number;
  /** A job's state rests on these few lines, so they do not make way for others. */
  readonly isVital?: boolean;
}

/** A job that reaches into the time range. Its lines are kept although the range has left them. */
export interface Pin {
  readonly scope: string;
  readonly fromMs: number;
  readonly owns: (line: RawLine) => boolean;
}

interface Excerpt {
  readonly wish: Wish;
  readonly pager: Pager;
  /** What is left of the wish's time. */
  window: Window;
  /** `kept` lines were loaded before, and follow the start of the range. A `new` wish has not met a refresh yet. */
  state: 'new' | 'settled' | 'kept';
}

const keyOf = ({ scope, only, window, most }: Wish): string =>
  [scope, only?.stages, window.fromMs, window.toMs, most].join('\n');

const isOfBeginning = ({ only }: Wish): boolean => only !== undefined && only.kind !== 'hits';

/** Opened jobs, the beginnings of jobs, and search hits. They share one budget, and the least recent go first. */
export class Excerpts {
  /** The most recent first. */
  private list: Excerpt[] = [];

  get pagers(): Pager[] {
    return this.list.map(({ pager }) => pager);
  }

  get coverages(): ScopeCoverage[] {
    return this.list.map(({ wish: { scope, only }, pager }) => ({
      scope,
      whole: only ? [] : pager.certain,
      statuses: only?.kind === 'status' ? pager.certain : [],
      errors: only?.kind === 'errors' ? pager.certain : [],
    }));
  }

  add(wish: Wish, origin: Origin): Pager {
    const { scope, only, window } = wish;
    const excerpt: Excerpt = this.list.find((each) => keyOf(each.wish) === keyOf(wish)) ?? {
      wish,
      pager: new Pager(joinStages(scope, only?.stages ?? ''), {
        ...origin,
        ...(only ? { isOutline: true } : { isExcerpt: true }),
      }),
      window,
      state: 'new',
    };
    this.list = [excerpt, ...this.list.filter((each) => each !== excerpt)];
    return excerpt.pager;
  }

  /** What is still to be fetched, given the times for which every line is loaded anyway. */
  wanted(range: Window, whole: Windows, budget: number): Wanted[] {
    return this.list.map(({ wish, pager, window }) => {
      const others = this.list.filter(
        (each) => each.pager !== pager && !each.wish.only && each.wish.scope === wish.scope
      );
      const covered = [...whole, ...others.flatMap((each) => each.pager.certain)];
      return {
        pager,
        times: gapsIn(within([window], { ...range, fromMs: -Infinity }), covered),
        most: Math.min(budget, wish.most ?? budget),
      };
    });
  }

  /** At a refresh: takes over the pinned lines that are about to leave `whole`, and lets go of what no job needs. */
  moveTo(range: Window, pins: readonly Pin[], whole: Pager, origin: Origin, budget: number): void {
    for (const pin of pins) {
      const before = { fromMs: pin.fromMs, toMs: range.fromMs };
      let kept = this.list.find(({ state, wish }) => state === 'kept' && wish.scope === pin.scope);
      const leaving = within(whole.certain, before);
      if (!kept && leaving.length > 0) {
        const window = leaving[leaving.length - 1];
        kept = { wish: { scope: pin.scope, window }, pager: new Pager(pin.scope, origin), window, state: 'kept' };
        this.list.push(kept);
      }
      if (kept) {
        kept.window = { fromMs: Math.min(kept.window.fromMs, leaving[0]?.fromMs ?? Infinity), toMs: range.fromMs };
        kept.pager.adopt(
          whole.lines().filter((line) => line.ms >= pin.fromMs && line.ms < range.fromMs && pin.owns(line)),
          leaving
        );
      }
    }
    for (const excerpt of this.list) {
      const { wish, pager, window, state } = excerpt;
      const pinned = pins.flatMap((pin) => (pin.scope === wish.scope ? pin.fromMs : []));
      // The snapshot that the pins come from may not show yet what a new wish has brought.
      const fromMs = state === 'new' ? -Infinity : Math.min(range.fromMs, ...pinned);
      const isFull = pager.size >= Math.min(budget, wish.most ?? budget);
      excerpt.window = {
        fromMs: Math.max(window.fromMs, fromMs, state === 'kept' ? pager.startOfNewest(budget) : -Infinity),
        toMs: Math.min(window.toMs, isFull ? range.toMs : Infinity),
      };
      excerpt.state = state === 'new' ? 'settled' : state;
      pager.keepOnly(gapsIn([excerpt.window], []));
    }
    this.list = this.list.filter(
      ({ wish, window }) => window.fromMs < (isOfBeginning(wish) ? range.fromMs : window.toMs)
    );
  }

  /** A job's statuses and errors are few, and it would lose its name and its failures with them, so they stay. */
  trim(budget: number): void {
    let lineCount = 0;
    this.list = this.list.filter(({ wish, pager, state }) => {
      const stays = lineCount < budget || state === 'kept' || wish.isVital || isOfBeginning(wish);
      lineCount += pager.size;
      return stays;
    });
  }
}
