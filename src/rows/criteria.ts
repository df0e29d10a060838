import type { Work } from '../base/work/slices';
import type { LogRecord } from '../formats/record/logRecord';
import { type StateGroup, stateGroupOf } from '../insights/stateGroups';
import type { Clock } from '../spans/judge/state';
import { isSilentFailure } from '../spans/judge/stuck';
import type { Forest, Span } from '../spans/model/span';
import { subtree } from '../spans/model/walk';
import { type Condition, type Matches, matchLines, matchSpans } from './match';

/** Spans that were picked by a click on a figure about them. */
export interface Picked {
  /** What they have in common, in a few words. */
  readonly label: string;
  readonly ids: ReadonlySet<string>;
}

/** All that narrows what is shown. */
export interface Criteria {
  readonly conditions: readonly Condition[];
  /** Only roots of these healths. Empty for all. */
  readonly states: readonly StateGroup[];
  /** Only these, with all that is below them. */
  readonly picked?: Picked;
  /** A number is also looked for inside ids, times and longer numbers, although it stands for itself somewhere. */
  readonly findsInside: boolean;
}

export interface FilterResult {
  /** Absent where nothing is filtered. */
  readonly matches?: Matches;
  /** The conditions as they were applied, and the spans that they were applied to. */
  readonly conditions: readonly Condition[];
  readonly spans: readonly Span[];
  /** How many more spans `findsInside` would match. */
  readonly moreInside: number;
}

export const isFiltering = ({ conditions, states, picked }: Criteria): boolean =>
  conditions.length + states.length > 0 || picked !== undefined;

function spansIn(forest: Forest, clock: Clock, { states, picked }: Criteria): readonly Span[] {
  const spans =
    states.length > 0
      ? forest.roots.filter((root) => states.includes(stateGroupOf(root, clock))).flatMap(subtree)
      : forest.spans;
  const kept = new Set<Span | undefined>();
  // Parents come before their children.
  return picked ? spans.filter((span) => (picked.ids.has(span.id) || kept.has(span.parent)) && kept.add(span)) : spans;
}

export function* applyCriteria(forest: Forest, clock: Clock, criteria: Criteria): Work<FilterResult> {
  const { conditions, findsInside } = criteria;
  const spans = spansIn(forest, clock, criteria);
  if (!isFiltering(criteria)) {
    return { conditions, spans, moreInside: 0 };
  }
  const isFailure = (span: Span): boolean => isSilentFailure(span, clock);
  const matches = yield* matchSpans({ spans }, conditions, isFailure);
  if (!findsInside && matches.count > 0 && conditions.some(({ asWhole }) => asWhole)) {
    const narrower = conditions.map((condition) => ({ ...condition, test: condition.asWhole ?? condition.test }));
    const whole = yield* matchSpans({ spans: spans.filter((span) => matches.standing.has(span)) }, narrower, isFailure);
    if (whole.count > 0) {
      return { matches: whole, conditions: narrower, spans, moreInside: matches.count - whole.count };
    }
  }
  return { matches, conditions, spans, moreInside: 0 };
}

/** The lines that pass the same filters, in time order. */
export function* filterLines(
  { lines }: Forest,
  { matches, spans, conditions }: FilterResult
): Work<readonly LogRecord[]> {
  return matches ? yield* matchLines({ spans, lines }, conditions) : lines;
}
