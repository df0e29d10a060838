import { MS_PER_UNIT } from '../../base/duration';
import { isObject, toText } from '../../base/json';
import { excerpt } from '../../base/notice';
import { hasCapture, patternFault } from '../../base/pattern';
import { isTimeZone } from '../../base/time';
import { SPAN_KINDS } from '../../input/spanKinds';
import { FORMAT_NAMES } from '../formatNames';
import { FIELD_KEYS, LIST_KEYS, MEANINGS, parseSpanKind, SUBJECTS, WORD_KEYS } from '.';

/** Says what is wrong with a value, in words that follow the key's name. Nothing if it is sound. */
type Check = (value: unknown) => string | undefined;

const isText = (value: unknown): value is string => typeof value === 'string';
const shown = (value: unknown): string => excerpt(isText(value) ? `"${value}"` : toText(value) || 'nothing');

const must =
  (accepts: (value: unknown) => boolean, expected: string): Check =>
  (value) =>
    accepts(value) ? undefined : `must be ${expected}, not ${shown(value)}`;
const oneOf = (...words: string[]): Check =>
  must((value) => words.includes(value as string), `one of ${words.join(', ')}`);
const texts = (expected: string): Check => must((value) => [value].flat().every(isText), expected);

const listOf =
  (expected: string, check: Check): Check =>
  (value) => {
    const faults = Array.isArray(value) ? value.map(check) : undefined;
    const at = faults?.findIndex(Boolean) ?? -1;
    return faults
      ? faults[at] && `has a fault in entry ${at + 1}: it ${faults[at]}`
      : must(() => false, `a list of ${expected}`)(value);
  };

const checkPattern: Check = (value) => {
  const fault = isText(value) && patternFault(value);
  return isText(value)
    ? fault
      ? `has the pattern ${shown(value)}, and ${fault}`
      : undefined
    : must(isText, 'a pattern')(value);
};

const checkMatch: Check = (value) => {
  const wanted = isObject(value) ? Object.values(value).flat() : [];
  if (wanted.length === 0 || wanted.some((each) => typeof each === 'object')) {
    return must(() => false, 'an object of fields and their values, such as {"event": "done"}')(value);
  }
  return wanted.filter(isText).filter(hasCapture).map(checkPattern).find(Boolean);
};

const checkSet = must(
  (value) => isObject(value) && Object.values(value).every(isText),
  'an object of fields and texts, such as {"step": "setup"}'
);

const checkRule: Check = (rule) => {
  if (!isObject(rule)) {
    return must(isObject, '{"match": {field: value}, "means": meaning}')(rule);
  }
  const unknown = Object.keys(rule).find((key) => !['match', 'set', 'means', 'of'].includes(key));
  const [match, set, means, of] = [
    checkMatch(rule.match),
    rule.set !== undefined && checkSet(rule.set),
    rule.means && oneOf(...MEANINGS)(rule.means),
    rule.of && oneOf(...SUBJECTS)(rule.of),
  ];
  const fault =
    (match && `"match" that ${match}`) ||
    (set && `"set" that ${set}`) ||
    (means && `"means" that ${means}`) ||
    (of && `"of" that ${of}`);
  return unknown
    ? `has the key ${shown(unknown)}, where a rule has only match, set, means and of`
    : fault
      ? `has a ${fault}`
      : undefined;
};

const isKindRule = (rule: unknown): boolean =>
  isObject(rule) && isObject(rule.match) && parseSpanKind(rule.kind) !== undefined;
const KINDS = SPAN_KINDS.join(', ');

/** Every key that a mapping can have. */
export const CHECKS = new Map<string, Check>([
  ['format', oneOf('none', ...FORMAT_NAMES)],
  ...FIELD_KEYS.map((key): [string, Check] => [key, texts('a field name, or a list of them')]),
  ...LIST_KEYS.map((key): [string, Check] => [key, texts('a list of field names')]),
  ...WORD_KEYS.map((key): [string, Check] => [key, texts('a list of status words')]),
  ['noneValues', texts('a list of texts')],
  ['patterns', listOf('patterns', checkPattern)],
  ['when', listOf('{field: value}', checkMatch)],
  ['rules', listOf('rules', checkRule)],
  ['nesting', oneOf('ids', 'time')],
  ['pathSeparator', must(isText, 'a text such as "/"')],
  ...['runStart', 'runEnd', 'itemEnd'].map((key): [string, Check] => [key, oneOf('logged', 'optional')]),
  ['errorLines', oneOf('fail', 'warn')],
  ['repeats', oneOf('tries', 'items')],
  ['statusRule', oneOf('auto', 'nonZero')],
  ['durationUnit', oneOf(...Object.keys(MS_PER_UNIT))],
  ['durationAnchor', oneOf('start', 'end')],
  ['dateOrder', oneOf('dmy', 'mdy')],
  ['timeZone', must((value) => isText(value) && isTimeZone(value), 'a time zone such as Europe/Oslo or +01:00')],
  ['defaultSpanKind', must((value) => parseSpanKind(value) !== undefined, `one of ${KINDS}`)],
  [
    'spanKindRules',
    must(
      (value) => Array.isArray(value) && value.every(isKindRule),
      `a list of {"match": {field: value}, "kind": kind}, where kind is one of ${KINDS}`
    ),
  ],
]);
