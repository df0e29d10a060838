import { isPause, type Work } from '../../base/work/slices';
import { restatesOutcome } from '../../formats/record/context';
import type { Span } from '../../spans/model/span';
import type { Split } from './chance';
import { type Candidate, type Claim, holds, testLimits, testTimes, testValues } from './tests';
import { sourcesOf, STEPS, traitOf, traitsOf } from './traits';

/** A trait that some subjects have far more often than the rest. */
export interface Finding extends Split {
  readonly claim: Claim;
  /** Empty for a stretch of time. */
  readonly field: string;
  /** The field is no value but something that they did: a call to this function, or a retry. */
  readonly isStep: boolean;
  /** The function in whose response the field lies, if it does. */
  readonly responseOf?: string;
  /** The function whose callers the counts are of, where not every subject calls it. */
  readonly amongCallsOf?: string;
  /** Those in question that have the trait. */
  readonly spans: readonly Span[];
}

export interface Question {
  readonly these: readonly Span[];
  readonly others: readonly Span[];
  /** The call in which each of these failed, if they did. */
  readonly failureOf?: (span: Span) => Span;
  /** How often a finding may be made where there is nothing to find. */
  readonly risk: number;
  /** False where the lines that are missing would make any stretch of time look special. */
  readonly mayTestTime: boolean;
  /** A value that is only an echo of what is being explained. */
  readonly isEcho?: (value: string) => boolean;
}

/** So many of each side are searched. The counts of what is found are then taken of all. */
const SAMPLE = 1000;
const MAX_FIELDS = 400;
const MAX_FINDINGS = 5;
/** Beside the surest trait, so many others are told, if they are at least this sure on a scale of logarithms. */
const RIVALS = { most: 2, share: 0.6 };
const ID_NAME = /(^|[._-])(id|uuid|guid|key|no|nr|number|nummer)$|[a-z](Id|ID|Key|No|Number)$/;

interface Field {
  readonly source: string;
  readonly path: string;
}

type Traits = Map<string, Map<string, string>>;

/** An even step would fall into the rhythm of a job that takes turns among its workers. */
function evenly(spans: readonly Span[]): readonly Span[] {
  const step = spans.length / SAMPLE;
  return step <= 1
    ? spans
    : Array.from({ length: SAMPLE }, (_, i) => spans[Math.floor((i + ((i * 0.618034) % 1)) * step)]);
}

function fieldsOf(sampled: readonly Sampled[]): Field[] {
  const paths = new Map<string, Set<string>>();
  // Only where those in question have got to can they be compared.
  sampled.forEach(
    ({ isIn, traits }) => isIn && traits.forEach((_, source) => paths.has(source) || paths.set(source, new Set()))
  );
  sampled.forEach(({ traits }) =>
    traits.forEach((own, source) => own.forEach((_, path) => paths.get(source)?.add(path)))
  );
  const all = [...paths].flatMap(([source, each]) => [...each].map((path) => ({ source, path })));
  return all.filter(({ path }) => !restatesOutcome(path)).slice(0, MAX_FIELDS);
}

interface Sampled {
  readonly span: Span;
  readonly isIn: boolean;
  readonly traits: Traits;
}

type Found = Candidate & { readonly field?: Field };

/** In order of time. */
function* sample({ these, others, failureOf }: Question): Work<Sampled[]> {
  const sampled: Sampled[] = [];
  for (const [spans, isIn] of [
    [these, true],
    [others, false],
  ] as const) {
    for (const span of evenly(spans)) {
      const sources = sourcesOf(span, isIn ? failureOf?.(span) : undefined, !failureOf);
      sampled.push({ span, isIn, traits: new Map([...sources].map(([key, source]) => [key, traitsOf(source)])) });
      if (sampled.length % 64 === 0) {
        yield;
      }
    }
  }
  return sampled.sort((a, b) => a.span.start.ms - b.span.start.ms);
}

