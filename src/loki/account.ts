import { gapsIn, including, type Window, type Windows, within } from './windows';

/**
 * What is known to be loaded of one query. Every claim about lines that are not there rests on it. It is plain data,
 * since the companion data source hands one to the panel.
 */
export interface Account {
  /** The time that was asked about. */
  readonly range: Window;
  /** Times for which every line is held. */
  readonly whole: Windows;
  /** Further times for which every status line is. */
  readonly statuses: Windows;
  readonly scopes: readonly ScopeAccount[];
}

/** What is held beyond that of one process. */
export interface ScopeAccount {
  /** The stages that narrow the query to it. */
  readonly scope: string;
  readonly whole: Windows;
  readonly statuses: Windows;
}

export type LineKinds = 'all' | 'status';

export const isWhole = ({ range, whole }: Account): boolean => gapsIn([range], whole).length === 0;

/** The parts of a time for which lines of a process may be missing. Time that nobody asked about is left out. */
export function missingOf(account: Account, scope: string, window: Window, kinds: LineKinds = 'all'): Windows {
  const own = account.scopes.filter((each) => each.scope === scope);
  const fromMs = Math.min(
    account.range.fromMs,
    ...own.flatMap(({ whole, statuses }) => [whole[0]?.fromMs ?? Infinity, statuses[0]?.fromMs ?? Infinity])
  );
  const held = [account, ...own].flatMap(({ whole, statuses }) => (kinds === 'all' ? whole : [...whole, ...statuses]));
  return gapsIn(within([window], { ...account.range, fromMs }), held.reduce(including, []));
}
