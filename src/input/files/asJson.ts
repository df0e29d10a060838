// A caller's objects may hold what JSON cannot.
import type { Fields } from '../../base/json';
import { MAX_NESTING } from './limits';

export function isDeeperThan(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) {
    return false;
  }
  return levels === 0 || Object.values(value).some((inner) => isDeeperThan(inner, levels - 1));
}

/** Unlike `instanceof`, this knows objects of other realms too. */
const kindOf = (value: object): string => Object.prototype.toString.call(value);

/** Whether it holds something whose content is not in its keys. */
function holdsOpaque(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null || levels === 0) {
    return false;
  }
  const isOpaque = value.constructor !== Object && /(?:Error|Date|Map|Set)\]$/.test(kindOf(value));
  return isOpaque || Object.values(value).some((inner) => holdsOpaque(inner, levels - 1));
}

function opened(value: object): unknown {
  switch (kindOf(value)) {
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

function tryStringify(value: unknown, replacer?: (key: string, value: unknown) => unknown): string | undefined {
  try {
    return JSON.stringify(value, replacer);
  } catch {
    return undefined;
  }
}

/** A BigInt keeps its digits, and an Error its stack. With `isCyclic`, each object is written once only. */
function forgivingJson(value: Fields, isCyclic: boolean): string | undefined {
  const seen = new Set<object>();
  return tryStringify(value, (_key, inner) => {
    if (typeof inner === 'bigint') {
      return Number.isSafeInteger(Number(inner)) ? Number(inner) : String(inner);
    }
    if (typeof inner !== 'object' || inner === null) {
      return inner;
    }
    return isCyclic && seen.size === seen.add(inner).size ? '[repeated object]' : opened(inner);
  });
}

/** The record as JSON, and as fields that later steps can walk to their end: itself, or else a copy. */
export function asJson(record: Fields): { json: string; fields: unknown } | undefined {
  const plain = tryStringify(record);
  if (plain !== undefined && !holdsOpaque(record, MAX_NESTING)) {
    return { json: plain, fields: record };
  }
  const json = (plain === undefined ? undefined : forgivingJson(record, false)) ?? forgivingJson(record, true);
  return json === undefined ? undefined : { json, fields: JSON.parse(json) };
}
