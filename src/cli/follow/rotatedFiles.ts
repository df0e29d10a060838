import { readdirSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';

/** What follows the name in `app.log.1`, `app.log-20260320.gz` and `app.log.old`. */
const AFTER_NAME = /^[-_.](?:\d[-_.:T\d]*|old|bak)(?:\.gz)?$/;
/** What follows `app` in `app.1.log` and `app-2026-03-20.log`. `app-2.log` is more likely another worker's. */
const WITHIN_NAME = /^(?:\.\d+|[-_.](?:19|20)\d\d[-_.:T\d]{4,})$/;

function isRotationOf(name: string, other: string): boolean {
  const [extension, unpacked] = [extname(name), other.replace(/\.gz$/, '')];
  const stem = basename(name, extension);
  const middle = unpacked.slice(stem.length, unpacked.length - extension.length);
  return (
    (other.startsWith(name) && AFTER_NAME.test(other.slice(name.length))) ||
    (unpacked === stem + middle + extension && WITHIN_NAME.test(middle))
  );
}

const statsOf = (path: string): Stats | undefined => statSync(path, { throwIfNoEntry: false });
const identityOf = (stats?: Stats): string | undefined => stats && `${stats.ino} ${stats.birthtimeMs}`;

/** Renaming a file does not change this, and writing to it does. */
function versionOf(path: string): string | undefined {
  const stats = statsOf(path);
  return stats && `${stats.ino} ${stats.size} ${stats.mtimeMs}`;
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    // A file can be readable in a folder that is not, and the folder may be made later.
    return [];
  }
}

/** Finds where a named file is rotated to. Its last lines may be only there. */
export class RotatedFiles {
  /** The rotated files that were there at the start, which were not asked for. */
  private readonly old: ReadonlySet<string | undefined>;
  private readonly renamed = new Set<string>();
  private identity?: string;

  constructor(private readonly file: string) {
    this.old = new Set(this.byName().map(versionOf));
  }

  paths(): string[] {
    const [before, now] = [this.identity, identityOf(statsOf(this.file))];
    this.identity = now;
    if (before !== undefined && before !== now) {
      const moved = this.beside(() => true).filter((path) => identityOf(statsOf(path)) === before);
      moved.forEach((path) => this.renamed.add(path));
    }
    return [...this.renamed, ...this.byName().filter((path) => !this.old.has(versionOf(path)))];
  }

  private byName(): string[] {
    return this.beside((name) => isRotationOf(basename(this.file), name));
  }

  private beside(test: (name: string) => boolean): string[] {
    const folder = dirname(this.file);
    return namesIn(folder)
      .filter(test)
      .map((name) => join(folder, name));
  }
}
