import { type Fields } from '../base/json';
import { isBlank, mayHold, readPath } from '../base/paths';
import { parseInstant } from '../base/time';
import type { Description } from './described/description';
import { FIELD_KEYS, type FieldKey } from './mapping';
import { EXCEPTION_PATHS } from './payload';
import { USUAL_PATHS } from './usualFields';

/** What lines with one set of keys can have at all, so that each line tries little. */
export interface Shape {
  readonly keys: readonly string[];
  readonly paths: Record<FieldKey, string[]>;
  readonly exceptionPaths: string[];
  readonly formats: readonly Description[];
}

const REMEMBERED_SHAPES = 32;

function hasKeys(fields: Fields, keys: readonly string[]): boolean {
  let count = 0;
  for (const key in fields) {
    if (key !== keys[count++]) {
      return false;
    }
  }
  return count === keys.length;
}

export function shapeFinder(
  formatsFor: (keys: readonly string[]) => readonly Description[]
): (fields: Fields) => Shape {
  const recent: Shape[] = [];
  return (fields) => {
    let shape = recent.find((known) => hasKeys(fields, known.keys));
    if (!shape) {
      const keys = Object.keys(fields);
      const possible = (paths: readonly string[] = []): string[] => paths.filter((path) => mayHold(keys, path));
      const paths = Object.fromEntries(FIELD_KEYS.map((key) => [key, possible(USUAL_PATHS[key])])) as Shape['paths'];
      shape = { keys, paths, exceptionPaths: possible(EXCEPTION_PATHS), formats: formatsFor(keys) };
      recent.unshift(shape);
      recent.length = Math.min(recent.length, REMEMBERED_SHAPES);
    }
    return shape;
  };
}

/** What loggers write for an id that there is none of. */
const NONES = new Set<unknown>(['-', '0', 0, 'null', 'None', 'undefined', 'N/A', 'n/a', 'unknown', '(null)']);

/** A usual name counts only where it holds a plain value: `service` may be a name, or an object with one. */
export function readUsual(fields: Fields, paths: readonly string[], isId = false): unknown {
  for (const path of paths) {
    const value = readPath(fields, path);
    if (!isBlank(value) && !(isId && NONES.has(value)) && (typeof value !== 'object' || parseInstant(value))) {
      return value;
    }
  }
  return undefined;
}
