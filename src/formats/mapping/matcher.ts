import { type Fields, toText } from '../../base/json/json';
import { readPath } from '../../base/json/paths';
import { type Captures, hasCapture, matchPattern, parsePattern } from '../../base/text/pattern';
import { parseInstant } from '../../base/time/time';
import { parseLevel } from '../record/levels';
import { firstResult } from './firstResult';
import type { Match } from '.';

/** Gives what it captured, or undefined if the line does not fit. `message` is the line's, wherever that came from. */
export type Matcher = (fields: Fields, message: string) => Captures | undefined;

const NOTHING: Captures = [];

/** A loose pattern fits almost any text, so `level`, `time` and `…_hex` must hold what they are named for. */
const isCredible = ([name, value]: Captures[number]): boolean =>
  name === 'level'
    ? parseLevel(value) !== ''
    : name.endsWith('_hex')
      ? /^[\da-f]{16,}$/i.test(value)
      : name !== 'time' || parseInstant(value, { dateOrder: 'dmy' }) !== undefined || parseInstant(value) !== undefined;

export function patternMatcher(source: string): (text: string) => Captures | undefined {
  const pattern = parsePattern(source);
  return (text) => {
    const captures = text === '' ? undefined : matchPattern(pattern, text);
    return captures?.every(isCredible) ? captures : undefined;
  };
}

/** The same with a space between the day and the clock of `<time>`, where that would otherwise end at the space. */
export function spacedTimeMatcher(source: string): (text: string) => Captures | undefined {
  const pattern = parsePattern(source.replace('<time> ', '<time> <time> '));
  return (text) => {
    const captures = matchPattern(pattern, text) ?? [];
    const at = captures.findIndex(([name]) => name === 'time');
    if (at < 0) {
      return undefined;
    }
    captures.splice(at, 2, ['time', `${captures[at][1]} ${captures[at + 1][1]}`]);
    return captures.every(isCredible) ? captures : undefined;
  };
}

function valueMatcher(wanted: Match[string]): (text: string) => Captures | undefined {
  const texts = [wanted].flat().map(toText);
  const words = new Set(texts.filter((text) => !hasCapture(text)).map((text) => text.toLowerCase()));
  const match = firstResult(texts.filter(hasCapture).map(patternMatcher));
  return (text) => (words.size > 0 && words.has(text.trim().toLowerCase()) ? NOTHING : match(text));
}

export function matcherOf(match: Match): Matcher {
  const tests = Object.entries(match).map(([path, wanted]) => ({ path, test: valueMatcher(wanted) }));
  return (fields, message) => {
    let all = NOTHING;
    for (const { path, test } of tests) {
      const captures = test(path === 'message' ? message : toText(readPath(fields, path)));
      if (!captures) {
        return undefined;
      }
      all = captures.length > 0 ? all.concat(captures) : all;
    }
    return all;
  };
}

/** An empty capture hides no field that the line has. */
export function withCaptures(fields: Fields, captures: Captures): Fields {
  if (captures.every(([, value]) => value === '')) {
    return fields;
  }
  const all: Record<string, unknown> = Object.assign({}, fields);
  for (const [name, value] of captures) {
    if (value !== '') {
      all[name] = value;
    }
  }
  return all;
}
