import { endOfString, type Fields } from '../base/json';

/** A key may follow an opening bracket or a comma, as in `Key(dag_id='a', try=1)`. */
const KEY = /[\s,;([{]*(?:([^\s="',;()[\]{}]+)=|[^\s,;([{]+)/y;
const BARE_VALUE = /\S*/y;
const SINGLE_QUOTED = /'([^']*)'(?![^\s,;)\]}])/y;
const OPENERS: Record<string, string> = { ')': '(', ']': '[', '}': '{' };

/** Less the commas and closing brackets of the sentence around it. A bracket that the value itself opened stays. */
function withoutPunctuation(value: string): string {
  let end = value.length;
  for (let steps = 0; steps < 8 && end > 0; steps++) {
    const last = value[end - 1];
    if (last !== ',' && last !== ';' && (!OPENERS[last] || value.includes(OPENERS[last]))) {
      break;
    }
    end--;
  }
  return value.slice(0, end);
}

function unquote(quoted: string): string {
  try {
    return JSON.parse(quoted) as string;
  } catch {
    return quoted.slice(1, -1);
  }
}

/** The pairs of a logfmt line, or nothing if it has none. Words between pairs are passed over. */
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
      BARE_VALUE.lastIndex = SINGLE_QUOTED.lastIndex = start;
      const quoted = text[start] === "'" ? SINGLE_QUOTED.exec(text) : null;
      const value = (quoted ?? BARE_VALUE.exec(text))?.[0] ?? '';
      pairs.push([match[1], quoted ? quoted[1] : withoutPunctuation(value)]);
      KEY.lastIndex = start + value.length;
    }
  }
  return pairs.length > 0 ? Object.fromEntries(pairs) : undefined;
}
