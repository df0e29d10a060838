import { type Fields, forEachLeaf, isObject, unwrapJson } from './json';

const MAX_NAMES = 2000;
const NAME_SAMPLE = 500;

/** The paths that an even sample of the lines has, JSON inside strings included. */
export function fieldNames(lines: ReadonlyArray<{ readonly fields: Fields }>): string[] {
  const names = new Set<string>();
  // An odd step does not fall into the rhythm of request, response, request, response.
  const step = Math.floor(lines.length / NAME_SAMPLE / 6) * 6 + 1;
  for (let i = 0; i < lines.length && names.size < MAX_NAMES; i += step) {
    forEachLeaf(lines[i].fields, (path, value) => {
      names.add(path);
      const inner = unwrapJson(value);
      if (inner !== value && isObject(inner)) {
        forEachLeaf(inner, (innerPath) => names.add(`${path}.${innerPath}`));
      }
    });
  }
  names.delete('');
  return [...names].slice(0, MAX_NAMES).sort();
}
