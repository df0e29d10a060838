import { type Fields, isObject, toText, unwrapJson } from '../base/json';
import { readFirst, readPath } from '../base/paths';
import { isProcessLine, type LogRecord } from './logRecord';
import { sovdevInput, sovdevResponse } from './sovdev/payload';
import type { UsualPath } from './usualReader';

export interface Exception {
  readonly type: string;
  readonly message: string;
  readonly stack: string;
}

/** The input as it was logged: an object, or JSON in a string. */
export function loggedInput(line: LogRecord): unknown {
  return isProcessLine(line) ? sovdevInput(line.fields) : readFirst(line.fields, ['input_json', 'input', 'req']);
}

export function loggedResponse(line: LogRecord): unknown {
  return isProcessLine(line)
    ? sovdevResponse(line.fields)
    : readFirst(line.fields, ['response_json', 'response', 'res']);
}

/** Whether the field holds a whole input or response, which is exported as one text. */
export function isPayloadField(line: LogRecord, name: string): boolean {
  return isProcessLine(line) && /^(input|response)(_json|JSON)$/.test(name);
}

/** The parsed input. Broken or cut-off JSON comes back as its text. */
export function inputOf(line: LogRecord): unknown {
  return unwrapJson(loggedInput(line));
}

/** The system that was called, unless it is the service itself. */
export function peerOf(line: LogRecord): string {
  const { fields } = line;
  const direct = line.facts?.peer ?? fields.peer_service ?? fields['peer.service'];
  const peer = toText(direct ?? (isObject(fields.attributes) ? fields.attributes['peer.service'] : ''));
  return peer === line.service || peer === 'INTERNAL' ? '' : peer;
}

function resultOf(line: LogRecord): unknown {
  return sovdevResponse(line.fields) ?? sovdevInput(line.fields);
}

/** Why the work failed or was skipped, where its outcome comes with a reason. */
export function reasonOf(line: LogRecord): string {
  const result = line.outcome && unwrapJson(resultOf(line));
  return isObject(result) ? toText(readFirst(result, ['reason', 'error.message', 'error', 'message'])) : '';
}

const CALLER_FIELDS = [
  ['Client', 'client_name'],
  ['Acting user', 'acting_user'],
  ['Service principal', 'service_principal'],
] as const;

/** On whose behalf the work was done, as far as any of the lines says. */
export function callersOf(lines: readonly LogRecord[]): Array<[title: string, value: string]> {
  return CALLER_FIELDS.map(([title, field]) => {
    const values = new Set(lines.map((line) => toText(line.fields[field])).filter(Boolean));
    return [title, [...values].join(', ')];
  });
}

/** The same as one value: equal for the lines of one request, and empty for work that nobody asked for. */
export function callerOf({ fields }: LogRecord): string {
  const { client_name: client, acting_user: user } = fields;
  return client === undefined && user === undefined ? '' : `${toText(client)}\n${toText(user)}`;
}

const under = (...paths: string[]): string[] => [...paths, ...paths.map((path) => `attributes.${path}`)];
const TYPE_PATHS = [...under('exception.type'), 'exceptionType', 'err.type', 'error.type', 'error.name', 'err.name'];
const MESSAGE_PATHS = [
  ...under('exception.message'),
  ...[
    'exceptionMessage',
    'err.message',
    'error.message',
    'fields.error',
    'statusMessage',
    'errorMessage',
    'message.errorMessage',
  ],
];
const STACK_PATHS = [
  ...under('exception.stacktrace', 'exception.stack'),
  ...['exceptionStack', 'exceptionStacktrace', 'err.stack', 'error.stack', 'error.stack_trace', 'stack', 'exc_info'],
];

export const EXCEPTION_PATHS: readonly string[] = [...TYPE_PATHS, ...MESSAGE_PATHS.slice(0, 4), ...STACK_PATHS];

/** Whether one of these paths holds an exception. A `stack` of one word is a deployment's, as in `stack=prod`. */
export function isThrown(fields: Fields, paths: readonly UsualPath[]): boolean {
  for (const { path, read } of paths) {
    const text = toText(read(fields));
    if (text !== '' && (path === 'stack' ? /\s/.test(text) : !/^(-|false|null|None|NoneType: None\s*)$/i.test(text))) {
      return true;
    }
  }
  return false;
}

/** A runtime that dies writes no level: only a stack trace, or the error's type and message. */
export function isUnlevelledCrash(fields: Fields, tail: string): boolean {
  return Boolean(fields.errorType && fields.errorMessage) || /\n[\t ]+(?:at \S|File ")|\ngoroutine \d/.test(tail);
}

function plainError(fields: Fields): string {
  const value = readFirst(fields, ['error', 'err', 'exception']);
  return typeof value === 'string' && value !== 'true' ? value : '';
}

export function exceptionOf(line: LogRecord): Exception | undefined {
  const { fields } = line;
  const type = toText(readFirst(fields, TYPE_PATHS));
  const message =
    line.facts?.error || toText(readFirst(fields, MESSAGE_PATHS)) || (line.isError ? plainError(fields) : '');
  const stack = toText(readFirst(fields, STACK_PATHS));
  return type || message || stack ? { type, message, stack } : undefined;
}

/** The shortest account of what went wrong on an error line. */
export function errorTextOf(line: LogRecord): string {
  const exception = exceptionOf(line);
  const input = inputOf(line);
  const fromInput = isObject(input) ? toText(readPath(input, 'error')) : '';
  const stated = line.outcome === 'failed' ? `${line.message}: ${reasonOf(line) || 'outcome failed'}` : '';
  const text = (exception?.message || fromInput || stated || line.message || exception?.type || '').trim();
  const status = line.facts?.badStatus && `status ${line.facts.badStatus}`;
  return [status, text].filter(Boolean).join(': ') || 'error';
}
