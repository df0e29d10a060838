// An odd name can give a line a template of its own. A rule for the usual template would take that line all the same.
import { matchPattern, parsePattern } from '../../base/text/pattern';
import { groupBy } from '../../base/work/collections';
import { type Hint, hintsIn, tellsFailure } from '../hints';
import { kindOf, type SampleLine } from '../sample';
import type { Group } from './mine';
import { patternOf, textsOf } from './patterns';
import { extensionOf, isTelling, keyOf, SLOT } from './tokens';

/** A template takes the lines of one that is so many times rarer. */
const HOST_RATIO = 4;
const MAX_HOSTS = 40;

/** A word such as "complete" is a part of a name in its middle, or with fixed text behind it. A failure is never one. */
export function tellsMore(value: string, isFramed: boolean): boolean {
  const words = value.split(' ');
  const ends = [...words.slice(0, 2), words[words.length - 1]].join(' ');
  const isTold = (hint: Hint): boolean => hint !== 'work' && !(isFramed && hint === 'start');
  return tellsFailure(value) || hintsIn(ends).some(isTold);
}

/** `groups` hold indexes into the sample. */
export function withoutStragglers(
  groups: ReadonlyArray<Group<number[]>>,
  sample: readonly SampleLine[]
): Array<Group<number[]>> {
  const firstOf = ({ members }: Group<number[]>): SampleLine => sample[members[0][0]];
  const hosts = groups
    .filter(({ tokens, lineCount }) => lineCount > 1 && isTelling(keyOf(tokens)))
    .sort((a, b) => b.lineCount - a.lineCount)
    .slice(0, MAX_HOSTS)
    .sort((a, b) => b.tokens.length - a.tokens.length)
    .map((group) => {
      const texts = textsOf(group.tokens);
      const pattern = parsePattern(patternOf({ texts }, () => 'slot'));
      const valuesIn = ({ text }: SampleLine): string[] | undefined =>
        matchPattern(pattern, text)?.map(([, value]) => value);
      const ending = pattern.parts.at(-1)?.until;
      const own = group.members.map(([i]) => valuesIn(sample[i]) ?? []);
      // A last slot that has held only single words would take any sentence that begins alike.
      const isLabelled = ending === '' && /\p{L} ?: $/u.test(texts.at(-2) ?? '');
      const takesPhrases = ending !== '' || isLabelled || own.some((values) => values.at(-1)?.includes(' '));
      /** The name of a file may have spaces, and many files may have the same words in theirs. */
      const isFile = (value: string, slot: number): boolean =>
        extensionOf(value) !== undefined &&
        extensionOf(value) === extensionOf(own[0][slot]) &&
        !/^\p{Ll}+ |: | -+> | \| /u.test(value);
      const takes = (guest: Group<number[]>): boolean => {
        const line = firstOf(guest);
        const values =
          ending !== undefined &&
          line.text.endsWith(ending) &&
          kindOf(line) === kindOf(firstOf(group)) &&
          valuesIn(line);
        const isTold = (value: string, slot: number): boolean =>
          !isFile(value, slot) && tellsMore(value, ending !== '') && !isName(value);
        const isWorse = (): boolean => tellsFailure(line.text) && !tellsFailure(firstOf(group).text);
        if (!values || values.some(isTold) || (isWorse() && !values.filter(tellsFailure).some(isName))) {
          return false;
        }
        const phrases = values.flatMap((value, slot) => (value.includes(' ') ? isFile(value, slot) : []));
        return (
          (phrases.length > 0 && phrases.every(Boolean) && guest.tokens.length > group.tokens.length) ||
          (group.lineCount >=
            guest.lineCount * (isLabelled && texts.length === 2 && group.tokens.at(-1)?.holdsWords ? 1 : HOST_RATIO) &&
            (takesPhrases || !values.at(-1)?.includes(' ')))
        );
      };
      return { group, takes, valuesIn, isFramed: /\p{L}/u.test(ending ?? '') };
    });
  /** A word such as "crash" is a name where two usual lines have it in a slot, and one of them goes on in words. */
  const isName = (word: string): boolean => {
    const lines = word.includes(' ') ? [] : groups.map(firstOf).filter(({ text }) => text.includes(word));
    const hostFor = (line: SampleLine) => hosts.find(({ valuesIn }) => valuesIn(line)?.includes(word)) ?? [];
    const places = new Set(lines.flatMap(hostFor));
    return places.size > 1 && [...places].some(({ isFramed }) => isFramed);
  };
  const hostOf = (group: Group<number[]>, ...guests: Array<Group<number[]>>): Group<number[]> => {
    const host = hosts.find((each) => each.group !== group && !guests.includes(each.group) && each.takes(group));
    return host ? hostOf(host.group, group, ...guests) : group;
  };
  const keys = new Map(groups.map((group) => [group, kindOf(firstOf(group)) + textsOf(group.tokens).join(SLOT)]));
  return Array.from(groupBy(groups, (group) => keys.get(hostOf(group))).values(), (all) => ({
    ...hostOf(all[0]),
    members: all.flatMap(({ members }) => members),
  }));
}
