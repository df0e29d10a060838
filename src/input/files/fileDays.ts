// Lines with only a time of day look the same on every day. So their files are told apart before any line is compared.
import { findDateInPath } from '../../base/time/findDate';
import { readDates } from '../../base/time/partialTime';
import type { TimeOptions } from '../../base/time/time';
import { TOP_LINES, topHeadings } from '../headings';
import type { FileFacts } from '../rawLine';

interface File {
  readonly path: string;
  readonly fullPath?: string;
  readonly text: string;
  readonly modifiedMs?: number;
}

const headingsOf = (text: string): ReturnType<typeof topHeadings> =>
  topHeadings(text.slice(0, 20_000).split('\n', TOP_LINES));

const dateOf = ({ path, fullPath = path }: File): ReturnType<typeof findDateInPath> => findDateInPath(fullPath);

/** Its lines have times of day, and no heading gives their date. */
export const lacksDate = (text: string): boolean => headingsOf(text)?.length === 0;

/** Whether the files have times of day, and paths that give them different days. */
export const areOfOtherDays = (files: readonly File[]): boolean =>
  new Set(files.map((file) => dateOf(file)?.time)).size > 1 && files.some(({ text }) => headingsOf(text));

/** Equal for two files only if a time of day in both is known to be of the same day. */
export function dayKeyOf(file: File): string {
  const [headings, date] = [headingsOf(file.text), dateOf(file)];
  // Below a dated folder, such as an export's, there may be a file for each night.
  const ofPath = date ? date.time + date.after.replace(/\.gz$/, '') : file.path;
  return headings ? (headings.at(-1)?.time ?? ofPath) : '';
}

/** The day in each file's path. Together they settle whether the day or the month comes first. */
export function daysOf(files: readonly File[], options: TimeOptions): Array<FileFacts['day']> {
  const latestMs = files.reduce((most, { modifiedMs = Infinity }) => Math.max(most, modifiedMs), 0);
  return readDates(
    files.map((file) => dateOf(file)?.time),
    latestMs,
    options
  );
}
