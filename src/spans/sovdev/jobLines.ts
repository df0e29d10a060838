import { isObject, toText } from '../../records/json';
import type { LogRecord } from '../../records/logRecord';
import { inputOf, loggedInput } from '../../records/payload';
import type { Fields } from '../../records/rawLine';

/** `note` is any status that neither starts nor ends a job. */
export type Phase = 'start' | 'completed' | 'failed' | 'note';

export interface Status {
  readonly line: LogRecord;
  readonly jobName: string;
  readonly word: string;
  readonly phase: Phase;
  readonly total?: number;
  readonly ok?: number;
  readonly failed?: number;
}

export interface Progress {
  readonly line: LogRecord;
  readonly itemId: string;
  readonly position?: number;
  readonly total?: number;
}

// Tried in order: "Completed with errors" has completed, and "Failed to start" has failed.
const PHASES: ReadonlyArray<[Phase, RegExp]> = [
  [
    'completed',
    /^(job )?(partial(ly)? )?(completed?|finished|done|succe(ss|ssful|eded)|ok|ended|end|fullført|ferdig)( |$)/,
  ],
  [
    'failed',
    /(^| )(fail(ed|ure)?|error(ed)?|abort(ed)?|crashed|cancell?ed|timed ?out|timeout|killed|terminated|interrupted|feilet|avbrutt)( |$)/,
  ],
  ['start', /^(job )?((re)?start(ed|ing|et)?|beg[iau]n|initiated|launched)( |$)/],
];

function phaseOf(word: string, line: LogRecord): Phase {
  const spaced = word.slice(0, 100).replace(/([a-z])([A-Z])/g, '$1 $2');
  const plain = spaced
    .toLowerCase()
    .replace(/[^\p{L}]+/gu, ' ')
    .trim();
  return PHASES.find(([, pattern]) => pattern.test(plain))?.[0] ?? (line.level === 'fatal' ? 'failed' : 'note');
}

function count(value: unknown): number | undefined {
  const number = typeof value === 'string' && value !== '' ? Number(value) : value;
  return typeof number === 'number' && Number.isSafeInteger(number) && number >= 0 ? number : undefined;
}

function countNamed(input: Fields, name: RegExp): number | undefined {
  const key = Object.keys(input).find((candidate) => name.test(candidate) && count(input[candidate]) !== undefined);
  return key === undefined ? undefined : count(input[key]);
}

const TOTAL = /^total(?!.*(time|duration|ms$|sec|bytes|size|amount|fail|error|succe))/i;
const OK = /^(success(ful|es)?|succeeded|ok)(_?(count|items))?$/i;
const FAILED = /^(failed|failures?|errors?)(_?(count|items))?$/i;

export function objectInput(line: LogRecord): Fields {
  const input = inputOf(line);
  return isObject(input) ? input : {};
}

/** The message repeats the essentials, and serves when the input is cut off. */
export function readStatus(line: LogRecord): Status {
  const input = objectInput(line);
  const fromMessage = /^Job ([^:]{1,100}): (.+)$/.exec(line.message);
  const word = toText(input.job_status ?? input.jobStatus) || (fromMessage?.[1] ?? '');
  return {
    line,
    jobName: toText(input.job_name ?? input.jobName) || (fromMessage?.[2] ?? line.name),
    word,
    phase: phaseOf(word, line),
    total: count(input.total_items ?? input.totalItems) ?? countNamed(input, TOTAL),
    ok: countNamed(input, OK),
    failed: countNamed(input, FAILED),
  };
}

/** How sovdev-logger itself begins a progress line's input. A third of all lines have it, and this spares parsing them. */
const USUAL_PROGRESS =
  /^\{"job_?[nN]ame":"\w*","item_?[iI]d":"([^"\\]+)","current_?[iI]tem":(\d{1,15}),"total_?[iI]tems":(\d{1,15})[,}]/;

export function readProgress(line: LogRecord): Progress {
  const logged = loggedInput(line);
  const usual = typeof logged === 'string' ? USUAL_PROGRESS.exec(logged) : null;
  if (usual) {
    return { line, itemId: usual[1], position: Number(usual[2]), total: Number(usual[3]) || undefined };
  }
  const input = objectInput(line);
  const id = input.item_id ?? input.itemId;
  const fromMessage = id === undefined ? /^Processing (.+) \((\d+)\/(\d+)\)$/.exec(line.message) : null;
  const position = count(input.current_item ?? input.currentItem ?? fromMessage?.[2]);
  return {
    line,
    itemId: toText(id ?? fromMessage?.[1]) || (position === undefined ? line.message : `item ${position}`),
    position,
    total: count(input.total_items ?? input.totalItems ?? fromMessage?.[3]) || undefined,
  };
}
