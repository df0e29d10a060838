// LogQL stages that pick lines by their fields, whether those are labels or are written in the line.
import { underscored } from '../json/paths';
import { fieldAsWritten, surelyHasValue } from './asWritten';
import { anyLabel, isLabelName, joinStages, labelIs, labelMatches, lineMatches, quote } from './logqlText';

/** A field, and a regex that is found in its value. With an empty one, any value will do. */
export type Clue = readonly [path: string, source: string];

export const ANY_LINE: Clue = ['message', ''];

/** How few lines a clue is likely to pick. A field's name alone may be on every line. */
export const strengthOf = ([path, source]: Clue): number => source.length || (path === 'message' ? 0 : 0.5);

/** Drops lines that surely have a value other than `nones` in one of the fields. */
export const withoutValues = (names: readonly string[], nones: readonly string[]): string =>
  names
    .filter(isLabelName)
    .map((name) => `!~ ${quote(surelyHasValue(name, ['null', ...nones]))} | ${labelIs(name, ['', '-', ...nones])}`)
    .join(' ');

/** One stage for where the fields are labels, and one for where they are in the line. Both may pick too much. */
export function stagesOf(clues: readonly Clue[], further = ''): string[] {
  const labels = clues.filter(([path]) => path !== 'message' && isLabelName(underscored(path)));
  const sources = clues.map(([path, source]) => source || (path === 'message' ? '' : fieldAsWritten(path)));
  return [
    ...(labels.length > 0 ? [anyLabel(labels.map(([path, source]) => labelMatches(underscored(path), source)))] : []),
    ...(sources.length > 0 ? [lineMatches(sources)] : []),
  ].map((stage) => joinStages(stage, further));
}
