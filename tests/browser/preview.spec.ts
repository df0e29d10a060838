import { batchJob, checkout } from '../../demo';
import { expect, explorePath, test } from './support';

const START = Date.UTC(2026, 0, 15, 9);
const job = batchJob({ start: START, items: 10, dialect: 'snake' });

test.use({ pluginRoot: 'tests/browser/support/probe' });

test('the provisioned dashboard shows the live demo, and names what needs Grafana @main', async ({ open, page }) => {
  await open();
  await expect(page).toHaveURL(/\/d\/sovdev-waterfall/);
  await expect(page.getByTestId('expr')).toHaveText('Expr: {service_name=~`sovdev-test.*`}');
  await expect(page.getByTestId('rows')).toHaveText('1000');
  await expect(page.getByTestId('limit')).toHaveText('1000');
  await expect(page.getByTestId('fields')).toHaveText(/^labels,Time,Line,tsNs,labelTypes,id,TraceID/);
  await expect(page.getByTestId('react')).toHaveText(test.info().project.name === 'grafana-12' ? /^18/ : /^19/);
  await expect(page.getByText('Preview · Loki stand-in')).toBeVisible();
  await expect(page.getByText('they need Grafana')).toContainText('Jobs, Success and failure, Items per second');

  await page.getByLabel('Service', { exact: true }).click();
  await page.getByRole('option', { name: 'sovdev-test-members' }).click();
  await page.getByRole('option', { name: 'sovdev-test-company-lookup' }).click();
  await page.mouse.click(700, 700);
  await expect(page.getByTestId('expr')).toContainText('`(sovdev-test-members|sovdev-test-company-lookup)`');
  await expect(page.getByTestId('rows')).toHaveText('113');
});

test('the provisioned dashboard selects a service whose name has quotes and backslashes', async ({ open, page }) => {
  const service = 'sovdev-test "a\\b" (c|d)*';
  const lines = [...job, ...batchJob({ start: START, items: 1, service })];
  await open({ lines, now: START + 60_000, dashboard: 'sovdev-waterfall', search: { 'var-service': service } });
  await expect(page.getByTestId('rows')).toHaveText('5');
});

test('a panel gets its size, theme, zone, migrated options and data links', async ({ open, page }) => {
  const links = [{ title: 'Look up', url: '/find/${__data.fields.Time}' }];
  await open({
    lines: job,
    size: { width: 500, height: 400 },
    theme: 'light',
    timeZone: 'Europe/Oslo',
    panel: { fieldConfig: { defaults: { links } } },
  });
  await expect(page.getByTestId('rows')).toHaveText('32');
  await expect(page.getByTestId('size')).toHaveText(/^48\dx35\d$/);
  await expect(page.getByTestId('zone')).toHaveText('Europe/Oslo');
  await expect(page.getByTestId('options')).toContainText('"migrated":true');
  await expect(page.getByTestId('link')).toHaveText(/^\/find\/./);
  await expect(page.getByTestId('theme')).toHaveText('light');
  await page.getByRole('button', { name: 'Dark theme' }).click();
  await expect(page.getByTestId('theme')).toHaveText('dark');
});

test('a panel sets a variable through the URL, and its events can be read', async ({ open, page }) => {
  const preview = await open({
    lines: job,
    expr: '{service_name=~".+"} |= "$text"',
    variables: [{ name: 'text', type: 'textbox' }],
  });
  await expect(page.getByTestId('rows')).toHaveText('32');
  await page.getByRole('button', { name: 'Set variable' }).click();
  await expect(page.getByTestId('rows')).toHaveText('1');

  await page.getByRole('button', { name: 'Publish' }).click();
  await page.getByRole('button', { name: 'Alert' }).click();
  expect(await preview.events('probe')).toEqual([{ bus: 'panel', type: 'probe', payload: { n: 1 } }]);
  await expect(page.getByRole('status', { name: 'Hi' })).toBeVisible();
});

test('lines appear as the clock moves, and a query can be held or failed', async ({ open, page }) => {
  const lines = batchJob({ start: START, items: 3, pace: 60_000, jitter: 0 });
  const preview = await open({ lines, now: START + 30_000 });
  await expect(page.getByTestId('rows')).toHaveText('3');

  await preview.setTime(START + 600_000);
  const hold = preview.standIn.hold();
  const refreshed = preview.refresh();
  await expect(page.getByTestId('state')).toHaveText('Loading');
  hold.release();
  await refreshed;
  await expect(page.getByTestId('rows')).toHaveText('11');

  preview.standIn.fail();
  await preview.refresh();
  await expect(page.getByTestId('state')).toHaveText('Error');
  expect(preview.standIn.log.map(({ status }) => status)).toEqual([200, 200, 502]);
});

