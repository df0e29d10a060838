import type { Readable, Writable } from 'node:stream';
import type { Notice } from '../base/text/notice';
import { printable } from '../base/text/printable';

/** The three standard streams, which tests replace. */
export interface Terminal {
  readonly stdin: Readable;
  readonly stdout: Writable;
  readonly stderr: Writable;
}

export function report(terminal: Terminal, { severity, text }: Pick<Notice, 'severity' | 'text'>): void {
  terminal.stderr.write(`${severity}: ${printable(text)}\n`);
}

const CHUNK_LENGTH = 1 << 16;

function write(stream: Writable, chunk: string): Promise<void> {
  return new Promise((resolve, reject) => stream.write(chunk, (error) => (error ? reject(error) : resolve())));
}

/** Writes in chunks and waits for each, so that output of any size neither piles up in memory nor is cut short. */
export async function writeAll(stream: Writable, parts: Iterable<string>, afterEach = ''): Promise<void> {
  let chunk = '';
  for (const part of parts) {
    chunk += part + afterEach;
    if (chunk.length >= CHUNK_LENGTH) {
      await write(stream, chunk);
      chunk = '';
    }
  }
  await write(stream, chunk);
}
