import { readFile } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import path from 'node:path';

export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string
  ) {
    super(message);
  }
}

const MAX_BODY_BYTES = 1 << 20;
const LOOPBACK_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;

const CONTENT_TYPES: Record<string, string> = {
  '.css': 'text/css',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.json': 'application/json',
  '.map': 'application/json',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

/** A page elsewhere could reach a loopback port through a name that it controls, and so read the user's logs. */
export function requireLoopback({ headers: { host = '', origin } }: IncomingMessage): void {
  if (!LOOPBACK_HOST.test(host) || (origin !== undefined && origin !== `http://${host}`)) {
    throw new HttpError(403, 'The preview answers only its own pages, at localhost or 127.0.0.1.');
  }
}

function send(response: ServerResponse, status: number, type: string, body: string | Buffer): void {
  response.writeHead(status, {
    'content-type': type,
    'cache-control': 'no-cache',
    'x-content-type-options': 'nosniff',
  });
  response.end(body);
}

export function sendHtml(response: ServerResponse, html: string): void {
  send(response, 200, CONTENT_TYPES['.html'], html);
}

export function sendJson(response: ServerResponse, status: number, body: unknown): void {
  send(response, status, CONTENT_TYPES['.json'], JSON.stringify(body));
}

/** Sends a file from within `folder`. `name` comes from the URL, still encoded. */
export async function sendFile(response: ServerResponse, folder: string, name: string): Promise<void> {
  const missing = new HttpError(404, `There is no file ${name}.`);
  let file: string;
  let content: Buffer;
  try {
    file = path.join(folder, decodeURIComponent(name));
    if (!file.startsWith(folder + path.sep)) {
      throw missing;
    }
    content = await readFile(file);
  } catch {
    throw missing;
  }
  send(response, 200, CONTENT_TYPES[path.extname(file)] ?? 'application/octet-stream', content);
}

export async function readJson(request: IncomingMessage): Promise<unknown> {
  const parts: Buffer[] = [];
  let size = 0;
  for await (const part of request as AsyncIterable<Buffer>) {
    size += part.length;
    if (size <= MAX_BODY_BYTES) {
      parts.push(part);
    }
  }
  if (size > MAX_BODY_BYTES) {
    throw new HttpError(413, 'The request is larger than 1 MB.');
  }
  try {
    return JSON.parse(Buffer.concat(parts).toString());
  } catch (error) {
    throw new HttpError(400, `The request is not JSON: ${(error as Error).message}`);
  }
}
