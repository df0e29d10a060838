// A log may hold further jobs, or the same job in the words of another version.
import { distinctBy } from '../base/work/collections';
import type { LineRule, Mapping } from '../formats/mapping';
import type { SampleLine } from './sample';
import { type Reading, workedRuns } from './signs';
import { fitterOf, inMatchingOrder } from './toMapping';

/** The lines outside the runs that have items. */
export function restOf({ log, runs }: Reading): SampleLine[] {
  const taken = new Set(workedRuns(runs).flatMap(({ lines }) => lines));
  return log.lines.flatMap((line, i) =>
    taken.has(line) ? [] : taken.has(log.lines[i - 1]) ? { ...line, gapMs: Infinity } : line
  );
}

/** One mapping for both, where their items are tied alike. The second knows better what the rest of the lines mean. */
export function joined(first: Mapping, second: Mapping, readings: readonly Reading[]): Mapping | undefined {
  const inRuns = workedRuns(readings[0].runs).flatMap(({ lines }) => lines);
  // What parts the second job's runs or items must not part those of the first.
  const isHarmless = (rule: LineRule): boolean =>
    (rule.of !== 'job' && rule.means !== 'started') || !inRuns.some(fitterOf(rule));
  const isAlike = (['itemEnd', 'nesting', 'threadField'] as const).every((key) => first[key] === second[key]);
  const ofItems = first.rules?.filter(({ of }) => of === 'item' || of === 'both') ?? [];
  const rules = distinctBy(
    [...ofItems, ...(second.rules ?? []).filter(isHarmless), ...(first.rules ?? [])],
    ({ match }) => JSON.stringify(match)
  );
  const gaps = [first, second].map(({ runGapSeconds = 0 }) => runGapSeconds);
  const silences = readings.flatMap((each) => workedRuns(each.runs)).flatMap(({ lines }) => lines.slice(1));
  const runGapSeconds = Math.min(
    ...gaps.filter((gap) => !silences.some(({ gapMs }) => gapMs >= gap * 1000)),
    Math.max(...gaps)
  );
  return isAlike ? { ...second, ...first, runGapSeconds, rules: inMatchingOrder(rules) } : undefined;
}
