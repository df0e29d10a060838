import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { preProcessFile } from 'typescript';

const SRC = path.join(__dirname, '../src');
const FILES = new Set(readdirSync(SRC, { recursive: true, encoding: 'utf8' }).filter((file) => /\.tsx?$/.test(file)));

/** The files of src/ that a file imports. Imports of types, re-exports and `import()` count too. */
function importsOf(file: string): string[] {
  return preProcessFile(readFileSync(path.join(SRC, file), 'utf8'))
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .flatMap(({ fileName }) =>
      ['.ts', '.tsx', '/index.ts'].map((endState) => path.join(path.dirname(file), fileName + endState))
    )
    .filter((candidate) => FILES.has(candidate));
}

/** Each circle as "a.ts → b.ts → a.ts". Of circles that share files, some show only once the others are gone. */
function findCircles(): string[] {
  const circles = new Set<string>();
  const seen = new Set<string>();
  const visit = (file: string, importers: readonly string[]): void => {
    if (importers.includes(file)) {
      circles.add([...importers.slice(importers.indexOf(file)), file].join(' → '));
    } else if (!seen.has(file)) {
      seen.add(file);
      importsOf(file).forEach((next) => visit(next, [...importers, file]));
    }
  };
  FILES.forEach((file) => visit(file, []));
  return [...circles];
}

test('no file in src/ imports itself through others', () => {
  expect(importsOf('module.ts')).not.toEqual([]);
  expect(findCircles()).toEqual([]);
});
