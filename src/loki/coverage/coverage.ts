import type { LineGroup } from '../../formats/record/logRecord';
import { gapsIn, including, type Window, type Windows, within } from './windows';

/** The times for which every line is loaded, and further times for which every status line or every error is. */
export interface CoveredTimes {
  readonly whole: Windows;
  readonly statuses: Windows;
  readonly errors: Windows;
}

/**
 * What is known to be loaded of one query. Every claim about lines that are not there rests on it. It is plain data,
 * since the companion data source hands one to the panel.
 */
export interface Coverage extends CoveredTimes {
  /** The time that was asked about. */
  readonly range: Window;
  readonly scopes: readonly ScopeCoverage[];
}

/** What is loaded of one process, beyond the coverage of the whole query. */
export interface ScopeCoverage extends CoveredTimes {
  /** The stages that narrow the query to it. */
  readonly scope: string;
}

export const isWhole = ({ range, whole }: Coverage): boolean => gapsIn([range], whole).length === 0;

/** The parts of a time for which lines of a process may be missing. Time that nobody asked about is left out. */
export function missingOf(coverage: Coverage, scope: string, window: Window, kinds: LineGroup = 'all'): Windows {
  const own = coverage.scopes.filter((each) => each.scope === scope && kinds !== 'statuses of others');
  const fromMs = Math.min(
    coverage.range.fromMs,
    ...own.flatMap(({ whole, statuses }) => [whole[0]?.fromMs ?? Infinity, statuses[0]?.fromMs ?? Infinity])
  );
  const covered = [coverage, ...own].flatMap(({ whole, statuses, errors }) => [
    ...whole,
    ...(kinds === 'all' ? [] : kinds === 'errors' ? errors : statuses),
  ]);
  return gapsIn(within([window], { ...coverage.range, fromMs }), covered.reduce(including, []));
}
