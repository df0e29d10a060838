// Regexes that find a text in a raw line, where JSON may have escaped it. They may find too much, and never too little.
import { anyOf } from './logqlText';
import { parsePattern } from './pattern';

/** A character as it is, and as JSON may have escaped it in either case, also JSON within JSON. */
export function charAsWritten(char: string): string {
  const escaped = (text: string): string =>
    text
      .split('')
      .map((unit) => `\\\\+u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
      .join('');
  const forms = new Set([char, char.toLowerCase(), char.toUpperCase()].map(escaped));
  return `(?:\\\\*${anyOf([char])}|${[...forms].join('|')})`;
}

/** A letter outside ASCII takes 80 bytes of a request, so a word is found by its first few. */
const SPELLED_LETTERS = 4;
/** Codes for colours may stand between a word and a space. */
const COLOURS = '([^\\w ]\\S*m)?';
const SPACES = `${COLOURS} +${COLOURS}`;

/** Runs of spaces, of letters outside ASCII, and of signs that some JSON writers escape. Then any other character. */
const PARTS = /( +)|([^\0-~]+)|([^\w .:,()[\]=#\x7f-\uffff-]+)|[^]/g;

function textAsWritten(text: string): string {
  return text.replace(PARTS, (char, spaces?: string, foreign?: string, escapable?: string) => {
    if (foreign) {
      const letters = [...foreign];
      return letters.slice(0, SPELLED_LETTERS).map(charAsWritten).join('') + (letters[SPELLED_LETTERS] ? '[^ ]*' : '');
    }
    return spaces ? SPACES : escapable ? '[^ ]+' : anyOf([char]);
  });
}

/** Words in any spacing: `not_ok` also finds "not ok" and "NotOk". */
export const wordsAsWritten = (words: string): string =>
  (words.replace(/([a-z])([A-Z])/g, '$1 $2').match(/[\p{L}\p{N}]+/gu) ?? [words]).map(textAsWritten).join('[\\W_]*');

/** A field with a value, in JSON or as a pair. It goes by the last name in the path. */
export const fieldAsWritten = (path: string): string =>
  `${wordsAsWritten(path.split(/[.[]/).findLast((name) => /\p{L}/u.test(name)) ?? path)}\\\\*"? ?[:=] ?("[^"]|[^\\s",}n]|n[^u]|nu[^l])`;

/**
 * A text, or the longest fixed text of a pattern. It is empty if there is none, or only a short number. A capture that `blanks` names must hold no
 * letter or digit, or else one of `nones`, and then the texts on both sides of it are used.
 */
export function patternAsWritten(pattern: string, blanks: readonly string[], nones: readonly string[]): string {
  const { lead, parts, clue } = parsePattern(pattern);
  const at = parts.findIndex(({ name }) => blanks.includes(name));
  if (at < 0) {
    return /^\d\d?$/.test(clue) ? '' : textAsWritten(clue);
  }
  const [before, after] = [parts[at - 1]?.until ?? lead, parts[at].until].map((text) =>
    textAsWritten(text.replace(/: $/, ':'))
  );
  const none = nones.map((each) => `(${textAsWritten(each)})?`).join('');
  return `${before || '(^|\\W)'}\\W*${none && `${none}\\W*`}${after || '($|[^\\w ]| \\S+=)'}`;
}

const STRING = '"([^"\\\\]|\\\\.)*"';

/**
 * Unlike the others, this is sure where it matches: the line's own field, and no quoted or nested one, has a value that is
 * none of `nones`.
 */
export function surelyHasValue(name: string, nones: readonly string[]): string {
  const initials = anyOf([
    nones
      .map((none) => none[0] ?? '')
      .join('')
      .replaceAll('-', ''),
  ]);
  const inJson = `[^"{]*\\{([^"{}]|${STRING}|\\{([^"{}]|${STRING})*\\})*"${name}": ?`;
  return `^(${inJson}|(([^"{]|${STRING})* )?${name}=)"?[^\\s",}\\\\${initials}-]`;
}
