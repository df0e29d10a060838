import { QueryError } from '../queryError';
import { refuse, type Syntax } from '../syntax';
import type { Metric, Sample, Vector } from './vector';

/** A literal is a plain number. */
export type Operand = Metric | number;

/** No result removes the sample. */
type Combine = (left: number, right: number) => number | undefined;

const ARITHMETIC = new Map<string, Combine>([
  ['+', (a, b) => a + b],
  ['-', (a, b) => a - b],
  ['*', (a, b) => a * b],
  ['/', (a, b) => (b === 0 ? NaN : a / b)],
  ['%', (a, b) => a % b],
  ['^', (a, b) => a ** b],
]);

const COMPARISONS = new Map<string, (left: number, right: number) => boolean>([
  ['==', (a, b) => a === b],
  ['!=', (a, b) => a !== b],
  ['>', (a, b) => a > b],
  ['>=', (a, b) => a >= b],
  ['<', (a, b) => a < b],
  ['<=', (a, b) => a <= b],
]);

const SETS = new Map<string, (left: Vector, right: Vector) => Vector>([
  ['and', (left, right) => new Map([...left].filter(([key]) => right.has(key)))],
  ['unless', (left, right) => new Map([...left].filter(([key]) => !right.has(key)))],
  ['or', (left, right) => new Map([...right, ...left])],
]);

function mapValues(vector: Vector, valueOf: (value: number, key: string) => number | undefined): Vector {
  const result = new Map<string, Sample>();
  for (const [key, sample] of vector) {
    const value = valueOf(sample.value, key);
    if (value !== undefined) {
      result.set(key, { labels: sample.labels, value });
    }
  }
  return result;
}

function stepByStep(left: Metric, right: Metric, merge: (left: Vector, right: Vector) => Vector): Metric {
  return (source, steps) => {
    const [lefts, rights] = [left(source, steps), right(source, steps)];
    return lefts.map((vector, step) => merge(vector, rights[step]));
  };
}

function eachValue(metric: Metric, valueOf: (value: number) => number | undefined): Metric {
  return (source, steps) => metric(source, steps).map((vector) => mapValues(vector, valueOf));
}

/** Samples are matched by all their labels. A comparison filters, or with `bool` gives 1 or 0. */
export function binaryOperation(node: Syntax, left: Operand, right: Operand): Operand {
  const [, { text }, modifier] = node.children;
  const operator = text.toLowerCase();
  const isBool = modifier.text === 'bool';
  const compare = COMPARISONS.get(operator);
  if (modifier.text !== '' && !(isBool && compare)) {
    refuse(modifier);
  }
  const merge = SETS.get(operator);
  if (merge) {
    if (typeof left === 'number' || typeof right === 'number') {
      throw new QueryError(`parse error: unexpected literal in the logical/set binary operation (${operator})`);
    }
    return stepByStep(left, right, merge);
  }

  const combine: Combine = compare
    ? (a, b) => (isBool ? Number(compare(a, b)) : compare(a, b) ? (typeof left === 'number' ? b : a) : undefined)
    : (ARITHMETIC.get(operator) ?? refuse(node));
  if (typeof left === 'number') {
    if (typeof right === 'number') {
      return compare ? Number(compare(left, right)) : (combine(left, right) ?? NaN);
    }
    return eachValue(right, (value) => combine(left, value));
  }
  if (typeof right === 'number') {
    return eachValue(left, (value) => combine(value, right));
  }
  return stepByStep(left, right, (lefts, rights) =>
    mapValues(lefts, (value, key) => {
      const other = rights.get(key);
      return other && combine(value, other.value);
    })
  );
}
