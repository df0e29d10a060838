// Checks the items that were found against the log's own counts.
import { numberIn } from './counters';
import { countOf, isTroubled } from './items';
import { type Log, totalOf } from './log';
import type { Run, Runs } from './runs';
import type { Line } from './templates/templates';

/** A total stands within so many lines of the items. Among more, some number would agree by chance. */
const NEAR = 12;

/** Whether a number in the line is how many items the run has, less `missing`. Of a run that is cut, the counter tells. */
function countsItems(line: Line, { items }: Run, missing = 0): boolean {
  const count = Math.max(countOf(items), items.at(-1)?.position || 0);
  return (
    count > 1 &&
    [...line.values.keys()].some(
      (slot) => numberIn(line, slot) === count - missing || numberIn(line, slot) === items.length - missing
    )
  );
}

export const isCountedOut = ({ items }: Run, log: Log): boolean =>
  items.slice(-1).some(({ position, lines }) => position === totalOf(lines[0], log));

/** Which of a run's counts agrees with its items: one in its last lines, one before the items, or their counter. */
export function agreementOf(run: Run, runs: Runs, log: Log): 'last' | 'first' | 'counter' | undefined {
  const isOnceARun = ({ template }: Line): boolean => template.lines.length <= runs.all.length * 2;
  const closing = run.closing.filter(isOnceARun).filter((_, i, all) => i < NEAR || i >= all.length - NEAR);
  const troubled = countOf(run.items.filter(isTroubled));
  if (closing.some((line) => countsItems(line, run) || countsItems(line, run, troubled))) {
    return 'last';
  }
  const [first] = run.items[0].lines;
  if (
    log.lines
      .slice(Math.max(0, first.index - NEAR), first.index)
      .some((line) => isOnceARun(line) && countsItems(line, run))
  ) {
    return 'first';
  }
  return countOf(run.items) === totalOf(first, log) ? 'counter' : undefined;
}
