import type { Readable, Writable } from 'node:stream';
import type { Notice } from '../records/notice';

/** The three standard streams, which tests replace. */
export interface Terminal {
  readonly stdin: Readable;
  readonly stdout: Writable;
  readonly stderr: Writable;
}

/** Control and bidirectional characters from a log must not steer the terminal. */
const UNSAFE = /[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;

export function report(terminal: Terminal, { severity, text }: Pick<Notice, 'severity' | 'text'>): void {
  const safe = text.replace(UNSAFE, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
  terminal.stderr.write(`${severity}: ${safe}\n`);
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
