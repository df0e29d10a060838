import { BUILT_IN, startingPoint } from '../formats/index';
import { type Terminal, writeAll } from './terminal';

/** Lists the built-in formats, or prints one as a mapping to start from. */
export function formats(name: string | undefined, terminal: Terminal): Promise<void> {
  const width = Math.max(...BUILT_IN.map((format) => format.name.length));
  const lines = name
    ? [JSON.stringify(startingPoint(name), null, 2)]
    : BUILT_IN.map((format) => `${format.name.padEnd(width)}  ${format.title}`);
  return writeAll(terminal.stdout, lines, '\n');
}
