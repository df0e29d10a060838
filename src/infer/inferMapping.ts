// From lines that nothing explains to a mapping: templates, then the items, the runs and what each template means.
import type { Work } from '../base/work/slices';
import type { Mapping } from '../formats/mapping';
import type { RawLine } from '../input/rawLine';
import { type Candidate, findCandidates } from './candidates';
import { findItems } from './items';
import { type Log, logOf, readLog } from './log';
import { joined, restOf } from './otherJobs';
import { findRuns } from './runs';
import { MIN_SCORE, type Reading, weigh, workedRuns } from './signs';
import { patternOf } from './templates/patterns';
import { toMapping } from './toMapping';
import { agreementOf } from './totals';

export { readLog };

export interface Inferred {
  /** Only what was inferred, without the keys that were given. */
  readonly mapping: Mapping;
  /** The line that names an item, as in "Processing album <item>". */
  readonly itemLine: string;
  /** How many further kinds of line name items, in other runs. */
  readonly others: number;
  /** Which count agrees with the items, in every run. */
  readonly agreement: ReturnType<typeof agreementOf>;
}

/** What a refresh gives to the reading on screen, so that a close rival does not replace it. */
const KEEP_BONUS = 1.5;
const MAX_OTHERS = 3;
/** Among the few lines that are left over, anything that repeats seems to explain much. */
const MIN_OTHER_SCORE = MIN_SCORE + 1;

export function itemLineOf({ template, slot }: Candidate): string {
  const text = patternOf(template, (each) => (each === slot ? 'item' : undefined)).replaceAll('<_>', '…');
  const { text: example, headLength } = template.lines[0];
  const bare = text.startsWith(example.slice(0, headLength)) ? text.slice(headLength) : text;
  return typeof slot === 'string' ? `${bare} ${slot}=<item>` : bare;
}

function readingOf(candidate: Candidate, log: Log, first?: Reading): Reading {
  const items = findItems(
    candidate,
    log,
    first && new Set(first.runs.all.flatMap(({ lines }) => [lines[0], log.lines[lines[lines.length - 1].index + 1]]))
  );
  return { log, items, runs: findRuns(log, items) };
}

/** Each way to read the log as a job, the best first. */
export function* readingsOf(log: Log, kept?: string): Work<Array<Reading & ReturnType<typeof weigh>>> {
  const readings = [];
  for (const candidate of findCandidates(log)) {
    const reading = readingOf(candidate, log);
    const { score, signs } = weigh(reading);
    readings.push({ ...reading, signs, score: score + (itemLineOf(candidate) === kept ? KEEP_BONUS : 0) });
    yield;
  }
  return readings.sort((a, b) => b.score - a.score);
}

function* bestReading(log: Log, minScore: number, kept?: string): Work<Reading | undefined> {
  const [best] = yield* readingsOf(log, kept);
  // Now that the runs are known, a name need not be taken for that of an earlier run's item.
  return best?.score >= minScore ? readingOf(best.items, log, best) : undefined;
}

/** Undefined where the evidence for a job is not good. `last` is what an earlier look at the same source gave. */
export function* inferMapping(
  lines: readonly RawLine[],
  given: Mapping = {},
  last?: Inferred
): Work<Inferred | undefined> {
  const first = yield* bestReading(yield* readLog(lines, given), MIN_SCORE, last?.itemLine);
  if (!first) {
    return undefined;
  }
  const agreements = new Set(workedRuns(first.runs).map((run) => agreementOf(run, first.runs, first.log)));
  let [mapping, others, latest] = [toMapping(first), 0, first];
  for (; others < MAX_OTHERS; others++) {
    const next: Reading | undefined = yield* bestReading(yield* logOf(restOf(latest)), MIN_OTHER_SCORE);
    const both: Mapping | undefined = next && joined(mapping, toMapping(next), [first, next]);
    if (!next || !both) {
      break;
    }
    [mapping, latest] = [both, next];
  }
  const agreement = agreements.size === 1 && others === 0 ? [...agreements][0] : undefined;
  return { mapping, itemLine: itemLineOf(first.items), others, agreement };
}
