import { distinctBy } from '../../base/work/collections';
import { forEachInSlices, type Work } from '../../base/work/slices';
import type { Span } from '../../spans/model/span';
import { logChance, type Split } from './chance';
import { holds, type Part } from './parts';
import type { Place } from './places';
import { type Column, columnsOf, type Row } from './table';
import { type Candidate, type Claim, IN, OTHER, OUT, type Sides } from './tests';
import { cellOf, isInTuple, PLACE, sourcesOf, STEPS } from './traits';

/** A claim about one part of one field. */
export interface Trait {
  readonly claim: Claim;
  readonly part: Part;
  /** Empty for what follows from the subject's place, such as a stretch of time. */
  readonly field: string;
  /** The field is no value but something that they did: a call to this function, or a retry. */
  readonly isStep: boolean;
  /** The function in whose response the field lies, if it does. */
  readonly responseOf?: string;
}

/** A trait that some subjects have far more often than the rest. */
export interface Finding extends Trait, Split {
  /** A second trait, where it takes both. The counts are of those that have both. */
  readonly and?: Trait;
  /** The functions whose callers the counts are of, where not every subject calls them. */
  readonly amongCallsOf: readonly string[];
  /** Those in question that have the trait. */
  readonly spans: readonly Span[];
}

export interface Question {
  readonly these: readonly Span[];
  /** The call in which each of these failed, if they did. Otherwise they are slow. */
  readonly failureOf?: (span: Span) => Span;
  /** A value that is only an echo of what is being explained. */
  readonly isEcho?: (value: string) => boolean;
}

/** What all the questions about one job have in common. */
export interface Setting {
  /** Those that went well. Each question compares with those of them that it is not about. */
  readonly fine: readonly Span[];
  /** Of every subject, in order of start. */
  readonly places: ReadonlyMap<Span, Place>;
  /** For each question: how often a finding may be made where there is nothing to find. */
  readonly risk: number;
}

type Sampled = Setting & { readonly rowOf: ReadonlyMap<Span, number> };

/** So many of each side are searched. The counts of what is found are then taken of all. */
const SAMPLE = 1000;
const MAX_FINDINGS = 5;
/** Beside the best trait, so many of other fields are told, if the logs can hardly tell them from it. */
const RIVALS = { most: 2, within: 2 };
/** As a part's cost: of a place in an array over any member, and of two traits over one. */
const COST = { tuple: 1, pair: 6 };

type Found = Candidate & Pick<Column, 'field' | 'part'> & { readonly rank: number };

/** An even step would fall into the rhythm of a job that takes turns among its workers. */
function evenly(spans: readonly Span[]): readonly Span[] {
  const step = spans.length / SAMPLE;
  return step <= 1
    ? spans
    : Array.from({ length: SAMPLE }, (_, i) => spans[Math.floor((i + ((i * 0.618034) % 1)) * step)]);
}

/** The traits that pass, the best first: the one that fits best, for how simple it is. */
function* search(columns: readonly Column[], sides: Sides, risk: number): Work<Found[]> {
  const found: Found[] = [];
  let tests = 0;
  for (const { field, part, test } of sides.indexOf(IN) < sides.lastIndexOf(IN) ? columns : []) {
    const candidate = test(sides);
    if (candidate) {
      const rank = candidate.logChance + part.cost + (isInTuple(field.path) ? COST.tuple : 0);
      found.push({ ...candidate, field, part, rank });
    }
    tests += Number(candidate !== false);
    yield;
  }
  // With many traits, chance finds something in one of them. Each gets its share of the risk.
  return found.filter((each) => each.logChance < Math.log(risk / tests / each.tries)).sort((a, b) => a.rank - b.rank);
}

const has = ({ field, part, claim }: Found, row: number): boolean =>
  field.reached[row] === 1 && holds(part, claim, field.cells[row]);

/** Two traits, if another sets them apart even among those that have the best one, and the two fit better than it. */
function* pairWith(best: Found, columns: readonly Column[], sides: Sides, risk: number): Work<Found[] | undefined> {
  const among = (found: Found): Sides => sides.map((side, row) => (side !== OUT && has(found, row) ? side : OUT));
  const [second] = best.split.otherHits > 1 ? yield* search(columns, among(best), risk) : [];
  // The first was chosen without the second, and must in its turn add to it.
  const [first] = second ? yield* search(columns, among(second), risk) : [];
  if (!first) {
    return undefined;
  }
  const count = (side: number): number =>
    sides.filter((each, row) => each === side && first.field.reached[row] && second.field.reached[row]).length;
  const together = logChance({ ...first.split, of: count(IN), ofOthers: count(OTHER) });
  return together + COST.pair < best.logChance ? [first, second] : undefined;
}

/** The traits of other fields that fit as well as the best, and may be the true cause. */
function rivalsOf(found: readonly Found[]): Found[] {
  // The same field is often on the item's line, and in each of its calls. An array is one field.
  const nameOf = ({ field }: Found): string | undefined =>
    field.source === PLACE
      ? ''
      : field.path
          .split('[]', 1)[0]
          .replace(/\.(length|\d)$/, '')
          .split('.')
          .at(-1);
  const near = found.filter(({ rank }) => rank <= found[0].rank + RIVALS.within);
  return distinctBy(near, nameOf).slice(1, 1 + RIVALS.most);
}

