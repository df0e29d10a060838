// A caller's objects may hold what JSON cannot.
import type { Fields } from '../../base/json/json';
import { MAX_NESTING } from './limits';

/** Unlike `instanceof`, this knows objects of other realms too. */
const kindOf = (value: unknown): string => Object.prototype.toString.call(value).slice('[object '.length, -1);

/** For the objects whose content is not in their keys: what to write instead. `json` is what their `toJSON` gives. */
const OPENERS = new Map<string, (value: never, json: object) => unknown>([
  ['Error', ({ name, message, stack, cause }: Error, json) => ({ type: name, message, stack, cause, ...json })],
  ['Map', (map: Map<string, unknown>) => Object.fromEntries(map)],
  ['Set', (set: Set<unknown>) => [...set]],
  ['Date', (_, json) => json],
]);

/** Whether later steps can take it as it is, and walk it to its end within so many levels. Then it has no cycle. */
function isWalkable(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) {
    return typeof value !== 'bigint';
  }
  if (levels === 0 || (value.constructor !== Object && OPENERS.has(kindOf(value)))) {
    return false;
  }
  for (const key in value) {
    if (!isWalkable((value as Fields)[key], levels - 1)) {
      return false;
    }
  }
  return true;
}

/** With `isCyclic`, each object is written once only. */
function copy(record: Fields, isCyclic: boolean): unknown {
  const seen = new Set<unknown>();
  function replace(this: Fields, key: string, json: unknown): unknown {
    if (typeof json === 'bigint') {
      return Number.isSafeInteger(Number(json)) ? Number(json) : String(json);
    }
    if (typeof json !== 'object' || json === null) {
      return typeof json === 'number' && !Number.isFinite(json) ? String(json) : json;
    }
    const value = this[key];
    if (isCyclic && seen.size === seen.add(value).size) {
      return '[repeated object]';
    }
    return OPENERS.get(kindOf(value))?.(value as never, json) ?? json;
  }
  return JSON.parse(JSON.stringify(record, replace));
}

/** A cycle shows as a TypeError, or through an Error's `cause` as a stack that overflows. So does mere depth. */
function copyUnlessTooDeep(record: Fields): unknown {
  try {
    return copy(record, false);
  } catch {
    try {
      return copy(record, true);
    } catch (error) {
      if ((error as Error | undefined)?.name !== 'RangeError') {
        throw error;
      }
      return undefined;
    }
  }
}

/**
 * The record, or a copy in which a BigInt keeps its digits and an Error its stack. Undefined if it is nested too deeply.
 * Throws what a getter or a `toJSON` of it does.
 */
export function asJson(record: Fields): unknown {
  if (isWalkable(record, MAX_NESTING)) {
    return record;
  }
  const fields = copyUnlessTooDeep(record);
  return isWalkable(fields, MAX_NESTING) ? fields : undefined;
}
