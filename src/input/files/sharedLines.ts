// A line's id is made of its content, so equal lines of two files count once. That is right for downloads that overlap,
// and wrong for two hosts that say the same in the same second.
import { remembering } from '../../base/work/remember';
import { roleOf } from '../continuation';
import { copyOf, type RawLine } from '../rawLine';

export interface FileLines {
  readonly name: string;
  /** What a mapping or a format reads from its path, and its day. Files that differ in this have no line in common. */
  readonly key: string;
  readonly lines: readonly RawLine[];
}

/** So many equal lines may be chance. */
const STRAY = 2;
/** A line may stand in thousands of files, and is compared with the last few. */
const MAX_COMPARED = 8;

/** It begins an entry. The other lines, such as those of a stack trace, are alike in any log. */
export const isEntry = (text: string): boolean => ['timed', 'record'].includes(roleOf(text));

function entryIds({ lines }: FileLines): Set<string> {
  const entries = lines.filter(({ text }) => text === '' || isEntry(text));
  return new Set((entries.length > 0 ? entries : lines).map(({ id }) => id));
}

/** How much of the file's beginning, and of its end, the shared lines fill. */
function sharesOf(own: ReadonlySet<string>, other: ReadonlySet<string>): { count: number; head: number; tail: number } {
  const places = [...own].flatMap((id, at) => (other.has(id) ? at : []));
  const count = places.length;
  return { count, head: count / (places[count - 1] + 1), tail: count / (own.size - places[0]) };
}

/** One is a part of the other, or they meet at their ends. */
function overlap(first: ReadonlySet<string>, second: ReadonlySet<string>): boolean {
  const [a, b] = [sharesOf(first, second), sharesOf(second, first)];
  return (
    a.count === Math.min(first.size, second.size) ||
    (a.count > STRAY
      ? [a, b].every(({ head, tail }) => Math.max(head, tail) > 0.5)
      : a.tail * b.head === 1 || a.head * b.tail === 1)
  );
}

/** The lines of all files. One that only looks like a line of another log gets an id of its own. */
export function linesOfAll(files: readonly FileLines[]): RawLine[] {
  const idsOf = remembering(entryIds);
  const holders = new Map<string, FileLines[]>();
  const renamed = new Map<RawLine, RawLine>();
  for (const file of [...files].sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const overlaps = remembering((other: FileLines) => overlap(idsOf(file), idsOf(other)));
    for (const line of file.lines) {
      const others = holders.get(line.id) ?? [];
      // A store's time and labels, or a span's ids, say which line it is.
      const isCertain = !Number.isNaN(line.ms) || line.origin.holdsSpans === true;
      const same = others
        .slice(-MAX_COMPARED)
        .find((other) => other.key === file.key && (isCertain || overlaps(other)));
      const rank = same ? others.lastIndexOf(same) : others.push(file) - 1;
      holders.set(line.id, others);
      if (rank > 0) {
        renamed.set(line, copyOf(line, { id: `${line.id}~${rank}` }));
      }
    }
  }
  return files.flatMap(({ lines }) => lines.map((line) => renamed.get(line) ?? line));
}
