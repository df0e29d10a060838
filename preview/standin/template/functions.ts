import { compileRegex } from '../goSyntax';
import type { Row } from '../row';

export type Value = string | boolean | Date;

/** A template that parses, but cannot be applied to a line. */
export class TemplateFault extends Error {}

export interface TemplateFunction {
  /** The fewest arguments and the most. */
  readonly arity: readonly [number, number];
  readonly call: (args: Value[], row: Row) => Value;
}

export function text(value: Value): string {
  if (typeof value !== 'string') {
    throw new TemplateFault('wrong type for value; expected string');
  }
  return value;
}

function millis(value: Value): string {
  if (!(value instanceof Date)) {
    throw new TemplateFault('wrong type for value; expected time.Time');
  }
  return String(value.getTime());
}

function equals(a: Value, b: Value): boolean {
  if (typeof a !== typeof b) {
    throw new TemplateFault('incompatible types for comparison');
  }
  return a.valueOf() === b.valueOf();
}

/** As Go expands it: a name runs as far as it can, so `$1x` is the group `1x`, and a missing group is empty. */
function replaceAll(pattern: string, source: string, replacement: string): string {
  const regex = compileRegex(pattern, { whole: false });
  let [result, end] = ['', -1];
  for (const match of source.matchAll(new RegExp(regex, `${regex.flags}g`))) {
    // Go passes over an empty match that touches the one before.
    if (match[0] !== '' || match.index !== end) {
      const group = (name: string): string => (/^\d+$/.test(name) ? match[Number(name)] : match.groups?.[name]) ?? '';
      result += source.slice(Math.max(end, 0), match.index);
      result += replacement.replace(/\$(?:\$|\{(\w+)\}|(\w+))/g, (all, braced?: string, bare?: string) =>
        all === '$$' ? '$' : group(braced ?? bare ?? '')
      );
      end = match.index + match[0].length;
    }
  }
  return result + source.slice(Math.max(end, 0));
}

/** `and` and `or` give one of their arguments, as in Go. An empty string is false, in Go as here. */
export const FUNCTIONS = new Map<string, TemplateFunction>([
  ['and', { arity: [1, Infinity], call: (args) => args.find((arg) => !arg) ?? args[args.length - 1] }],
  ['or', { arity: [1, Infinity], call: (args) => args.find(Boolean) ?? args[args.length - 1] }],
  ['not', { arity: [1, 1], call: ([value]) => !value }],
  ['eq', { arity: [2, Infinity], call: ([value, ...others]) => others.some((other) => equals(value, other)) }],
  ['ne', { arity: [2, 2], call: ([a, b]) => !equals(a, b) }],
  ['lower', { arity: [1, 1], call: ([value]) => text(value).toLowerCase() }],
  ['trim', { arity: [1, 1], call: ([value]) => text(value).trim() }],
  ['hasPrefix', { arity: [2, 2], call: ([prefix, value]) => text(value).startsWith(text(prefix)) }],
  ['regexReplaceAll', { arity: [3, 3], call: ([regex, value, by]) => replaceAll(text(regex), text(value), text(by)) }],
  ['unixEpochMillis', { arity: [1, 1], call: ([time]) => millis(time) }],
  ['__line__', { arity: [0, 0], call: (_, row) => row.line }],
  ['__timestamp__', { arity: [0, 0], call: (_, row) => new Date(row.entry.ms) }],
]);
