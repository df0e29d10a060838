import { locationUtil } from '@grafana/data';
import { config, getDataSourceSrv, hasPermission, locationService } from '@grafana/runtime';
import { splitPath } from './exploreSplit';

const COMPANION_ID = 'sovdev-waterfall-datasource';

const isCompanion = (uid: string): boolean => getDataSourceSrv().getInstanceSettings(uid)?.type === COMPANION_ID;

/** Viewers may not, and Grafana would turn them away. */
export function mayExplore(): boolean {
  return config.exploreEnabled !== false && hasPermission('datasources:explore');
}

/** Where a link leads from this page: inside Explore, a link to Explore opens a split. */
export function hrefFromHere(href: string): string {
  const split = splitPath(locationUtil.stripBaseFromUrl(href), locationService.getLocation(), isCompanion);
  return split ? (config.appSubUrl ?? '') + split : href;
}

/** Not from `config.appUrl`, which says localhost until an administrator sets `root_url`. */
export function pageUrl(): string {
  const { pathname, search } = locationService.getLocation();
  return new URL(document.baseURI).origin + (config.appSubUrl ?? '') + pathname + search;
}
