import { excerpt, formatCount } from '../base/notice';
import { finish } from '../base/slices';
import { otlpJson } from '../output/otlp';
import { reportJson, reportMarkdown, reportOf } from '../output/report';
import { textTree } from '../output/textTree';
import { buildForest } from '../spans/buildForest';
import { concernNotices } from '../spans/concerns';
import { clockOf } from '../spans/jobState';
import type { Forest } from '../spans/span';
import type { InputOptions, OutputOptions } from './arguments';
import { codeOf, GateFailure } from './failure';
import { spansMeeting } from './gates';
import { readLines, readMapping, requireUsable } from './readInput';
import { report, type Terminal, writeAll } from './terminal';

async function print(forest: Forest, format: OutputOptions['format'], { stdout }: Terminal): Promise<void> {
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
  const lines = await readLines(input, mapping, terminal);
  const forest = finish(buildForest(lines, { mapping }));
  requireUsable(terminal, lines, forest);
  concernNotices(forest, clockOf(forest)).forEach((notice) => report(terminal, notice));
  const met = failOn.flatMap((gate) => {
    const [first, ...more] = spansMeeting(gate, forest, clockOf(forest));
    return first
      ? `${gate} (${excerpt(first.name)}${more.length > 0 ? ` and ${formatCount(more.length)} more` : ''})`
      : [];
  });
  try {
    await print(forest, format, terminal);
  } catch (error) {
    // A reader that has had enough, such as `head`, must not open the gate.
    if (met.length === 0 || codeOf(error) !== 'EPIPE') {
      throw error;
    }
  }
  if (met.length > 0) {
    throw new GateFailure(`The logs meet --fail-on: ${met.join(', ')}.`);
  }
}
