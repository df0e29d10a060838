import { checkout, companyLookup, customerEnrichment } from '../../demo';
import { expect, test } from './support';
import { expectAccessible } from './support/axe';
import {
  box,
  button,
  details,
  row,
  rows,
  runTool,
  section,
  selected,
  showTab,
  summary,
  T0,
  tick,
} from './support/panel';

const REAL = 'tests/fixtures/sovdev/company-lookup-current/frames.json';

test('the failed item is in sight, and its input and exception are one click away @main', async ({ open }) => {
  const { panel } = await open({ framesFile: REAL, expr: '{service_name=~"sovdev-test.*"}' });
  await expect(row(panel, 'CompanyLookupBatch')).toContainText('with failures 4/4');
  const failed = rows(panel).filter({ has: panel.page().getByRole('img', { name: 'failed', exact: true }) });
  await expect(failed).toHaveText([/900000303/, /lookupCompany → SYS1234567.*HTTP 404/, /Batch item 3 failed/]);

  await failed.first().click();
  await expect(section(panel, 'Input')).toContainText('organisasjonsnummer: "900000303"');
  await expect(section(panel, 'Exception')).toContainText('at lookupCompany (src/client.ts:41:20)');
  await expect(details(panel).getByRole('navigation', { name: 'Path' })).toHaveText('CompanyLookupBatch › 900000303');
  await expect(section(panel, 'Why it is here')).toContainText('organisasjonsnummer = 900000303 matches the item id');
});

test('the same story by keyboard alone', async ({ open, page }) => {
  const { panel } = await open({ framesFile: REAL });
  await expect(row(panel, '900000303')).toBeVisible();
  for (let presses = 0; presses < 60 && (await panel.locator('[role=treeitem]:focus').count()) === 0; presses++) {
    await page.keyboard.press('Tab');
  }
  await page.keyboard.press('n');
  await expect(selected(panel)).toContainText('900000303');
  await expect(selected(panel)).toBeFocused();
  await expect(selected(panel)).toHaveCSS('outline-style', 'solid');
  await page.keyboard.press('Enter');
  await expect(section(panel, 'Exception')).toContainText('HTTP 404');
  await expect(section(panel, 'Input')).toContainText('900000303');

  for (let presses = 0; presses < 5 && (await details(panel).locator(':focus').count()) === 0; presses++) {
    await page.keyboard.press('Tab');
  }
  await expect(button(panel, 'Close the details')).toBeFocused();
  await page.keyboard.press('Escape');
  await expect(details(panel)).toBeHidden();
  await expect(selected(panel)).toBeFocused();
});

test('the provisioned dashboard shows the live demo', async ({ open }) => {
  const { panel } = await open();
  await expect(row(panel, 'CustomerEnrichment')).toContainText('running');
  await runTool(panel, 'Collapse all');
  await expect(row(panel, 'MemberSync')).toContainText('stalled');
  await expect(row(panel, 'CompanyLookupBatch').getByRole('img', { name: '1 failure' })).toBeVisible();
});

test('with a limit of 1,000 lines, 1,000 customers load whole, and their 5 failures fit the first screen', async ({
  open,
}) => {
  const { panel } = await open({ lines: customerEnrichment(T0), limit: 1000, size: { height: 640 } });
  await expect(summary(panel)).toHaveText('1 run · 5 errors · 3,002 lines');
  const tree = await box(panel.getByRole('tree'));
  for (const id of ['017', '241', '242', '518', '877']) {
    const item = await box(row(panel, `customer-${id}`));
    expect(item.y + item.height).toBeLessThanOrEqual(tree.y + tree.height);
    await row(panel, `customer-${id}`).click();
    await expect(section(panel, 'Input')).toContainText(id);
    await expect(section(panel, 'Exception')).toContainText('HTTP');
  }
  expect(await panel.getByRole('tree').evaluate((element) => element.scrollTop)).toBe(0);

  await row(panel, 'CustomerEnrichment').click();
  const columns = section(panel, 'Median item time').getByRole('button').locator('span:last-child');
  expect((await box(columns.last())).height).toBeGreaterThan(2 * (await box(columns.first())).height);
  await expect(details(panel)).toContainText(/3 times slower since item (59|60)\d, all of it in lookupCustomer/);
});

for (const theme of ['dark', 'light'] as const) {
  test(`axe finds nothing serious in the ${theme} theme @slow`, async ({ open, page }) => {
    test.slow();
    const lines = [
      ...companyLookup(T0),
      ...customerEnrichment(T0 + 1000).slice(0, 200),
      ...checkout(T0, 3),
      ...companyLookup(T0 + 60_000),
    ];
    const { panel } = await open({ lines, theme, options: { showLegend: true, rowHeight: 'tall' } });
    const check = () => expectAccessible(page);
    await row(panel, 'CompanyLookupBatch').click();
    await check();
    await row(panel, 'lookupCompany').click();
    await section(panel, 'Lines').getByRole('button').last().click();
    await check();
    await tick(panel, 'Errors only');
    await panel.getByRole('textbox', { name: 'Search' }).fill('404');
    await expect(panel.locator('mark').first()).toBeVisible();
    await check();
    await showTab(panel, 'Lines');
    await panel.getByRole('row').first().click();
    await check();
    await showTab(panel, 'Analysis');
    await check();
  });
}