function traitOf({ claim, part, field: { source, path } }: Found): Trait {
  const responseOf = source.startsWith('1') ? source.slice(1) : undefined;
  return { claim, part, field: source === PLACE ? '' : path, isStep: source === STEPS, responseOf };
}

function* count(
  traits: readonly Found[],
  { these, failureOf }: Question,
  { fine, places, rowOf }: Sampled
): Work<Finding> {
  const lacked = new Set<string>();
  /** For each trait whether the subject has it, or nothing if it did not get as far as the field. */
  const read = (span: Span, failure?: Question['failureOf']): Array<boolean | undefined> => {
    const row = rowOf.get(span);
    return traits.map((trait) => {
      const { part, claim, field } = trait;
      if (row !== undefined) {
        return field.reached[row] ? has(trait, row) : undefined;
      }
      if (part.of) {
        return holds(part, claim, places.get(span)?.[part.of]);
      }
      const source = sourcesOf(span, failure?.(span), field.source === STEPS).get(field.source);
      return source && holds(part, claim, cellOf(source, field.path));
    });
  };
  function* tally(spans: readonly Span[], failure?: Question['failureOf']): Work<{ hits: Span[]; of: number }> {
    const result = { hits: [] as Span[], of: 0 };
    yield* forEachInSlices(spans, (span) => {
      const answers = read(span, failure);
      if (answers.includes(undefined)) {
        lacked.add(traits[answers.indexOf(undefined)].field.source.slice(1));
      } else {
        result.of++;
        result.hits.push(...(answers.includes(false) ? [] : [span]));
      }
    });
    return result;
  }
  const inQuestion = new Set(these);
  const own = yield* tally(these, failureOf);
  const rest = yield* tally(fine.filter((span) => !inQuestion.has(span)));
  const [first, and] = traits.map(traitOf);
  return {
    ...{ ...first, and, amongCallsOf: [...lacked].filter(Boolean), spans: own.hits },
    ...{ hits: own.hits.length, of: own.of, otherHits: rest.hits.length, ofOthers: rest.of },
  };
}

/** What the best trait leaves unexplained is searched again, since one error may have several causes. */
function* explain(question: Question, setting: Sampled, all: readonly Column[], start: Sides): Work<Finding[]> {
  // Steps would restate a failure, and a wait inside an item would restate that it is slow.
  const columns = all.filter(({ field, part }) =>
    question.failureOf ? field.source !== STEPS : part.of !== 'callPause'
  );
  const isEcho = ({ claim }: Found): boolean =>
    claim.kind === 'value' && claim.value !== undefined && question.isEcho?.(claim.value) === true;
  const told: Found[][] = [];
  let sides = start;
  for (let round = 0; round < MAX_FINDINGS && told.length < MAX_FINDINGS; round++) {
    const found = yield* search(columns, sides, setting.risk);
    if (found.length === 0) {
      break;
    }
    const pair = yield* pairWith(found[0], columns, sides, setting.risk);
    const equals = [found[0], ...rivalsOf(found)];
    // An echo is not told, but it explains its subjects: whatever goes with it would be no less of an echo.
    const singles = equals.some(isEcho) ? [] : equals.slice(0, round === 0 ? undefined : 1);
    told.push(...(pair ? [pair] : singles.map((each) => [each])));
    const traits = pair ?? [found[0]];
    sides = sides.map((side, row) => (side === OUT || traits.every((each) => has(each, row)) ? OUT : side));
  }
  const findings: Finding[] = [];
  for (const traits of told) {
    findings.push(yield* count(traits, question, setting));
  }
  // What was found in a sample, or among some, must hold for all.
  return findings.filter(({ hits, of, otherHits, ofOthers }) => hits > 1 && hits * ofOthers > otherHits * of);
}

/** For each question, the few traits that set its subjects apart from the rest beyond chance, the best first. */
export function* compare(questions: readonly Question[], setting: Setting): Work<Finding[][]> {
  const asked = new Map(questions.flatMap((question) => evenly(question.these).map((span) => [span, question])));
  const baseline = new Set(evenly(setting.fine));
  const withSteps = questions.some(({ failureOf }) => !failureOf);
  const rows: Row[] = [];
  yield* forEachInSlices([...setting.places], ([span, place]) => {
    if (asked.has(span) || baseline.has(span)) {
      const sources = sourcesOf(span, asked.get(span)?.failureOf?.(span), withSteps);
      rows.push({ span, place, sources, isInQuestion: asked.has(span) });
    }
  });
  const columns = yield* columnsOf(rows);
  const rowOf = new Map(rows.map(({ span }, row) => [span, row]));
  const answers: Finding[][] = [];
  for (const question of questions) {
    const these = new Set(question.these);
    const sides = Uint8Array.from(rows, ({ span }) =>
      asked.get(span) === question ? IN : baseline.has(span) && !these.has(span) ? OTHER : OUT
    );
    answers.push(yield* explain(question, { ...setting, rowOf }, columns, sides));
  }
  return answers;
}
