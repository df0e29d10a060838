import { isObject, unwrapJson } from '../../../base/json/json';

type Pane = readonly [key: string, state: unknown];

interface Place {
  readonly pathname: string;
  readonly search: string;
}

/** The panes of an Explore URL. Grafana writes a derived field's link in the older form, with `left`. */
function panesAt({ pathname, search }: Place): Pane[] {
  const parameters = new URLSearchParams(pathname === '/explore' ? search : '');
  const panes = unwrapJson(parameters.get('panes')) ?? {};
  const left = unwrapJson(parameters.get('left'));
  return isObject(left) ? [['left', left]] : isObject(panes) ? Object.entries(panes) : [];
}

/**
 * Inside Explore, the path that shows a link's one pane beside the waterfall's. Both paths are from Grafana's root.
 * Explore's own way to split is not open to plugins, and would put the pane's time range in place of the link's.
 */
export function splitPath(path: string, here: Place, isWaterfall: (uid: string) => boolean): string | undefined {
  const [, pathname = '', search = ''] = /^([^?#]*)(\?[^#]*)?/.exec(path) ?? [];
  const linked = panesAt({ pathname, search });
  const open = panesAt(here);
  if (linked.length !== 1 || open.length === 0) {
    return undefined;
  }
  const holdsWaterfall = ([, state]: Pane): boolean =>
    isObject(state) && typeof state.datasource === 'string' && isWaterfall(state.datasource);
  const [keptKey] = open.find(holdsWaterfall) ?? open[0];
  const otherKey = open.find(([key]) => key !== keptKey)?.[0] ?? (keptKey === 'wfr' ? 'wfl' : 'wfr');
  const parameters = new URLSearchParams(here.search);
  parameters.delete('left');
  parameters.set('schemaVersion', '1');
  parameters.set('panes', JSON.stringify({ ...Object.fromEntries(open), [otherKey]: linked[0][1] }));
  return `/explore?${parameters}`;
}
