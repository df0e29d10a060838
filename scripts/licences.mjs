import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { ROOT } from './run.mjs';

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+(?=\/)/;
const NOTICE_FILE = /^(licen[cs]e|notice|copying|copyright)/i;

/** The licences of the packages that these files belong to. Packages with the same text share one copy of it. */
export function licencesOf(files) {
  const namesByText = new Map();
  for (const relative of new Set(files.flatMap((file) => PACKAGE_FOLDER.exec(file) ?? []))) {
    const folder = path.resolve(ROOT, relative);
    const read = (file) => readFileSync(path.join(folder, file), 'utf8').trim();
    const { name, license = 'not stated', author } = JSON.parse(read('package.json'));
    const notices = readdirSync(folder, { withFileTypes: true }).filter(
      (entry) => entry.isFile() && NOTICE_FILE.test(entry.name)
    );
    const text =
      notices.map((entry) => read(entry.name)).join('\n\n') ||
      `Licence: ${license}.${author ? ` Author: ${author.name ?? author}.` : ''}`;
    namesByText.set(text, (namesByText.get(text) ?? new Set()).add(name));
  }
  return [...namesByText]
    .map(([text, names]) => `== ${[...names].sort().join(', ')} ==\n\n${text}\n`)
    .sort()
    .join('\n');
}
