import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { parse } from 'yaml';
import type { DashboardJson, DataSourceJson } from '../boot';

const HOME_UID = 'sovdev-waterfall';

function readAll<T>(folder: string, extension: string, decode: (text: string) => T): T[] {
  const names = readdirSync(folder).filter((name) => name.endsWith(extension));
  return names.sort().map((name) => {
    const file = path.join(folder, name);
    try {
      return decode(readFileSync(file, 'utf8'));
    } catch (error) {
      throw new Error(`Cannot read ${file}: ${(error as Error).message}`);
    }
  });
}

/** Grafana replaces `$NAME` and `${NAME}` from its environment, which is empty here, and `$$` with `$`. */
function expand(_key: unknown, value: unknown): unknown {
  return typeof value === 'string'
    ? value.replace(/\$(\$|\{[^}]*\}|\w+)/g, (_, name: string) => (name === '$' ? '$' : ''))
    : value;
}

export function provisionedDashboards(root: string): DashboardJson[] {
  const dashboards = readAll<DashboardJson>(path.join(root, 'provisioning/dashboards'), '.json', JSON.parse);
  return dashboards.sort((a, b) => Number(b.uid === HOME_UID) - Number(a.uid === HOME_UID));
}

export function provisionedDataSources(root: string): DataSourceJson[] {
  const decode = (text: string): DataSourceJson[] => parse(text, expand).datasources;
  return readAll(path.join(root, 'provisioning/datasources'), '.yaml', decode).flat();
}
