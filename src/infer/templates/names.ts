// A word is known to be a name only where it varies. What the frequent lines show is then used on the rare ones.
import { groupBy } from '../../base/work/collections';
import { tellsFailure } from '../hints';
import type { SampleLine } from '../sample';
import type { Group } from './mine';
import { textsOf, valuesIn } from './patterns';
import { tellsMore } from './stragglers';
import { hasLetter, isTelling, keyOf, anchorOf, SLOT, type Token, tokensOf } from './tokens';

/** A name that so many more lines have than those that showed it to be one is an ordinary word. */
const MAX_SPREAD = 25;
const MAX_NAME_TOKENS = 8;
const MAX_RARE = 200;
/** The start of a line or a word, and the words after it up to a mark. */
const CLAUSE = /(?<=^|(?<!\S)(\p{L}{2,30}:? ))(?=(\p{L}[\p{L}\d_ -]{1,40}?)(?: ?[:,;(.]| - |$))/gu;

const caseOf = (name: string): string => (/^\p{Ll}/u.test(name) ? 'a' : /\p{Ll}/u.test(name) ? 'Aa' : 'A');

/**
 * What rare lines have in the place of a template's first name. They begin as it does and go on otherwise, or they tell of
 * trouble and have the same word before the name: "Saved data for <_>" and "No answer for Oslo: timeout".
 */
function namesInPlace(tokens: readonly Token[], known: readonly string[], rare: readonly SampleLine[]): string[] {
  const at = tokens.findIndex(({ holdsWords }) => holdsWords);
  const lead = tokens.slice(0, at).filter(({ isInHead }) => !isInHead);
  const isFramed = isTelling(keyOf(lead)) && (tokens[at + 1]?.text ?? SLOT) !== SLOT;
  const framed = isFramed ? valuesIn(textsOf(tokens.slice(0, at + 2)), rare).flatMap((values) => values.slice(-1)) : [];
  const [anchor, cases] = [anchorOf(keyOf(lead)), new Set(known.map(caseOf))];
  const isAlike = (name: string): boolean =>
    name.split(' ').every((word) => cases.has(caseOf(word))) && (caseOf(name) !== 'a' || !name.includes(' '));
  const anchored = rare
    .filter(({ level, text }) => level !== 'info' || tellsFailure(text))
    .flatMap(({ text, headLength }) => [...text.slice(headLength, 300).matchAll(CLAUSE)])
    .flatMap(([, word = '', name]) => (anchorOf(word) === anchor && isAlike(name) ? name : []));
  return [...framed, ...anchored].filter((name) => !tellsMore(name, true));
}

/** The words that stood in a slot, as tokens, by the first of them. */
export function namesIn(
  groups: ReadonlyArray<Group<number[]>>,
  sample: readonly SampleLine[],
  all: ReadonlyArray<readonly Token[]>
): Map<string, Token[][]> {
  const uses = new Map<string, number>();
  for (const { tokens, members } of groups.filter((group) => group.tokens.some(({ holdsWords }) => holdsWords))) {
    const lines = members.flat().map((i) => sample[i]);
    const known = valuesIn(textsOf(tokens), lines).flat();
    const rare = groups
      .filter(({ lineCount }) => lines.length > 2 && lineCount * 2 <= lines.length)
      .slice(0, MAX_RARE)
      .map((group) => sample[group.members[0][0]]);
    const names = known.filter((value) => /^\p{L}/u.test(value));
    [...known, ...namesInPlace(tokens, names, rare)].forEach((value) => uses.set(value, (uses.get(value) ?? 0) + 1));
  }
  const spread = new Map<string, number>();
  all.flat().forEach(({ text }) => spread.set(text, (spread.get(text) ?? 0) + 1));
  const names = [...uses].flatMap(([value, count]) => {
    const tokens = tokensOf(value);
    const isRare = tokens.some((token) => hasLetter(token) && (spread.get(token.text) ?? 0) <= count * MAX_SPREAD);
    return isRare && value.length > 1 && tokens.length <= MAX_NAME_TOKENS ? [tokens] : [];
  });
  return groupBy(
    names.sort((a, b) => b.length - a.length),
    ([first]) => first.text
  );
}

export function withoutNames(tokens: readonly Token[], names: ReadonlyMap<string, Token[][]>): Token[] {
  const masked: Token[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const name = names.get(tokens[at].text)?.find((each) => each.every(({ text }, i) => text === tokens[at + i]?.text));
    masked.push(name ? { ...tokens[at], text: SLOT, holdsWords: true } : tokens[at]);
    at += name ? name.length - 1 : 0;
  }
  return masked.some((token) => !token.isInHead && isTelling(token.text)) ? masked : [...tokens];
}
