import { MS_PER_UNIT } from '../base/duration';
import { isObject, own, toText } from '../base/json';
import { nearestNames } from '../base/nearest';
import { excerpt, type Notice } from '../base/notice';
import { isBlank } from '../base/paths';
import { isTimeZone } from '../base/time';
import { FIELD_KEYS, LIST_KEYS, type Mapping, parseSpanKind, SPAN_KINDS, WORD_KEYS } from './mapping';

type Check = readonly [accepts: (value: unknown) => boolean, expected: string];

const isText = (value: unknown): value is string => typeof value === 'string';
const oneOf = (...words: string[]): Check => [(value) => words.includes(value as string), `one of ${words.join(', ')}`];
const isRule = (rule: unknown): boolean =>
  isObject(rule) && isObject(rule.match) && parseSpanKind(rule.kind) !== undefined;

const PATH: Check = [isText, 'a field name'];
const PATHS: Check = [
  (value) => isText(value) || (Array.isArray(value) && value.every(isText)),
  'a list of field names',
];
const KINDS = SPAN_KINDS.join(', ');

const CHECKS = new Map<string, Check>([
  ...FIELD_KEYS.map((key): [string, Check] => [key, PATH]),
  ...LIST_KEYS.map((key): [string, Check] => [key, PATHS]),
  ...WORD_KEYS.map((key): [string, Check] => [key, [PATHS[0], 'a list of status words']]),
  ['statusRule', oneOf('auto', 'nonZero')],
  ['durationUnit', oneOf(...Object.keys(MS_PER_UNIT))],
  ['durationAnchor', oneOf('start', 'end')],
  ['dateOrder', oneOf('dmy', 'mdy')],
  ['timeZone', [(value) => isText(value) && isTimeZone(value), 'a time zone such as Europe/Oslo or +01:00']],
  ['defaultSpanKind', [(value) => parseSpanKind(value) !== undefined, `one of ${KINDS}`]],
  [
    'spanKindRules',
    [
      (value) => Array.isArray(value) && value.every(isRule),
      `a list of {"match": {field: value}, "kind": kind}, where kind is one of ${KINDS}`,
    ],
  ],
]);

/** Checks a mapping from a file, a caller or saved options. What is wrong with it is left out and named. */
export function parseMapping(value: unknown): { mapping: Mapping; notices: Notice[] } {
  const notices: Notice[] = [];
  if (!isObject(value)) {
    const text = 'The mapping must be a JSON object, such as {"traceIdField": "requestId"}.';
    return { mapping: {}, notices: value === undefined ? [] : [{ severity: 'error', code: 'bad-mapping', text }] };
  }
  const accepted = Object.keys(value).filter((key) => {
    const given = own(value, key);
    const check = CHECKS.get(key);
    if (!check) {
      const text = `The mapping key "${excerpt(key)}" is not used. The nearest is "${nearestNames(key, [...CHECKS.keys()], 1)}".`;
      notices.push({ severity: 'warning', code: 'unknown-mapping-key', text });
    } else if (!isBlank(given) && !check[0](given)) {
      const text = `In the mapping, ${key} must be ${check[1]}, not ${excerpt(isText(given) ? `"${given}"` : toText(given))}.`;
      notices.push({ severity: 'error', code: 'bad-mapping', text });
    }
    return check && !isBlank(given) && check[0](given);
  });
  const trimmed = (given: unknown): unknown => (isText(given) ? given.trim() : given);
  return { mapping: Object.fromEntries(accepted.map((key) => [key, trimmed(own(value, key))])), notices };
}
