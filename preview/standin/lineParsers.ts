import { isObject, parseJson } from '../../src/records/json';

/** Reports a line's fields through `found`, and returns the name of the error if the line cannot be read. */
export type LineParser = (line: string, found: (name: string, value: string) => void) => string | undefined;

const MAX_DEPTH = 64;

function labelName(key: string): string {
  return key.trim().replace(/\W/g, '_').replace(/^\d/, '_$&');
}

/** `| json`: nested keys join with `_`; arrays and nulls are skipped. */
export const jsonFields: LineParser = (line, found) => {
  const walk = (value: unknown, path: string[]): void => {
    if (isObject(value)) {
      const children = path.length < MAX_DEPTH ? Object.entries(value) : [];
      children.forEach(([key, child]) => walk(child, [...path, key]));
    } else if (typeof value !== 'object') {
      found(labelName(path.join('_')), String(value));
    }
  };
  // Checking first spares an exception for each line of plain text.
  if (!line.trimStart().startsWith('{')) {
    return 'JSONParserErr';
  }
  try {
    walk(parseJson(line), []);
    return undefined;
  } catch {
    return 'JSONParserErr';
  }
};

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
