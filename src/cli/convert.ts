import { finish } from '../base/slices';
import { otlpJson } from '../output/otlp';
import { textTree } from '../output/textTree';
import { buildForest } from '../spans/buildForest';
import { concernNotices } from '../spans/concerns';
import { clockOf } from '../spans/jobState';
import type { InputOptions, OutputFormat } from './arguments';
import { readLines, readMapping, requireUsable } from './readInput';
import { report, writeAll, type Terminal } from './terminal';

export async function convert(input: InputOptions, format: OutputFormat, terminal: Terminal): Promise<void> {
  const mapping = await readMapping(input, terminal);
  const lines = await readLines(input, mapping, terminal);
  const forest = finish(buildForest(lines, { mapping }));
  requireUsable(terminal, lines, forest);
  concernNotices(forest, clockOf(forest)).forEach((notice) => report(terminal, notice));
  if (format === 'tree') {
    await writeAll(terminal.stdout, textTree(forest, clockOf(forest)), '\n');
  } else {
    await writeAll(terminal.stdout, otlpJson(forest, clockOf(forest)));
    await writeAll(terminal.stdout, ['\n']);
  }
}
