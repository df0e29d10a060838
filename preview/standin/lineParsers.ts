import { isObject, own, parseJson, toText } from '../../src/base/json/json';
import { compileRegex } from './goSyntax';
import { QueryError, unsupported } from './queryError';

/** Reports a line's fields through `found`, and returns the name of the error if the line cannot be read. */
export type LineParser = (line: string, found: (name: string, value: string) => void) => string | undefined;

const MAX_DEPTH = 64;

function labelName(key: string): string {
  return key.trim().replace(/\W/g, '_').replace(/^\d/, '_$&');
}

function objectOf(line: string): object | undefined {
  // Checking first spares an exception for each line of plain text.
  if (!line.trimStart().startsWith('{')) {
    return undefined;
  }
  try {
    return parseJson(line) as object;
  } catch {
    return undefined;
  }
}

/** `| json`: nested keys join with `_`; arrays and nulls are skipped. */
export const jsonFields: LineParser = (line, found) => {
  const walk = (value: unknown, path: string[]): void => {
    if (isObject(value)) {
      const children = path.length < MAX_DEPTH ? Object.entries(value) : [];
      children.forEach(([key, child]) => walk(child, [...path, key]));
    } else if (typeof value !== 'object' && value !== undefined) {
      found(labelName(path.join('_')), String(value));
    }
  };
  const object = objectOf(line);
  walk(object, []);
  return object ? undefined : 'JSONParserErr';
};

/** `| json name="a.b"`: only the fields named. An object or an array is given as JSON. */
export function jsonPaths(wanted: ReadonlyArray<readonly [name: string, path: string]>): LineParser {
  const odd = wanted.find(([, path]) => !/^[a-z_]\w*(\.[a-z_]\w*)*$/i.test(path));
  if (odd) {
    throw unsupported(`the JSON path ${odd[1]}`);
  }
  const inside = (value: unknown, key: string): unknown => (isObject(value) ? own(value, key) : undefined);
  return (line, found) => {
    const object = objectOf(line);
    for (const [name, path] of object ? wanted : []) {
      found(name, toText(path.split('.').reduce(inside, object)));
    }
    return object ? undefined : 'JSONParserErr';
  };
}

/** `| regexp`: a label for each named group. A line that does not match is no error. */
export function regexpFields(pattern: string): LineParser {
  const regex = compileRegex(pattern, { whole: false });
  if (!/\(\?P?<\w+>/.test(pattern)) {
    throw new QueryError(`parse error: at least one named capture must be supplied, in ${pattern}`);
  }
  return (line, found) => {
    for (const [name, value] of Object.entries(regex.exec(line)?.groups ?? {})) {
      found(name, value ?? '');
    }
    return undefined;
  };
}

const PAIR = /(?:^|\s)([^\s="]+)=(?:"((?:[^"\\]|\\.)*)"|([^\s"]*))/g;

function unescape(quoted: string): string {
  try {
    return JSON.parse(`"${quoted}"`);
  } catch {
    return quoted;
  }
}

/** `| logfmt`: what is not a pair, and pairs with no value, are passed over. */
export const logfmtFields: LineParser = (line, found) => {
  for (const [, key, quoted, bare] of line.matchAll(PAIR)) {
    if (quoted || bare) {
      found(labelName(key), bare ?? unescape(quoted));
    }
  }
  return undefined;
};
