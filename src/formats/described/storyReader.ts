import { type Fields, toText } from '../../base/json';
import { parseNumber } from '../../base/number';
import {
  describesJobs,
  type FieldKey,
  type LineRule,
  type Mapping,
  OWN_FORMAT,
  type Subject,
  tellsStories,
} from '../mapping';
import { admitsTrouble } from '../statusWords';
import type { Story, Teller } from '../story';
import type { FieldReader } from './fieldReader';
import { outcomeReader, ownWordsOf } from './outcomeWords';
import { ruleStages } from './ruleStages';

export type StoryReader = (fields: Fields, rule: LineRule | undefined, message: string) => Story;

const SOUNDS_FAILED =
  /(?<!\b(?:no|without|zero|0) )\b(?:fail(?:ed|ure)|error|rejected|refused|denied|aborted|crashed|timed out)\b(?![=:] ?0)/i;

function tellerOf(mapping: Mapping, title: string, readThread?: FieldReader): Teller {
  const hasJobs = describesJobs(mapping);
  const rules = mapping.rules ?? [];
  // A rule that names no subject may turn out to be about any.
  const says = (subject: Subject, ...meanings: Array<LineRule['means']>): boolean =>
    mapping.outcomeField !== undefined ||
    rules.some(({ means, of = subject }) => meanings.includes(means) && (of === subject || !hasJobs));
  const ends = (subject: Subject): boolean => says(subject, 'fine', 'ended');
  return {
    title,
    hasJobs,
    nestsByTime: (mapping.nesting ?? (mapping.threadField ? 'time' : 'ids')) === 'time',
    hasThreads: mapping.threadField !== undefined,
    threadOf: (fields) => toText(readThread?.(fields)),
    hasRunIds: mapping.runIdField !== undefined,
    hasCalls: mapping.callKeyField !== undefined,
    pathSeparator: mapping.pathSeparator ?? '',
    startsRuns: mapping.runStart !== 'optional' && says('job', 'started'),
    ends: { job: ends('job'), item: ends('item'), call: ends('call') },
    mayLackRunEnd: mapping.runEnd === 'optional' || !ends('job'),
    mayLackItemEnd: mapping.itemEnd === 'optional',
    statesFailures: mapping.errorLines === 'warn',
    repeatsItems: mapping.repeats === 'items',
    stages: hasJobs ? ruleStages(mapping) : { status: [], errors: [] },
  };
}

function countOf(text: string): number | undefined {
  const count = text === '' ? NaN : parseNumber(/^\d{1,3}\.\d{3}$/.test(text) ? text.replace('.', '') : text);
  return Number.isSafeInteger(count) && count >= 0 ? count : undefined;
}

/** Undefined for a mapping that speaks neither of jobs nor of what lines mean. */
export function storyReader(
  mapping: Mapping,
  title: string,
  readers: Partial<Record<FieldKey, FieldReader>>
): StoryReader | undefined {
  if (!tellsStories(mapping)) {
    return undefined;
  }
  const teller = tellerOf(mapping, title, readers.threadField);
  const meaningOf = outcomeReader(mapping);
  // A built-in format knows its system's failures, while a user's rules may have missed a wording.
  const mayLackRule = title === OWN_FORMAT && (mapping.rules ?? []).some(({ means }) => means);
  const ownWords = new Set(ownWordsOf(mapping).flatMap(([, words]) => words.map((word) => word.toLowerCase())));
  return (fields, rule, message) => {
    const text = (key: FieldKey): string => toText(readers[key]?.(fields));
    const [item, callKey, word] = [
      text(teller.hasJobs ? 'itemField' : 'traceIdField'),
      text('callKeyField'),
      text('outcomeField'),
    ];
    const of = teller.hasJobs ? (rule?.of ?? (callKey ? 'call' : item ? 'item' : 'job')) : 'item';
    const stated = rule?.means ?? (word === '' ? undefined : meaningOf(word));
    // "Done with errors" ends a run, whose items tell the rest. Of an item it is all that is known.
    const isSpoiled =
      stated === 'fine' && !rule && of !== 'job' && admitsTrouble(word) && !ownWords.has(word.toLowerCase());
    const means = isSpoiled ? 'failed' : stated;
    return {
      teller,
      run: text('runIdField'),
      job: text('jobNameField'),
      item,
      callKey,
      attempt: text('attemptField'),
      thread: text('threadField'),
      position: countOf(text('counterField')),
      total: countOf(text('totalField')),
      means,
      of,
      word,
      unexplained: means ? undefined : word || (mayLackRule && SOUNDS_FAILED.test(message) ? message : undefined),
    };
  };
}