test('a count and a fixed frame reach the panel as Grafana would pass them', async ({ open, page }) => {
  const expr = 'sum(count_over_time({service_name=~".+"} [60s]))';
  await open({ lines: job, panel: { targets: [{ refId: 'C', queryType: 'instant', expr }] } });
  await expect(page.getByTestId('fields')).toHaveText('Time,Value #C');

  const frames = [{ schema: { fields: [{ name: 'spanID', type: 'string' }] }, data: { values: [['a', 'b']] } }];
  await open({ frames, range: { from: START, to: START + 1000 } });
  await expect(page.getByTestId('fields')).toHaveText('spanID');
  await expect(page.getByTestId('rows')).toHaveText('2');
});

test('a streamed answer grows piece by piece', async ({ open, page }) => {
  await open({ lines: job, streaming: true, format: 'dataplane' });
  await expect(page.getByTestId('state')).toHaveText('Done');
  await expect(page.getByTestId('rows')).toHaveText('32');
  await expect(page.getByTestId('fields')).toHaveText(/^labels,timestamp,body,id,labelTypes/);
  expect(await page.evaluate('window.probeHistory')).toContainEqual(expect.stringMatching(/^Streaming (11|22)$/));
});

test('the options pane mounts the editors and applies changes', async ({ open, page }) => {
  const preview = await open({ lines: job, search: { editPanel: '1' } });
  await page.getByLabel('Some text').fill('changed');
  await page.getByLabel('Some text').press('Enter');
  await page.getByTestId('option more').locator('label').first().click();
  await expect(page.getByText('32 rows to pick from')).toBeVisible();
  await expect(page.getByTestId('options')).toContainText('"nested":{"text":"changed"}');
  expect(await preview.options()).toMatchObject({ more: true, nested: { text: 'changed' } });
});

test('a trace id in Explore opens the panel beside the lines, with reduced props', async ({ open, page }) => {
  const lines = [...checkout(START, 1), ...job];
  const traceId = lines[0].metadata.trace_id;
  const query = { expr: '{service_name="sovdev-test-web"}' };
  await open({ lines, path: explorePath({ datasource: 'loki', query, from: START, to: START + 5000 }) });
  const [left, right] = ['Left pane', 'Right pane'].map((name) => page.getByRole('region', { name }));
  await expect(left.getByRole('listitem')).toHaveCount(2);

  const link = left.getByRole('link', { name: traceId }).first();
  const href = await link.getAttribute('href');
  await link.click();
  await expect(right.getByLabel('Id', { exact: true })).toHaveValue(traceId);
  await expect(right.getByTestId('rows')).toHaveText('8');
  await expect(right.getByTestId('request')).toHaveText('none');
  await expect(right.getByTestId('options')).toHaveText('{"nested":{"text":"default"}}');

  await right.getByLabel('Id', { exact: true }).fill(job[0].metadata.trace_id);
  await right.getByRole('button', { name: 'Run query' }).click();
  await expect(right.getByTestId('rows')).toHaveText('12');

  expect(href).toMatch(/^\/explore\?left=/);
  await page.goto(new URL(href ?? '', page.url()).href);
  await expect(left.getByTestId('rows')).toHaveText('8');
});

test('Explore says what is wrong with a URL or a query', async ({ open, page }) => {
  const preview = await open({ lines: job, path: '/explore?schemaVersion=1&panes=%7B' });
  await expect(page.getByRole('alert')).toContainText('"panes" is not a JSON object');
  const query = { expr: '{a="b"} | pattern "<x>"' };
  await page.goto(preview.url + explorePath({ datasource: 'loki', query, from: 0, to: 1 }));
  await expect(page.getByRole('alert')).toContainText('The Loki stand-in does not evaluate "| pattern "<x>""');
});

test('the settings page saves and tests a data source', async ({ open, page }) => {
  await open({ lines: job, path: '/connections/datasources/edit/sovdev-waterfall' });
  await page.getByRole('button', { name: 'Save & test' }).click();
  await expect(page.getByTestId('test-result')).toContainText('The Loki stand-in answers.');
  await page.getByLabel('Loki', { exact: true }).fill('gone');
  await page.getByRole('button', { name: 'Save & test' }).click();
  await expect(page.getByTestId('test-result')).toContainText('Datasource gone was not found');
});