function* search(sampled: readonly Sampled[], { risk, mayTestTime, isEcho }: Question): Work<Found[]> {
  const found: Found[] = [];
  let tests = 1;
  for (const field of fieldsOf(sampled)) {
    const having = sampled.filter(({ traits }) => traits.has(field.source));
    const values = having.map(({ traits }) => traits.get(field.source)?.get(field.path));
    if (values.some((value) => value !== values[0])) {
      const column = { values, isIn: having.map(({ isIn }) => isIn) };
      const [byValue, byLimit] = [testValues(column), ID_NAME.test(field.path) ? undefined : testLimits(column)];
      const isOwn =
        byValue?.claim.kind === 'value' &&
        (byValue.claim.value ? !isEcho?.(byValue.claim.value) : field.source !== STEPS);
      [isOwn ? byValue : undefined, byLimit].forEach((candidate) => candidate && found.push({ ...candidate, field }));
      tests++;
      yield;
    }
  }
  const byTime =
    mayTestTime &&
    testTimes(
      sampled.map(({ span }) => span.start.ms),
      sampled.map(({ isIn }) => isIn)
    );
  // With many fields, chance finds something in one of them. Each gets its share of the risk.
  return [...found, ...(byTime ? [byTime] : [])]
    .filter(({ logChance }) => logChance < Math.log(risk / tests))
    .sort((a, b) => a.logChance - b.logChance);
}

function* count({ these, others, failureOf }: Question, claim: Claim, field: Field | undefined): Work<Finding> {
  const sides = [these, others].map(() => ({ hits: [] as Span[], of: 0 }));
  for (const [side, spans] of [these, others].entries()) {
    for (let i = 0; i < spans.length; i++) {
      const source =
        field &&
        sourcesOf(spans[i], side === 0 ? failureOf?.(spans[i]) : undefined, field.source === STEPS).get(field.source);
      if (source || !field) {
        sides[side].of++;
        if (holds(claim, source && field && traitOf(source, field.path), spans[i].start.ms)) {
          sides[side].hits.push(spans[i]);
        }
      }
      if (isPause(i)) {
        yield;
      }
    }
  }
  const [own, rest] = sides;
  const call = field?.source.slice(1);
  return {
    claim,
    field: field?.path ?? '',
    isStep: field?.source === STEPS,
    responseOf: field?.source.startsWith('1') ? call : undefined,
    amongCallsOf: own.of + rest.of < these.length + others.length ? call : undefined,
    spans: own.hits,
    ...{ hits: own.hits.length, of: own.of, otherHits: rest.hits.length, ofOthers: rest.of },
  };
}

/** The surest trait, and those in other fields that fit nearly as well and may be the true cause. */
function withRivals(found: readonly Found[]): Found[] {
  // The same field is often on the item's line, and in each of its calls.
  const nameOf = ({ field }: Found): string => field?.path.split('.').at(-1) ?? '';
  return found
    .filter((each) => each.logChance <= RIVALS.share * found[0].logChance)
    .filter((each, i, all) => all.findIndex((other) => nameOf(other) === nameOf(each)) === i)
    .slice(0, 1 + RIVALS.most);
}

/**
 * The few traits that set some subjects apart from the rest beyond chance, the surest first. Those that it leaves
 * unexplained are searched again, since one error may have several causes.
 */
export function* compare(question: Question): Work<Finding[]> {
  const findings: Finding[] = [];
  let left = yield* sample(question);
  while (findings.length < MAX_FINDINGS && left.filter(({ isIn }) => isIn).length > 1) {
    const found = withRivals(yield* search(left, question));
    if (found.length === 0) {
      break;
    }
    for (const { claim, field } of findings.length === 0 ? found : found.slice(0, 1)) {
      findings.push(yield* count(question, claim, field));
    }
    const [{ claim, field }] = found;
    left = left.filter(({ span, traits }) => {
      const own = field && traits.get(field.source);
      return (field && !own) || !holds(claim, field && own?.get(field.path), span.start.ms);
    });
  }
  // What was found in a sample, or among some, must hold for all.
  return findings.filter(({ hits, of, otherHits, ofOthers }) => hits > 1 && hits * ofOthers > otherHits * of);
}
