import { splitPath } from './exploreSplit';

const [WATERFALL, LOGS] = [{ datasource: 'waterfall' }, { datasource: 'loki' }];
const LINKED = { datasource: 'loki', queries: [{ expr: '{a="b&c=%41 #?+"}' }], range: { from: '1', to: '2' } };

const query = (panes) => `?${new URLSearchParams({ schemaVersion: '1', orgId: '2', panes: JSON.stringify(panes) })}`;
const explore = (panes) => ({ pathname: '/explore', search: query(panes) });
const split = (path, here) => splitPath(path, here, (uid) => uid === 'waterfall');
const ONE_PANE = `/explore${query({ wfl: LINKED })}`;

test.each([
  ['alone', { abc: WATERFALL }, { abc: WATERFALL, wfr: LINKED }],
  ['alone, under the key that a new pane would get', { wfr: WATERFALL }, { wfr: WATERFALL, wfl: LINKED }],
  ['on the left', { abc: WATERFALL, def: LOGS }, { abc: WATERFALL, def: LINKED }],
  ['on the right', { abc: LOGS, def: WATERFALL }, { abc: LINKED, def: WATERFALL }],
  [
    'of a mixed data source',
    { abc: { datasource: '-- Mixed --' } },
    { abc: { datasource: '-- Mixed --' }, wfr: LINKED },
  ],
])('a link opens beside a waterfall %s', (_, open, expected) => {
  expect(split(ONE_PANE, explore(open))).toBe(`/explore${query(expected)}`);
});

test("and so does a derived field's", () => {
  const path = `/explore?left=${encodeURIComponent(JSON.stringify(LINKED))}`;
  expect(split(path, explore({ abc: WATERFALL }))).toBe(`/explore${query({ abc: WATERFALL, wfr: LINKED })}`);
});

test.each([
  ['on a dashboard', ONE_PANE, { pathname: '/d/x', search: query({ abc: WATERFALL }) }],
  ['where the panes cannot be read', ONE_PANE, { pathname: '/explore', search: '?panes={' }],
  ['that has two panes', `/explore${query({ wfl: LOGS, wfr: LINKED })}`, explore({ abc: WATERFALL })],
  ['to another Grafana', `https://other.example${ONE_PANE}`, explore({ abc: WATERFALL })],
])('a link %s is left as it is', (_, path, here) => {
  expect(split(path, here)).toBeUndefined();
});
