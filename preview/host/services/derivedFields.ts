import { FieldType, type DataFrame, type DataLink, type Field } from '@grafana/data';
import { getDataSourceSrv } from '@grafana/runtime';

export interface DerivedField {
  readonly name: string;
  /** With `label`, `matcherRegex` picks a label by name. Otherwise its first group picks text from the line. */
  readonly matcherType?: 'label' | 'regex';
  readonly matcherRegex: string;
  readonly url?: string;
  readonly urlDisplayLabel?: string;
  readonly datasourceUid?: string;
}

function linksOf({ url, urlDisplayLabel: title = '', datasourceUid }: DerivedField): DataLink[] {
  if (!datasourceUid) {
    return url ? [{ title, url }] : [];
  }
  const datasourceName = getDataSourceSrv().getInstanceSettings(datasourceUid)?.name ?? datasourceUid;
  return [{ title, url: '', internal: { query: { query: url }, datasourceUid, datasourceName } }];
}

function valuesOf(frame: DataFrame, { matcherType, matcherRegex }: DerivedField): Array<string | null> {
  const regex = new RegExp(matcherRegex);
  if (matcherType === 'label') {
    const cells: Array<Record<string, string>> = frame.fields[0].values;
    return cells.map((labels) => Object.entries(labels).find(([name]) => regex.test(name))?.[1] ?? null);
  }
  const lines: string[] = frame.fields[2].values;
  return lines.map((line) => regex.exec(line)?.[1] ?? null);
}

/** Settings with the same name make one field: the first finds the value, and each adds a link. */
export function derivedFields(frame: DataFrame, settings: readonly DerivedField[]): Field[] {
  return [...new Set(settings.map(({ name }) => name))].map((name) => {
    const group = settings.filter((setting) => setting.name === name);
    return {
      name,
      type: FieldType.string,
      config: { links: group.flatMap(linksOf) },
      values: valuesOf(frame, group[0]),
    };
  });
}
