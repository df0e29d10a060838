import { asFields, type Fields, toText } from '../../base/json';
import type { LogRecord } from '../logRecord';
import { inputOf, loggedInput } from '../payload';
import { admitsTrouble, isOwnWord, type Phase, phaseOf, type StatusWords } from '../statusWords';
import { type Tags, tagsOf } from './tags';

export interface Status {
  readonly line: LogRecord;
  readonly jobName: string;
  readonly word: string;
  readonly phase: Phase;
  readonly total?: number;
  readonly ok?: number;
  readonly failed?: number;
  readonly skipped?: number;
  /** It says how many items were done, or how they went. */
  readonly hasCounts: boolean;
  /** As an end, it would leave doubt that all went well. */
  readonly admitsTrouble: boolean;
  readonly tags: Tags;
}

export interface Progress {
  readonly line: LogRecord;
  readonly itemId: string;
  /** Empty where the logger writes its placeholder. */
  readonly jobName: string;
  readonly position?: number;
  readonly total?: number;
}

function count(value: unknown): number | undefined {
  const number = typeof value === 'string' && value !== '' ? Number(value) : value;
  return typeof number === 'number' && Number.isSafeInteger(number) && number >= 0 ? number : undefined;
}

function countNamed(input: Fields, name: RegExp): number | undefined {
  const key = Object.keys(input).find((candidate) => name.test(candidate) && count(input[candidate]) !== undefined);
  return key === undefined ? undefined : count(input[key]);
}

const TOTAL = /^total(?!.*(time|duration|ms$|sec|bytes|size|amount|fail|error|succe|skip))/i;
const countOf = (words: string): RegExp =>
  new RegExp(`^(total|items|records|num|n)?_?(${words})(_?(count|items|records))?$`, 'i');
const OK = countOf('success(ful|es)?|succeeded|ok');
const FAILED = countOf('failed|failures?|errors?');
const SKIPPED = countOf('skipped|skips');
const DONE = countOf('processed|done|handled|completed');

export function objectInput(line: LogRecord): Fields {
  return asFields(inputOf(line));
}

/** A job may log that it has finished, and only in the input that it did so badly. Spread payloads hold text. */
function saysFailed({ success, ok, status, result, exitCode, exit_code }: Fields): boolean {
  return (
    [success, ok].some((flag) => toText(flag) === 'false') ||
    [status, result].some((word) => /^(fail|error)/i.test(toText(word))) ||
    (count(exitCode ?? exit_code) ?? 0) > 0
  );
}

/** The message repeats the essentials, and serves when the input is cut off. */
export function readStatus(line: LogRecord, words: StatusWords): Status {
  const input = objectInput(line);
  const fromMessage = /^Job ([^:]{1,100}): (.+)$/.exec(line.message);
  const word = toText(input.job_status ?? input.jobStatus) || (fromMessage?.[1] ?? '');
  const phase = phaseOf(word, words);
  const hasFailed =
    (phase === 'note' && line.level === 'fatal') ||
    (phase !== 'start' && (line.outcome === 'failed' || (phase !== 'running' && saysFailed(input))));
  const [ok, failed, skipped, done] = [OK, FAILED, SKIPPED, DONE].map((name) => countNamed(input, name));
  return {
    line,
    jobName: toText(input.job_name ?? input.jobName) || (fromMessage?.[2] ?? line.name),
    word,
    phase: hasFailed ? 'failed' : phase,
    total: count(input.total_items ?? input.totalItems) ?? countNamed(input, TOTAL),
    ok,
    failed,
    skipped,
    hasCounts: (ok ?? failed ?? skipped ?? done) !== undefined,
    admitsTrouble:
      Boolean(typeof input.error === 'string' && input.error) ||
      (!isOwnWord(word, words) && (admitsTrouble(word) || (phase === 'note' && line.level === 'warn'))),
    tags: tagsOf(line),
  };
}

/** What the TypeScript logger writes for the job's name on every progress line. */
const PLACEHOLDER = 'BatchProcessing';

/** How sovdev-logger itself begins a progress line's input. A third of all lines have it, and this spares parsing them. */
const USUAL_PROGRESS =
  /^\{"job_?[nN]ame":"BatchProcessing","item_?[iI]d":"[^"\\]+","current_?[iI]tem":\d{1,15},"total_?[iI]tems":\d{1,15}[,}]/;
/** A place in it after the job's name and before the id's colon, in either spelling. */
const BEFORE_ID = '{"job_name":"BatchProcessing","i'.length;

function numberAt(text: string, from: number): number {
  let number = 0;
  for (let at = from, digit; (digit = text.charCodeAt(at) - 48) >= 0 && digit <= 9; at++) {
    number = 10 * number + digit;
  }
  return number;
}

/** Capturing groups would make four strings and a list for every line. */
function readUsualProgress(line: LogRecord, json: string): Progress {
  const idFrom = json.indexOf(':', BEFORE_ID) + 2;
  const idTo = json.indexOf('"', idFrom);
  const positionAt = json.indexOf(':', idTo) + 1;
  const total = numberAt(json, json.indexOf(':', positionAt) + 1) || undefined;
  return { line, itemId: json.slice(idFrom, idTo), jobName: '', position: numberAt(json, positionAt), total };
}

export function readProgress(line: LogRecord): Progress {
  const logged = loggedInput(line);
  if (typeof logged === 'string' && USUAL_PROGRESS.test(logged)) {
    return readUsualProgress(line, logged);
  }
  const input = objectInput(line);
  const id = input.item_id ?? input.itemId;
  const fromMessage = id === undefined ? /^Processing (.+) \((\d+)\/(\d+)\)$/.exec(line.message) : null;
  const position = count(input.current_item ?? input.currentItem ?? fromMessage?.[2]);
  const jobName = toText(input.job_name ?? input.jobName);
  return {
    line,
    itemId: toText(id ?? fromMessage?.[1]) || (position === undefined ? line.message : `item ${position}`),
    jobName: jobName === PLACEHOLDER ? '' : jobName,
    position,
    total: count(input.total_items ?? input.totalItems ?? fromMessage?.[3]) || undefined,
  };
}

/** The field of a progress line that counts the items. */
export const COUNTER = 'current_item';
/** The logger's own fields on a progress line, which say nothing more of its item. */
export const NOT_IDENTITY = /^(job_?name|item_?id|current_?item|total_?items|progress_?percentage|error.*)$/i;
