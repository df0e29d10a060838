import { isObject, own } from '../../base/json';
import { nearestNames } from '../../base/nearest';
import { excerpt, type Notice } from '../../base/notice';
import { isBlank } from '../../base/paths';
import { describesJobs, type Mapping, tellsStories } from '.';
import { CHECKS } from './values';
import { slipNotices } from './slips';

/** Keys that do nothing by themselves, and what each needs. */
const NEEDS: ReadonlyArray<[keys: Array<keyof Mapping>, has: (mapping: Mapping) => unknown, what: string]> = [
  [['statusRule'], ({ statusCodeField, statusRule }) => statusCodeField ?? statusRule === 'auto', 'statusCodeField'],
  [['counterField', 'callKeyField', 'pathSeparator'], ({ itemField }) => itemField, 'itemField'],
  [
    ['totalField', 'runEnd', 'runStart', 'itemEnd', 'errorLines', 'repeats'],
    describesJobs,
    'runIdField, jobNameField or itemField',
  ],
  [['skippedWords', 'retriedWords'], ({ outcomeField }) => outcomeField, 'outcomeField'],
  [['attemptField', 'threadField', 'nesting'], tellsStories, 'the fields of a job, outcomeField or rules'],
];

/** The keys of a mapping that have no effect, or not the one that they seem to have, each with the reason. */
function idleKeys(mapping: Mapping): Map<keyof Mapping, string> {
  const idle = new Map<keyof Mapping, string>();
  for (const [keys, has, what] of NEEDS) {
    keys.forEach(
      (key) => mapping[key] !== undefined && !has(mapping) && idle.set(key, `${key} has no effect without ${what}.`)
    );
  }
  if (mapping.parentSpanLookupFields?.length && !mapping.spanGroupFields?.length) {
    idle.set(
      'parentSpanLookupFields',
      "Without spanGroupFields, parentSpanLookupFields finds a parent only by its service's name, and then its span's."
    );
  }
  return idle;
}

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
    const isEmpty = isBlank(given) || (Array.isArray(given) && given.length === 0);
    const fault = isEmpty ? undefined : check?.(given);
    if (!check && key !== '$schema') {
      const text = `The mapping key "${excerpt(key)}" is not used. The nearest is "${nearestNames(key, [...CHECKS.keys()], 1)}".`;
      notices.push({ severity: 'warning', code: 'unknown-mapping-key', text });
    } else if (fault) {
      notices.push({ severity: 'error', code: 'bad-mapping', text: `In the mapping, ${key} ${fault}.` });
    }
    return check && !isEmpty && !fault;
  });
  const trimmed = (key: string, given: unknown): unknown =>
    typeof given === 'string' && key !== 'pathSeparator' ? given.trim() : given;
  const mapping: Mapping = Object.fromEntries(accepted.map((key) => [key, trimmed(key, own(value, key))]));
  // A built-in format may supply what a key needs.
  if ((mapping.format ?? 'none') === 'none') {
    idleKeys(mapping).forEach((text) => notices.push({ severity: 'info', code: 'idle-mapping-key', text }));
  }
  return { mapping, notices: notices.concat(slipNotices(mapping)) };
}
