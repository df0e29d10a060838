import { toText } from '../../base/json/json';
import { underscored } from '../../base/json/paths';
import { anyOf, isLabelName, labelIs, quote } from '../../base/text/logqlText';
import { hasCapture, parsePattern } from '../../base/text/pattern';
import { isEnding, isFailure, type Stages } from '../record/event';
import { type LineRule, type Mapping, pathList, pathsOf } from '.';

/** A field, and regular expressions of which its value holds one. */
type Clue = readonly [path: string, sources: readonly string[]];

const USUAL_FAILURES =
  'fail|abort|crash|cancel|timed?.?out|kill|terminat|interrupt|retr[yi]|unsucc|incompl|not.?(compl|finish|done)|(gave|given).?up|rolled|feil|avbrutt';
const ERROR_LEVELS = 'err|fatal|crit|severe|panic|emerg|alert|exception';

/** JSON may have escaped anything else, so only a run of plain characters is sure to be in the line. */
function plainPart(text: string): string {
  return text.split(/[^\w .:,()[\]=#-]/).reduce((longest, part) => (part.length > longest.length ? part : longest));
}

/** The condition of a rule that picks the fewest lines, going by the length of its texts. */
function clueOf({ match }: LineRule): Clue {
  const clues = Object.entries(match).map(([path, wanted]) => {
    const texts = [wanted]
      .flat()
      .map(toText)
      .map((text) => plainPart(hasCapture(text) ? parsePattern(text).clue : text));
    return { path, texts, least: Math.min(...texts.map(({ length }) => length)) };
  });
  const [{ path, texts }] = clues.sort((a, b) => b.least - a.least);
  return [path, texts.map((text) => anyOf([text]))];
}

const isLabel = (path: string): boolean => isLabelName(underscored(path));
const EVERY_LINE = '|= ""';

/** One stage for where the fields are labels, and one for where they are in the line. Both may pick too much. */
function stagesOf(clues: readonly Clue[]): string[] {
  const labels = clues
    .filter(([path]) => path !== 'message' && isLabel(path))
    .map(([path, sources]) => `${underscored(path)}=~${quote(`(?is).*(${sources.join('|')}).*`)}`);
  const sources = [...new Set(clues.flatMap(([, each]) => each))];
  return [
    ...(labels.length > 0 ? [`| ${[...new Set(labels)].join(' or ')}`] : []),
    ...(sources.length > 0 ? [`|~ ${quote(`(?i)${sources.join('|')}`)}`] : []),
  ];
}

/** Any outcome may start or end a run, so this picks the lines that plainly name no item. */
function withoutItems({ itemField, callKeyField, noneValues }: Mapping): string {
  const names = [...pathsOf(itemField), ...pathsOf(callKeyField)].flatMap((paths) =>
    paths.length === 1 && /^\w+$/.test(paths[0]) ? paths : []
  );
  const nones = ['', '-', 'null', ...pathList(noneValues)];
  const initials = nones.map((none) => (none[0] ?? '').replace('-', '')).join('');
  const hasValue = (name: string): string => `(^|[ ,{])"?${name}"?(=|: ?)"?[^\\s",}${anyOf([initials])}-]`;
  const stages = names.filter(isLabel).map((name) => `!~ ${quote(hasValue(name))} | ${labelIs(name, nones)}`);
  return stages.join(' ') || EVERY_LINE;
}

/** Works out from a mapping's rules and words which lines tell of runs, and which of failures. */
export function ruleStages(mapping: Mapping): Stages {
  const rules = mapping.rules ?? [];
  // What a rule with a meaning captures is in the lines that the rule picks.
  const captured = toText(rules.filter(({ means }) => means).map(({ match }) => match));
  const outcomes = pathsOf(mapping.outcomeField)
    .flat()
    .filter((path) => !captured.includes(`<${path}>`));
  const ofRuns = rules.filter(({ means, of = 'job' }) => (means === 'started' || isEnding(means)) && of === 'job');
  const ownFailures = [mapping.failedWords, mapping.retriedWords].flatMap(pathList);
  const failures = [USUAL_FAILURES, ERROR_LEVELS, ...ownFailures.map((word) => anyOf([plainPart(word)]))];
  const errors = stagesOf([
    ...rules.filter(({ means }) => isFailure(means)).map(clueOf),
    ...outcomes.map((path): Clue => [path, failures]),
    ...['level', 'detected_level'].map((name): Clue => [name, [ERROR_LEVELS]]),
  ]);
  return {
    status: [...stagesOf(ofRuns.map(clueOf)), ...(outcomes.length > 0 ? [withoutItems(mapping)] : [])],
    // No text tells a bad status from the rest.
    errors: mapping.statusCodeField ? [EVERY_LINE] : errors,
  };
}
