/** @jest-environment jsdom */
import { locationUtil } from '@grafana/data';
import { hrefFromHere, pageUrl } from './follow';

let place;
jest.mock('@grafana/runtime', () => ({
  config: { appSubUrl: '/grafana', appUrl: 'http://localhost:3000/grafana/' },
  locationService: { getLocation: () => place },
  getDataSourceSrv: () => ({ getInstanceSettings: () => undefined }),
}));
locationUtil.initialize({ config: { appSubUrl: '/grafana' } });

test('under a sub-path, the page has the address that the browser reached it at', () => {
  place = { pathname: '/d/jobs', search: '?var-service=a%26b' };
  expect(pageUrl()).toBe('http://localhost/grafana/d/jobs?var-service=a%26b');
});

test('under a sub-path, a split stays under it', () => {
  place = { pathname: '/explore', search: '?schemaVersion=1&panes={"abc":{}}' };
  expect(decodeURIComponent(hrefFromHere('/grafana/explore?left={"datasource":"tempo"}'))).toBe(
    '/grafana/explore?schemaVersion=1&panes={"abc":{},"wfr":{"datasource":"tempo"}}'
  );
});
