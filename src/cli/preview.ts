import type { Mapping } from '../formats/mapping';
import type { RawLine } from '../input/rawLine';
import type { Command, InputOptions } from './arguments';
import { codeOf, Failure, messageOf } from './failure';
import { Follower } from './follow/follower';
import { loadServer, unlessEmpty } from './previewServer';
import { readLines, readMapping, requireUsable } from './readInput';
import { type Terminal, writeAll } from './terminal';
import { timeLines } from './timeLines';

async function readTimedLines(input: InputOptions, mapping: Mapping, terminal: Terminal): Promise<RawLine[]> {
  const { lines } = await readLines(input, mapping, terminal);
  const timed = timeLines(lines, mapping);
  requireUsable(terminal, lines, timed);
  return timed.lines;
}

function stopSignal(): Promise<unknown> {
  return new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
}

export async function preview(
  { input, port, follows }: Extract<Command, { name: 'preview' }>,
  terminal: Terminal
): Promise<void> {
  const mapping = await readMapping(input, terminal);
  const lines = follows ? [] : input.files.length > 0 ? await readTimedLines(input, mapping, terminal) : undefined;
  const server = await loadServer()
    .startPreview({ port, follows, lines, mapping: unlessEmpty(mapping) })
    .catch((error: unknown) => {
      const reason =
        codeOf(error) === 'EADDRINUSE' ? 'the port is in use. Choose another with --port.' : messageOf(error);
      throw new Failure(`Cannot start the preview: ${reason}`);
    });
  const follower = follows ? new Follower(input, mapping, terminal) : undefined;
  try {
    follower?.start(server.update);
    const stopped = stopSignal();
    await writeAll(terminal.stdout, [`Preview at ${server.url} (Ctrl-C stops it)\n`]);
    await stopped;
  } finally {
    follower?.stop();
    await server.close();
  }
}
