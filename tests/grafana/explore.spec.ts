import { expect, test } from '@grafana/plugin-e2e';

const RANGE = { from: 'now-15m', to: 'now' };
const FAILED_LOOKUPS = '{service_name="sovdev-test-company-lookup"} | severity_text="ERROR"';

function explore(uid: string, query: object): string {
  const pane = { datasource: uid, queries: [{ refId: 'A', datasource: { uid }, ...query }], range: RANGE };
  return `/explore?${new URLSearchParams({ schemaVersion: '1', panes: JSON.stringify({ one: pane }) })}`;
}

test('the companion data source draws a LogQL query as a waterfall', async ({ page }) => {
  await page.goto(explore('sovdev-waterfall', { query: '{service_name="sovdev-test-company-lookup"}' }));
  await expect(page.getByRole('treeitem', { name: /CompanyLookupBatch/ }).first()).toBeVisible();
});

test('a line’s trace id opens its item beside the logs', async ({ page }) => {
  await page.goto(explore('loki', { expr: FAILED_LOOKUPS }));
  await page.getByText('lookupCompany failed').first().click();
  await page.getByRole('link', { name: 'Waterfall', exact: true }).first().click();
  await expect(page.getByRole('treeitem', { name: /900000303/, selected: true })).toBeVisible();
});

test('the companion’s connection test passes', async ({ gotoDataSourceConfigPage, page }) => {
  const settings = await gotoDataSourceConfigPage('sovdev-waterfall');
  // saveAndTest() waits for a backend's health check, and the companion has no backend.
  await page.getByRole('button', { name: /^(Save & test|Test)$/ }).click();
  await expect(settings).toHaveAlert('success');
});
