import { locationUtil } from '@grafana/data';
import { locationService } from '@grafana/runtime';

/** Follows a link within the page, as Grafana does. Any `target`, `_self` too, leaves the link to the browser. */
export function followInPage(event: MouseEvent): void {
  const anchor = event.target instanceof Element ? event.target.closest('a[href]:not([target])') : null;
  const path = locationUtil.stripBaseFromUrl(anchor?.getAttribute('href') ?? '');
  if (path.startsWith('/') && !event.defaultPrevented && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    locationService.push(path);
  }
}
