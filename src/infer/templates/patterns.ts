// From a template's tokens to a pattern, as a mapping's rules have them.
import { matchPattern, parsePattern } from '../../base/text/pattern';
import { SLOT, type Token } from './tokens';

/** A pattern for the template's lines, with captures of the given names. */
export function patternOf(
  { texts }: { readonly texts: readonly string[] },
  nameOf: (slot: number) => string | undefined
): string {
  // Padding varies with the width of a value, and in a pattern one space stands for several.
  const unpadded = texts.map((text) => text.replace(/^ +/, ' ').replace(/(?<! ) +$/, ' '));
  return unpadded.map((text, i) => (i === 0 ? text : `<${nameOf(i - 1) ?? '_'}>${text}`)).join('');
}

/** For each line, what it has between the texts. Nothing if it does not fit. */
export function valuesIn(texts: readonly string[], lines: ReadonlyArray<{ readonly text: string }>): string[][] {
  const pattern = parsePattern(patternOf({ texts }, () => 'slot'));
  return lines.map(({ text }) => matchPattern(pattern, text)?.map(([, value]) => value) ?? []);
}

/** The fixed text before each slot, and after the last. */
export function textsOf(tokens: readonly Token[]): string[] {
  const texts = [''];
  tokens.forEach(({ text, space, holdsWords }, i) => {
    // A first and a last name are one name.
    if (holdsWords && tokens[i - 1]?.holdsWords) {
      return;
    }
    texts[texts.length - 1] += (i === 0 ? '' : space) + text.replace(SLOT, '');
    if (text === SLOT && (texts.length === 1 || texts.at(-1) !== '')) {
      texts.push('');
    }
  });
  return texts;
}
