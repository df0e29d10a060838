import { expect, test } from '@grafana/plugin-e2e';

const FILE = { fileName: 'sovdev-waterfall.json' };
const WATERFALL = 'Jobs and transactions';

test('the dashboard draws the demo’s jobs from Loki', async ({ gotoDashboardPage, readProvisionedDashboard }) => {
  const dashboard = await gotoDashboardPage(await readProvisionedDashboard(FILE));
  const tree = dashboard.getPanelByTitle(WATERFALL).locator.getByRole('tree', { name: 'Waterfall' });
  await expect(tree.getByRole('treeitem', { name: /CustomerEnrichment/ }).first()).toBeVisible();
});

test('a failed item shows its exception', async ({ gotoDashboardPage, readProvisionedDashboard }) => {
  const { uid } = await readProvisionedDashboard(FILE);
  const queryParams = new URLSearchParams({ 'var-service': 'sovdev-test-company-lookup' });
  const dashboard = await gotoDashboardPage({ uid, queryParams });
  const panel = dashboard.getPanelByTitle(WATERFALL).locator;
  await panel
    .getByRole('treeitem', { name: /900000303/ })
    .first()
    .click();
  const exception = panel.getByRole('region', { name: 'Details' }).getByRole('group', { name: 'Exception' });
  await expect(exception.first()).toContainText('at lookupCompany (src/client.ts');
});

test('Loki accepts the queries of the trend panels', async ({ gotoDashboardPage, readProvisionedDashboard }) => {
  const dashboard = await gotoDashboardPage(await readProvisionedDashboard(FILE));
  await expect(dashboard.getPanelByTitle('Jobs').locator).toContainText(/Started\s*[1-9]/);
  for (const title of ['Success and failure', 'Items per second']) {
    const panel = dashboard.getPanelByTitle(title);
    await expect(panel.locator.locator('canvas')).toBeVisible();
    await expect(panel.getErrorIcon()).toBeHidden();
  }
});

test('Loki accepts the queries of the collapsed row', async ({ gotoDashboardPage, readProvisionedDashboard, page }) => {
  const dashboard = await gotoDashboardPage(await readProvisionedDashboard(FILE));
  await page.getByText('Peers and clients').click();
  // The demo's lines name no client.
  const texts = { 'Errors by peer': 'SYS1234567', 'Volume by peer': 'SYS1234567', 'Active clients': /No (line|data)/ };
  for (const [title, text] of Object.entries(texts)) {
    const panel = dashboard.getPanelByTitle(title);
    await panel.locator.scrollIntoViewIfNeeded();
    await expect(panel.locator).toContainText(text);
    await expect(panel.getErrorIcon()).toBeHidden();
  }
});

test('the panel opens in the panel editor', async ({ gotoPanelEditPage, readProvisionedDashboard }) => {
  const editor = await gotoPanelEditPage({ dashboard: await readProvisionedDashboard(FILE), id: '1' });
  await expect(editor.panel.locator.getByRole('treeitem').first()).toBeVisible();
  await expect(editor.panel.getErrorIcon()).toBeHidden();
});
