import { isUtf8 } from 'node:buffer';
import { createReadStream, readFileSync, statSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { parseJson } from '../base/json/json';
import { excerpt, type Notice } from '../base/text/notice';
import type { TimeOptions } from '../base/time/time';
import type { Mapping } from '../formats/mapping';
import { parseMapping } from '../formats/mapping/parseMapping';
import { MAX_SIZE, tooLargeText } from '../input/files/limits';
import { readText } from '../input/files/readText';
import type { RawInput, RawLine } from '../input/rawLine';
import type { InputOptions } from './arguments';
import { decode } from './decode';
import { codeOf, Failure, messageOf } from './failure';
import { report, type Terminal } from './terminal';

const REASONS = new Map([
  ['ENOENT', 'there is no such file'],
  ['EISDIR', 'it is a folder; name the files in it'],
  ['EACCES', 'permission is denied'],
]);

export function nameOf(file: string): string {
  return file === '-' ? 'standard input' : file;
}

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
    throw new Failure(`Cannot read ${nameOf(file)}: ${REASONS.get(codeOf(error)) ?? messageOf(error)}.`);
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

async function readMappingFile(file: string, encoding: string | undefined, terminal: Terminal): Promise<Mapping> {
  const bytes = await readWhole(file, terminal);
  // The option is meant for the logs, and a mapping is seldom written by the same program.
  const decoded = decode(bytes, nameOf(file), isUtf8(bytes) ? undefined : encoding);
  let value: unknown;
  try {
    value = parseJson(decoded.text.replace(/^\s+|\x1a$/g, ''));
  } catch (error) {
    throw new Failure(`The mapping in ${nameOf(file)} is not valid JSON: ${messageOf(error)}.`);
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
  encoding: string | undefined,
  times: TimeOptions,
  terminal: Terminal
): Promise<RawInput> {
  const decoded = decode(await readWhole(file, terminal), nameOf(file), encoding);
  const { lines, notices } = readText(decoded.text, nameOf(file), times);
  const isBinary = notices.some(({ code }) => code === 'binary');
  return { lines, notices: isBinary ? notices : decoded.notices.concat(notices) };
}

/** The lines of all files. A file that gives none ends the run, unless it is merely empty and others follow. */
export async function readLines(
  { files, encoding }: InputOptions,
  times: TimeOptions,
  terminal: Terminal
): Promise<RawLine[]> {
  const linesByFile: RawLine[][] = [];
  for (const file of files) {
    const { lines, notices } = await readFile(file, encoding, times, terminal);
    if (lines.length > 0) {
      notices.forEach((notice) => report(terminal, notice));
    } else {
      const mayBeEmpty = (notice: Notice): boolean => notice.code === 'no-lines' && files.length > 1;
      reportOrFail(
        terminal,
        notices.map((notice) => (mayBeEmpty(notice) ? { ...notice, severity: 'warning' } : notice))
      );
    }
    linesByFile.push(lines);
  }
  return linesByFile.length === 1 ? linesByFile[0] : linesByFile.flat();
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
