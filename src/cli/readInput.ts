import { isUtf8 } from 'node:buffer';
import { createReadStream, readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Readable } from 'node:stream';
import { parseJson, replaceOutsideStrings } from '../base/json/json';
import { excerpt, type Notice } from '../base/text/notice';
import type { Mapping } from '../formats/mapping';
import { parseMapping } from '../formats/mapping/parseMapping';
import { pathKeyer } from '../formats/read/pathLabel';
import { MAX_SIZE, tooLargeText } from '../input/files/limits';
import { type LogFile, readFiles } from '../input/files/readFiles';
import { isBinary } from '../input/files/readText';
import type { RawLine } from '../input/rawLine';
import type { InputOptions } from './arguments';
import { decode, isPacked } from './decode';
import { codeOf, Failure, messageOf } from './failure';
import { findFiles } from './findFiles';
import { report, type Terminal } from './terminal';

const REASONS = new Map([
  ['ENOENT', 'there is no such file'],
  ['EISDIR', 'it is a folder'],
  ['EACCES', 'permission is denied'],
]);

export function nameOf(file: string): string {
  return file === '-' ? 'standard input' : file;
}

export const unreadable = (file: string, error: unknown): Failure =>
  new Failure(`Cannot read ${nameOf(file)}: ${REASONS.get(codeOf(error)) ?? messageOf(error)}.`);

async function readStream(stream: Readable): Promise<Buffer | undefined> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > MAX_SIZE) {
      return undefined;
    }
  }
  return Buffer.concat(chunks);
}

/** Undefined past the limit of size, which a pipe shows only as it is read. */
async function readBytes(file: string, terminal: Terminal): Promise<Buffer | undefined> {
  if (file === '-') {
    return readStream(terminal.stdin);
  }
  const stats = statSync(file);
  if (!stats.isFile()) {
    return readStream(createReadStream(file));
  }
  return stats.size > MAX_SIZE ? undefined : readFileSync(file);
}

async function readWhole(file: string, terminal: Terminal): Promise<Buffer> {
  const bytes = await readBytes(file, terminal).catch((error: unknown) => {
    throw unreadable(file, error);
  });
  if (!bytes) {
    throw new Failure(tooLargeText(nameOf(file)));
  }
  return bytes;
}

/** Reports the notices, and ends the run with the last error among them if there is one. */
function reportOrFail(terminal: Terminal, notices: readonly Notice[]): void {
  const fatal = notices.findLast(({ severity }) => severity === 'error');
  notices.filter((notice) => notice !== fatal).forEach((notice) => report(terminal, notice));
  if (fatal) {
    throw new Failure(fatal.text);
  }
}

/** Blanks the comments, so that the positions in a parser's message stay right. Also gives one that is never closed. */
function withoutComments(text: string): { json: string; unclosed?: string } {
  let unclosed: string | undefined;
  const json = replaceOutsideStrings(text, /"|\/\/.*|\/\*[^]*?(?:\*\/|$)/g, (comment) => {
    unclosed = comment.startsWith('/*') && !comment.slice(2).endsWith('*/') ? comment : undefined;
    return comment.replace(/./g, ' ');
  });
  return { json, unclosed };
}

async function readMappingFile(file: string, encoding: string | undefined, terminal: Terminal): Promise<Mapping> {
  const bytes = await readWhole(file, terminal);
  // The option is meant for the logs, and a mapping is seldom written by the same program.
  const decoded = decode(bytes, nameOf(file), isUtf8(bytes) ? undefined : encoding);
  const { json, unclosed } = withoutComments(decoded.text);
  let value: unknown;
  try {
    value = parseJson(json.replace(/^\s+|\x1a$/g, ''));
  } catch (error) {
    const line = unclosed && json.slice(0, -unclosed.length).split('\n').length;
    const cause = line ? `the comment that begins with /* in line ${line} is never closed` : messageOf(error);
    throw new Failure(`The mapping in ${nameOf(file)} is not valid JSON: ${cause}.`);
  }
  const { mapping, notices } = parseMapping(value);
  const named = notices.map((notice) => ({ ...notice, text: `${nameOf(file)}: ${notice.text}` }));
  reportOrFail(terminal, decoded.notices.concat(named));
  return mapping;
}

/** The mapping file, with the command line's format and time options over it. */
export async function readMapping(options: InputOptions, terminal: Terminal): Promise<Mapping> {
  const { logFormat: format, mappingFile, encoding, timeZone, dateOrder } = options;
  const mapping = mappingFile === undefined ? {} : await readMappingFile(mappingFile, encoding, terminal);
  return { ...mapping, ...(format && { format }), ...(timeZone && { timeZone }), ...(dateOrder && { dateOrder }) };
}

async function readFile(
  file: string,
  isFound: boolean,
  encoding: string | undefined,
  terminal: Terminal
): Promise<LogFile> {
  const path = nameOf(file);
  const bytes = await readWhole(file, terminal);
  const { text, notices } = isFound && isPacked(bytes) ? { text: '', notices: [] } : decode(bytes, path, encoding);
  (isBinary(text) ? [] : notices).forEach((notice) => report(terminal, notice));
  return file === '-'
    ? { path, text }
    : { path, text, isFound, fullPath: resolve(file), modifiedMs: statSync(file).mtimeMs };
}

function filesOf(given: string): string[] | undefined {
  let found: string[] | undefined;
  try {
    found = given === '-' ? undefined : findFiles(given);
  } catch (error) {
    throw unreadable((error as NodeJS.ErrnoException).path ?? given, error);
  }
  if (found?.length === 0) {
    throw new Failure(`Found no file in ${given}.`);
  }
  return found;
}

/** The lines of all files, and the files that were named one by one. One of those that is of no use ends the run. */
export async function readLines(
  { files: given, encoding, mappingFile }: InputOptions,
  mapping: Mapping,
  terminal: Terminal
): Promise<{ lines: RawLine[]; named: Array<{ name: string; origin?: string }> }> {
  const files = new Map<string, LogFile>();
  for (const each of given) {
    const found = filesOf(each)?.filter((file) => !mappingFile || resolve(file) !== resolve(mappingFile));
    for (const file of found ?? [each]) {
      files.set(
        resolve(file),
        files.get(resolve(file)) ?? (await readFile(file, found !== undefined, encoding, terminal))
      );
    }
  }
  const { lines, notices, origins, refusal } = readFiles([...files.values()], mapping, pathKeyer(mapping));
  notices.filter((notice) => notice !== refusal).forEach((notice) => report(terminal, notice));
  if (refusal) {
    throw new Failure(refusal.text);
  }
  const named = [...files.values()].filter(({ isFound }) => !isFound);
  return { lines, named: named.map(({ path }) => ({ name: path, origin: origins.get(path) })) };
}

/** Reports how the lines were understood, and ends the run if none of them could be used. */
export function requireUsable(
  terminal: Terminal,
  read: readonly RawLine[],
  understood: {
    readonly lines: readonly unknown[];
    readonly spans?: readonly unknown[];
    readonly notices: readonly Notice[];
  }
): void {
  understood.notices.forEach((notice) => report(terminal, notice));
  if (read.length === 0) {
    throw new Failure('The files hold no log lines.');
  }
  // A ready-made span is a result even if it has no event.
  if (understood.lines.length === 0 && !understood.spans?.length) {
    const names = Object.keys(read[0].labels).join(', ');
    const hint = names && ` The first line has the fields ${excerpt(names, 300)}.`;
    throw new Failure(`Found no log line with a usable time.${hint}`);
  }
}
