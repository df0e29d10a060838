import { toText } from '../base/json';
import { nearestNames } from '../base/nearest';
import { excerpt, formatCount, type Notice, plural } from '../base/notice';
import { fieldNames, readFirst, readPath } from '../base/paths';
import { isPause, type Work } from '../base/slices';
import type { LogRecord } from './logRecord';
import { FIELD_KEYS, LIST_KEYS, type Mapping, pathList } from './mapping';
import { USUAL_PATHS } from './usualFields';

export function formatsNotice(counts: ReadonlyMap<string, { count: number }>): Notice[] {
  const parts = [...counts]
    .map(([format, { count }]) => [format, count] as const)

    .sort(([a, aCount], [b, bCount]) => bCount - aCount || a.localeCompare(b))
    .map(([format, count]) => `${format} (${formatCount(count)})`);
  return parts.length === 0 ? [] : [{ severity: 'info', code: 'detected', text: `Read as: ${parts.join(', ')}.` }];
}

/** Accounts for the records whose own time was of no use. */
export function timeNotices(troubled: readonly LogRecord[], mapping: Mapping): Notice[] {
  const paths = [...pathList(mapping.timestampField && [mapping.timestampField]), ...USUAL_PATHS.timestampField];
  const notices: Notice[] = [];
  for (const ambiguous of [true, false]) {
    for (const leftOut of [true, false]) {
      const lines = troubled.filter(
        (l) => (l.timeNote === 'ambiguous') === ambiguous && Number.isNaN(l.ms) === leftOut
      );
      if (lines.length === 0) {
        continue;
      }
      const value = toText(readFirst(lines[0].fields, paths));
      const example = value === '' ? '' : `, such as "${excerpt(value)}"`;
      const cause = ambiguous
        ? `the date is ambiguous${example}: day and month could be either way round. Set dateOrder to dmy or mdy`
        : `no usable time${example}. Name the right field with timestampField`;
      notices.push({
        severity: 'warning',
        code: ambiguous ? 'ambiguous-date' : 'no-time',
        count: lines.length,
        text: `${plural(lines.length, 'line')} ${leftOut ? 'left out' : "took the data source's time"}: ${cause}.`,
      });
    }
  }
  return notices;
}

export function extentNotices(troubled: readonly LogRecord[]): Notice[] {
  const example = excerpt(troubled[0]?.facts?.unreadable ?? '');
  const text = `The end time or duration of ${plural(troubled.length, 'line')} could not be read, such as "${example}". It does not lengthen their spans.`;
  return troubled.length === 0 ? [] : [{ severity: 'warning', code: 'no-duration', count: troubled.length, text }];
}

function mappedPaths(mapping: Mapping): Array<[key: string, path: string]> {
  return [
    ...FIELD_KEYS.flatMap((key) => (mapping[key] ? [[key, mapping[key]] as [string, string]] : [])),
    ...LIST_KEYS.flatMap((key) => pathList(mapping[key]).map((path): [string, string] => [key, path])),
    ...(mapping.spanKindRules ?? []).flatMap((rule) =>
      Object.keys(rule.match).map((path): [string, string] => ['spanKindRules', path])
    ),
  ];
}

/** Names each mapped field that no line has, with the nearest names that exist. */
export function* missingFieldNotices(records: readonly LogRecord[], mapping: Mapping): Work<Notice[]> {
  let missing = records.length === 0 ? [] : mappedPaths(mapping);
  for (let i = 0; i < records.length && missing.length > 0; i++) {
    missing = missing.filter(([, path]) => readPath(records[i].fields, path) === undefined);
    if (isPause(i)) {
      yield;
    }
  }
  const names = missing.length > 0 ? fieldNames(records) : [];
  return missing.map(([key, path]) => {
    const nearest = nearestNames(path, names).map((name) => `"${excerpt(name)}"`);
    const hint = nearest.length > 0 ? ` Nearest names: ${nearest.join(', ')}.` : '';
    return { severity: 'warning', code: 'missing-field', text: `No line has the field "${path}" (${key}).${hint}` };
  });
}
