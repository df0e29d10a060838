import { createReadStream, readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Readable } from 'node:stream';
import type { Notice } from '../../base/text/notice';
import { MAX_SIZE, tooLargeText } from '../../input/files/limits';
import type { InputOptions } from '../arguments';
import { decode, isPacked } from '../decode';
import { codeOf, Failure } from '../failure';
import { findFiles } from '../findFiles';
import { nameOf, unreadable } from '../readInput';
import type { Reading } from './keptTexts';
import { RotatedFiles } from './rotatedFiles';

/** A file that has not been written to for so long is taken to be finished. */
const QUIET_MS = 60_000;

interface Pipe {
  readonly stream: Readable;
  readonly chunks: Buffer[];
  size: number;
  modifiedMs: number;
}

/** A program that does not append goes on at its old place after a truncation, and zeros fill the gap. */
function withoutGap(bytes: Buffer): Buffer {
  const start = bytes.findIndex((byte) => byte !== 0);
  // Up to three zeros may be a part of a character in UTF-32.
  return bytes.subarray(start < 0 ? bytes.length : start > 3 ? start : 0);
}

/** The files, folders, globs and pipes that are followed. */
export class Sources {
  private readonly pipes = new Map<string, Pipe>();
  private readonly rotated = new Map<string, RotatedFiles>();
  private known = new Map<string, { version: string; reading: Reading }>();
  private isFirstRead = true;

  constructor(
    private readonly input: InputOptions,
    private readonly stdin: Readable,
    private readonly tell: (notice: Pick<Notice, 'severity' | 'text'>) => void
  ) {}

  /** What each path holds now. A file is read again only if it has changed, and else gives the same object. */
  read(): Reading[] {
    const { files, mappingFile } = this.input;
    const found = files.flatMap((given) => this.attempt(given, () => this.pathsOf(given)) ?? []);
    const rotated = [...this.rotated].flatMap(([file, finder]) => this.attempt(file, () => finder.paths()) ?? []);
    const paths = new Map([...rotated, ...found].map((path) => [resolve(path), path]));
    paths.delete(mappingFile ? resolve(mappingFile) : '');
    this.known = new Map(
      [...paths.values()].flatMap((path) => {
        const state = this.attempt(path, () => this.stateOf(path));
        return state ? [[path, state]] : [];
      })
    );
    this.isFirstRead = false;
    return [...this.known.values()].map(({ reading }) => reading);
  }

  close(): void {
    this.pipes.forEach(({ stream }) => stream.destroy());
  }

  /** A file that cannot be read now may be readable later, so nothing here ends the run. */
  private attempt<T>(path: string, action: () => T): T | undefined {
    try {
      return action();
    } catch (error) {
      if (codeOf(error) !== 'ENOENT') {
        this.tell({ severity: 'warning', text: (error instanceof Failure ? error : unreadable(path, error)).message });
      }
      return undefined;
    }
  }

  private pathsOf(given: string): string[] {
    if (this.pipes.has(given)) {
      return [given];
    }
    const stats = given === '-' ? undefined : statSync(given, { throwIfNoEntry: false });
    if (given === '-' || stats?.isFIFO()) {
      this.listen(given, given === '-' ? this.stdin : createReadStream(given));
      return [given];
    }
    const found = findFiles(given);
    if (!stats && !found?.length && this.isFirstRead) {
      this.tell({ severity: 'warning', text: `There is no ${given} yet. Waiting for it.` });
    }
    // A glob such as *.log does not match the rotated files either.
    const named = stats?.isDirectory() ? [] : (found ?? [given]);
    named.forEach((file) => this.rotated.has(file) || this.rotated.set(file, new RotatedFiles(file)));
    return found ?? [given];
  }

  private listen(given: string, stream: Readable): void {
    const pipe: Pipe = { stream, chunks: [], size: 0, modifiedMs: Date.now() };
    this.pipes.set(given, pipe);
    stream.on('error', (error) => this.tell({ severity: 'warning', text: unreadable(given, error).message }));
    const ended = `No more lines will come from ${nameOf(given)}. A run that is still shown as running has stopped with no end line.`;
    stream.on('end', () => this.tell({ severity: 'info', text: ended }));
    stream.on('data', (chunk: Buffer) => {
      // Past the limit the pipe is still emptied, so that the job is not held up.
      pipe.size += chunk.length;
      if (pipe.size <= MAX_SIZE) {
        pipe.chunks.push(chunk);
        pipe.modifiedMs = Date.now();
      }
    });
  }

  private stateOf(file: string): { version: string; reading: Reading } | undefined {
    const pipe = this.pipes.get(file);
    const stats = pipe ? undefined : statSync(file);
    if (stats && !stats.isFile()) {
      return undefined;
    }
    const { size, modifiedMs } = pipe ?? { size: stats?.size ?? 0, modifiedMs: stats?.mtimeMs ?? 0 };
    const isFinished = pipe ? pipe.stream.readableEnded : Date.now() - modifiedMs > QUIET_MS;
    const version = `${stats?.ino} ${size} ${modifiedMs} ${isFinished}`;
    const known = this.known.get(file);
    if (known?.version === version) {
      return known;
    }
    const path = nameOf(file);
    if (size > MAX_SIZE) {
      throw new Failure(tooLargeText(path));
    }
    const bytes = withoutGap(pipe ? Buffer.concat(pipe.chunks) : readFileSync(file));
    const { text, notices } = isPacked(bytes) ? { text: '\0', notices: [] } : decode(bytes, path, this.input.encoding);
    // A file that is being written may end inside a character, or inside its gzip data.
    (isFinished || text.endsWith('\n') ? notices : []).forEach(this.tell);
    const fullPath = pipe ? undefined : resolve(file);
    return { version, reading: { path, fullPath, text, modifiedMs, isFinished, isFound: true } };
  }
}
