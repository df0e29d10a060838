import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Mapping } from '../formats/mapping';
import type { RawLine } from '../input/rawLine';
import type { InputOptions } from './arguments';
import { codeOf, Failure, messageOf } from './failure';
import { readLines, readMapping, requireUsable } from './readInput';
import { type Terminal, writeAll } from './terminal';
import { timeLines } from './timeLines';

interface PreviewServer {
  startPreview(options: { port?: number; lines?: RawLine[]; mapping?: Mapping }): Promise<{
    url: string;
    close(): Promise<void> | void;
  }>;
}

/** The server is a bundle of its own beside the bin, so that `convert` does not pay for loading it. */
function loadServer(): PreviewServer {
  const file = join(__dirname, 'preview', 'server.js');
  if (!existsSync(file)) {
    throw new Failure(`The preview is not built: ${file} is missing. Run "npm run build".`);
  }
  return createRequire(file)(file) as PreviewServer;
}

async function readTimedLines(input: InputOptions, mapping: Mapping, terminal: Terminal): Promise<RawLine[]> {
  const { lines } = await readLines(input, mapping, terminal);
  const timed = timeLines(lines, mapping);
  requireUsable(terminal, lines, timed);
  return timed.lines;
}

function stopSignal(): Promise<unknown> {
  return new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
}

export async function preview(input: InputOptions, port: number | undefined, terminal: Terminal): Promise<void> {
  const mapping = await readMapping(input, terminal);
  const lines = input.files.length > 0 ? await readTimedLines(input, mapping, terminal) : undefined;
  const server = await loadServer()
    .startPreview({ port, lines, mapping: Object.keys(mapping).length > 0 ? mapping : undefined })
    .catch((error: unknown) => {
      const reason =
        codeOf(error) === 'EADDRINUSE' ? 'the port is in use. Choose another with --port.' : messageOf(error);
      throw new Failure(`Cannot start the preview: ${reason}`);
    });
  try {
    const stopped = stopSignal();
    await writeAll(terminal.stdout, [`Preview at ${server.url} (Ctrl-C stops it)\n`]);
    await stopped;
  } finally {
    await server.close();
  }
}
