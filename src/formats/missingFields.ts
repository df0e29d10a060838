import { fieldNames } from '../base/fieldNames';
import { nearestNames } from '../base/nearest';
import { excerpt, type Notice } from '../base/notice';
import { readPath } from '../base/paths';
import type { LogRecord } from './logRecord';
import { FIELD_KEYS, type FieldKey, LIST_KEYS, type Mapping, pathList, pathsOf } from './mapping';

/** A key, and the paths of which some line must have one. */
type Needed = [key: string, paths: string[]];

function mappedPaths(mapping: Mapping): Needed[] {
  const ofField = (key: FieldKey): Needed[] => {
    const alternatives = pathsOf(mapping[key]);
    // Only failures have an error, and there may be none.
    return key === 'errorField' || alternatives.length === 0
      ? []
      : alternatives.length === 1
        ? alternatives[0].map((path) => [key, [path]])
        : [[key, alternatives.flat()]];
  };
  return [
    ...FIELD_KEYS.flatMap(ofField),
    ...LIST_KEYS.flatMap((key) => pathList(mapping[key]).map((path): Needed => [key, [path]])),
    ...(mapping.spanKindRules ?? []).flatMap((rule) =>
      Object.keys(rule.match).map((path): Needed => ['spanKindRules', [path]])
    ),
  ];
}

/** The mapped fields that no line has had so far. */
export class MissingFields {
  private missing: Needed[];

  constructor(mapping: Mapping) {
    this.missing = mappedPaths(mapping);
  }

  see(record: LogRecord): void {
    if (this.missing.length > 0) {
      const fields = record.peekFields?.() ?? record.fields;
      this.missing = this.missing.filter(([, paths]) => paths.every((path) => readPath(fields, path) === undefined));
    }
  }

  /** Names each, with the nearest names that the records have. */
  notices(records: readonly LogRecord[]): Notice[] {
    const names = this.missing.length > 0 ? fieldNames(records) : [];
    return (records.length > 0 ? this.missing : []).map(([key, [path]]) => {
      const nearest = nearestNames(path, names).map((name) => `"${excerpt(name)}"`);
      const hint = nearest.length > 0 ? ` Nearest names: ${nearest.join(', ')}.` : '';
      return { severity: 'warning', code: 'missing-field', text: `No line has the field "${path}" (${key}).${hint}` };
    });
  }
}
