import { toText } from '../base/json/json';
import { formatCount } from '../base/text/notice';
import type { Mapping } from '../formats/mapping';
import type { RawLine } from '../input/rawLine';
import { codeOf, Failure, messageOf } from './failure';
import { MAX_PAGE_LINES, MAX_PAGE_SIZE } from './pageLimits';
import { loadServer, unlessEmpty } from './previewServer';
import { report, type Terminal, writeAll } from './terminal';
import { timeLines } from './timeLines';

export function requireFitForPage(lines: readonly RawLine[]): void {
  const sizeOf = ({ text, labels }: RawLine): number => text.length + toText(labels).length;
  const excess =
    lines.length > MAX_PAGE_LINES
      ? `${formatCount(lines.length)} lines, and a page holds ${formatCount(MAX_PAGE_LINES)}`
      : lines.reduce((sum, line) => sum + sizeOf(line), 0) > MAX_PAGE_SIZE &&
        `more than the ${MAX_PAGE_SIZE / 1e6} MB of text that a page holds`;
  if (excess) {
    throw new Failure(
      `The log is too large for --format html: it has ${excess}. Convert only the files or the lines of one run, or use --format report.`
    );
  }
}

function pageOf(lines: readonly RawLine[], mapping: Mapping): string {
  try {
    return loadServer().htmlPage(timeLines(lines, mapping).lines, unlessEmpty(mapping));
  } catch (error) {
    throw codeOf(error) === 'ENOENT'
      ? new Failure(`The page's parts are not built: ${messageOf(error)}. Run "npm run build".`)
      : error;
  }
}

export async function printPage(lines: readonly RawLine[], mapping: Mapping, terminal: Terminal): Promise<void> {
  const page = pageOf(lines, mapping);
  const text =
    'The page contains the log, with all its lines and fields. Share it only with those who may read the log.';
  report(terminal, { severity: 'info', text });
  await writeAll(terminal.stdout, [page]);
}
