// A caller's objects may hold what JSON cannot.
import type { Fields } from '../../base/json';
import { MAX_NESTING } from './limits';

/** In any realm: made by a literal, by `JSON.parse`, or with no prototype. */
function isPlainObject(value: object): boolean {
  const prototype = Object.getPrototypeOf(value) as object | null;
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Whether JSON can hold it as it is, within so many levels. Then it has no cycle either. */
export function isPlainJson(value: unknown, levels = MAX_NESTING): boolean {
  if (typeof value !== 'object' || value === null) {
    return typeof value !== 'bigint' && typeof value !== 'function' && typeof value !== 'symbol';
  }
  if (levels === 0 || !(Array.isArray(value) || isPlainObject(value))) {
    return false;
  }
  for (const key in value) {
    if (!isPlainJson((value as Fields)[key], levels - 1)) {
      return false;
    }
  }
  return true;
}

/** For the objects whose content is not in their keys. Unlike `instanceof`, this knows those of other realms too. */
function opened(value: object): unknown {
  switch (Object.prototype.toString.call(value)) {
    case '[object Error]': {
      const { name, message, stack, cause } = value as Error;
      return { type: name, message, stack, cause, ...value };
    }
    case '[object Map]':
      return Object.fromEntries(value as Map<string, unknown>);
    case '[object Set]':
      return [...(value as Set<unknown>)];
    default:
      return value;
  }
}

/** With `isCyclic`, each object is written once only. */
function tryCopy(record: Fields, isCyclic: boolean): unknown {
  const seen = new Set<object>();
  const replace = (_key: string, inner: unknown): unknown => {
    if (typeof inner === 'bigint') {
      return Number.isSafeInteger(Number(inner)) ? Number(inner) : String(inner);
    }
    if (typeof inner !== 'object' || inner === null) {
      return inner;
    }
    return isCyclic && seen.size === seen.add(inner).size ? '[repeated object]' : opened(inner);
  };
  try {
    return JSON.parse(JSON.stringify(record, replace));
  } catch {
    return undefined;
  }
}

/** A copy that JSON can hold, in which a BigInt keeps its digits and an Error its stack. Undefined if it is too deep. */
export function asJson(record: Fields): unknown {
  const copy = tryCopy(record, false) ?? tryCopy(record, true);
  return isPlainJson(copy) ? copy : undefined;
}
