import { leavesOf, toText } from '../../../base/json';
import { rememberingRecent } from '../../../base/remember';
import type { LogRecord } from '../../../formats/logRecord';
import { inputOf, loggedInput, loggedResponse } from '../../../formats/payload';
import { messageShape } from '../../attempts';

// What two lines have in common. Payloads can be huge, so only their first leaves and characters are compared.

const MAX_TEXT = 300;

/** Fields that change from one try of a call to the next, with the comma that parts them from a neighbour. */
const PER_TRY =
  /"(?:\w*attempts?\w*|(?:is_?)?retr(?:y|ies|ied)\w*|try|tries|try_?(?:no|nr|number|count)|(?:timeout|backoff|delay|elapsed)\w*|duration_?ms|timestamp|nonce)": ?(?:"[^"\\]*"|[\w.]+),? ?/gi;

/** The input as text, less what a retry changes: equal for the tries of one call. Empty if there is none. */
export const inputIdentity = rememberingRecent((line: LogRecord): string => {
  const text = toText(loggedInput(line));
  const bare = text.replace(PER_TRY, '');
  const identity = bare.length === text.length ? text : bare.replace(/, ?\}/g, '}');
  return identity === '{}' ? '' : identity;
});

const inputLeaves = rememberingRecent((line: LogRecord): ReadonlyMap<string, string> => leavesOf(inputOf(line)));

/** The fields that both inputs have, with different values. */
export function differingFields(a: LogRecord, b: LogRecord): string[] {
  const others = inputLeaves(b);
  const paths: string[] = [];
  inputLeaves(a).forEach((value, path) => (others.get(path) ?? value) !== value && paths.push(path));
  return paths;
}

/** Stands for the log statement that wrote a line: its message without numbers, ids and the values of its input. */
export const statementOf = rememberingRecent((line: LogRecord): string => {
  let shape = messageShape(line);
  for (const value of inputLeaves(line).values()) {
    shape = value.length > 2 ? shape.replace(value, '#') : shape;
  }
  return shape;
});

export function wordsOf(text: string): string[] {
  return text.slice(0, MAX_TEXT).match(/[\p{L}\p{N}]+(?:[-_.@][\p{L}\p{N}]+)*/gu) ?? [];
}

/** The words of a line's message and of the values in its payloads. */
export function mentionsOf(line: LogRecord): Set<string> {
  const values = [loggedInput(line), loggedResponse(line)].flatMap((payload) => [...leavesOf(payload).values()]);
  return new Set([line.message, ...values].flatMap(wordsOf));
}

/** Which try of its call the line says that it is. */
export function attemptOf(line: LogRecord): number | undefined {
  const number = /"(?:attempt|retry|try)\w*": ?"?(\d+)/i.exec(toText(loggedInput(line)))?.[1];
  return number === undefined ? undefined : Number(number);
}
