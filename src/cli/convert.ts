import { finish } from '../base/work/slices';
import { buildInferred } from '../infer/buildInferred';
import { otlpJson } from '../output/otlp';
import { reportJson, reportMarkdown, reportOf } from '../output/report';
import { textTree } from '../output/textTree';
import { warningNotices } from '../output/warningNotices';
import { clockOf } from '../spans/judge/state';
import type { Forest } from '../spans/model/span';
import type { InputOptions, OutputOptions } from './arguments';
import { codeOf } from './failure';
import { gateFailure } from './gates';
import { printPage, requireFitForPage } from './html';
import { readLines, readMapping, requireUsable } from './readInput';
import { report, type Terminal, writeAll } from './terminal';

async function print(
  forest: Forest,
  format: Exclude<OutputOptions['format'], 'html'>,
  { stdout }: Terminal
): Promise<void> {
  const clock = clockOf(forest);
  switch (format) {
    case 'tree':
      return writeAll(stdout, textTree(forest, clock), '\n');
    case 'otlp':
      await writeAll(stdout, otlpJson(forest, clock));
      return writeAll(stdout, ['\n']);
    case 'report':
      return writeAll(stdout, [reportMarkdown(reportOf(forest, clock))]);
    case 'json':
      return writeAll(stdout, [reportJson(reportOf(forest, clock))], '\n');
  }
}

export async function convert(
  input: InputOptions,
  { format, failOn }: OutputOptions,
  terminal: Terminal
): Promise<void> {
  const mapping = await readMapping(input, terminal);
  const { lines, named } = await readLines(input, mapping, terminal);
  if (format === 'html') {
    requireFitForPage(lines);
  }
  const forest = finish(buildInferred(lines, mapping));
  requireUsable(terminal, lines, forest);
  warningNotices(forest, clockOf(forest)).forEach((notice) => report(terminal, notice));
  const failure = gateFailure(failOn, forest, clockOf(forest), { mapping, files: named });
  try {
    await (format === 'html' ? printPage(lines, mapping, terminal) : print(forest, format, terminal));
  } catch (error) {
    // A reader that has had enough, such as `head`, must not open the gate.
    if (!failure || codeOf(error) !== 'EPIPE') {
      throw error;
    }
  }
  if (failure) {
    throw failure;
  }
}
