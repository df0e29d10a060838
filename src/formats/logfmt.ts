import { endOfString, type Fields } from '../base/json';

const KEY = /\s*(?:([^\s="]+)=|\S+)/y;
const BARE_VALUE = /\S*/y;

function unquote(quoted: string): string {
  try {
    return JSON.parse(quoted) as string;
  } catch {
    return quoted.slice(1, -1);
  }
}

/** The pairs of a logfmt line, or nothing if the line has fewer than two. Words between pairs are passed over. */
export function parseLogfmt(text: string): Fields | undefined {
  if (!text.includes('=')) {
    return undefined;
  }
  const pairs: Array<[string, string]> = [];
  KEY.lastIndex = 0;
  for (let match = KEY.exec(text); match; match = KEY.exec(text)) {
    const start = KEY.lastIndex;
    if (match[1] === undefined) {
      continue;
    }
    if (text[start] === '"') {
      const end = endOfString(text, start);
      pairs.push([match[1], end < 0 ? text.slice(start + 1) : unquote(text.slice(start, end))]);
      KEY.lastIndex = end < 0 ? text.length : end;
    } else {
      BARE_VALUE.lastIndex = start;
      const value = BARE_VALUE.exec(text)?.[0] ?? '';
      pairs.push([match[1], value]);
      KEY.lastIndex = start + value.length;
    }
  }
  return pairs.length >= 2 ? Object.fromEntries(pairs) : undefined;
}
