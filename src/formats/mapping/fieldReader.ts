import { type Fields, toText } from '../../base/json/json';
import { isBlank, readPath } from '../../base/json/paths';
import { firstResult } from './firstResult';
import { FIELD_KEYS, type FieldKey, JOINED_PART, type Mapping, pathList } from '.';

export type FieldReader = (fields: Fields) => unknown;

function alternativeReader(spec: string, read: (fields: Fields, path: string) => unknown): FieldReader {
  if (!JOINED_PART.test(spec)) {
    return (fields) => read(fields, spec);
  }
  const pieces = spec.split(JOINED_PART);
  return (fields) => {
    let text = '';
    for (let i = 0; i < pieces.length; i++) {
      const value = i % 2 ? read(fields, pieces[i]) : pieces[i];
      if (value === undefined) {
        // A field may simply have such brackets in its name.
        return Object.hasOwn(fields, spec) ? read(fields, spec) : undefined;
      }
      text += toText(value);
    }
    return text;
  };
}

/** A reader for each field that the mapping names. It gives undefined for every kind of "none". */
export function fieldReaders(mapping: Mapping): Partial<Record<FieldKey, FieldReader>> {
  const nones = pathList(mapping.noneValues);
  const isNone = (value: unknown): boolean =>
    value === '-' || (nones.length > 0 && typeof value !== 'object' && nones.includes(String(value)));
  const read = (fields: Fields, path: string): unknown => {
    const value = readPath(fields, path);
    return isBlank(value) || isNone(value) ? undefined : value;
  };
  const entries = FIELD_KEYS.flatMap((key) => {
    const readers = [mapping[key] ?? []].flat().map((spec) => alternativeReader(spec, read));
    return readers.length > 0 ? [[key, readers.length === 1 ? readers[0] : firstResult(readers)]] : [];
  });
  return Object.fromEntries(entries);
}
