import { monthOfNights } from '../../demo';
import { expect, test } from './support';
import { expectAccessible } from './support/axe';
import { box, button, count, details, lane, rows, summary } from './support/panel';

const FIRST_NIGHT = Date.UTC(2026, 2, 1, 2);
const OUTAGE = 'ledger-api answered 503 to 3 jobs, 03-24 02:10–02:14: 21 items';

/** With a budget of 3,000 lines, all nights but the last few are outlined. */
const month = (more = {}) => ({
  store: monthOfNights(FIRST_NIGHT),
  now: Date.UTC(2026, 2, 30, 8),
  range: { from: 'now-30d', to: 'now' },
  limit: 5000,
  options: { maxLines: 3000 },
  ...more,
});
async function openMonth(open, more = {}) {
  const { panel } = await open(month(more));
  await expect(summary(panel)).toContainText('90 runs', { timeout: 30_000 });
  await expect(panel.getByTestId('sovdev-waterfall')).toHaveAttribute('aria-busy', 'false', { timeout: 40_000 });
  return panel;
}
const history = (panel) => panel.getByRole('region', { name: 'History' });
const gridRow = (panel, text) => history(panel).getByRole('row').filter({ hasText: text }).first();
const roots = (panel) => panel.locator('[role=treeitem][aria-level="1"]');

test('a month shows its outage and its new failure with no click @main', async ({ open }) => {
  const panel = await openMonth(open);
  await expect(panel.getByRole('region', { name: 'Outages' })).toHaveText(OUTAGE);
  await expect(lane(panel, 'NightlyBilling')).toContainText(/1 with new failures · 4 min longer each day · 30 with/);
  await expect(roots(panel).first()).toContainText(/NightlyBilling 03-30.*New: HTTP 409: duplicate invoice/);
  await expect(roots(panel).nth(1)).toContainText('03-24');

  const heightOn = async (night) =>
    (await box(button(lane(panel, 'NightlyBilling'), new RegExp(night)).locator('[data-run-bar]'))).height;
  expect(await heightOn('03-29')).toBeGreaterThan(2.5 * (await heightOn('03-01')));

  await count(panel, '1 with new failures').click();
  await expect(roots(panel)).toHaveCount(1);
  await expect(rows(panel).filter({ hasText: 'cust-050' })).toBeVisible();
  await expect(rows(panel).filter({ hasText: 'VAT' })).toHaveCount(0);
});

test("a job's name opens its growth and the items that always fail, and a cell opens its item", async ({ open }) => {
  const panel = await openMonth(open);
  await expect(panel.getByRole('region', { name: 'Outages' })).toBeVisible();
  await panel.getByRole('tree').evaluate((tree) => tree.scrollTo(0, 700));
  await button(panel, 'History of NightlyBilling').click();
  await button(panel, 'Back to the waterfall').click();
  expect(await panel.getByRole('tree').evaluate((tree) => tree.scrollTop)).toBe(700);
  await button(panel, 'History of NightlyBilling').click();
  await expect(history(panel)).toContainText('It takes 4 min longer each day');
  await expect(history(panel)).toContainText(/outgrows its interval of 1 d in about 3\d0 days/);
  await expect(history(panel)).toContainText('only status and error lines are loaded');
  await expect(gridRow(panel, 'duplicate invoice')).toContainText(/^new.*1 of 30 runs$/);
  await expect(gridRow(panel, 'service unavailable')).toContainText(/^gone/);
  await expect(gridRow(panel, 'cust-033')).toContainText('30 of 30 runs');

  await history(panel)
    .getByRole('gridcell', { name: /^cust-071, 03-05/ })
    .click();
  await expect(details(panel)).toContainText(/cust-071[^]*VAT number is invalid/);
  await expect(history(panel)).toBeVisible();
});

test('all of it works by keyboard at 650 × 290', async ({ open, page }) => {
  const panel = await openMonth(open, { size: { width: 650, height: 290 } });
  await expect(button(panel, OUTAGE)).toBeInViewport({ ratio: 1 });
  await expect(roots(panel).first()).toContainText(/NightlyBilling 03-30/);
  await button(panel, OUTAGE).focus();
  for (const key of ['Tab', 'Tab', 'Enter']) {
    await page.keyboard.press(key);
  }
  await expect(history(panel).getByText(/4 min longer each day/)).toBeInViewport({ ratio: 1 });
  await expect(history(panel).getByText(/keep failing: .*cust-033 \(30 of 30 runs\)/)).toBeInViewport({ ratio: 1 });
  for (const key of ['ArrowDown', 'ArrowDown', 'ArrowDown', 'Enter']) {
    await page.keyboard.press(key);
  }
  await expect(details(panel)).toContainText('duplicate invoice');
  await page.keyboard.press('Escape');
  await expect(history(panel).getByRole('gridcell', { name: /duplicate invoice.*03-30/ })).toBeFocused();
  await page.keyboard.press('Escape');
  await expect(button(panel, 'History of NightlyBilling')).toBeFocused();
  await expect(roots(panel).first()).toBeVisible();
});

for (const theme of ['dark', 'light'] as const) {
  test(`axe finds nothing serious in a month and a history, ${theme} @slow`, async ({ open, page }) => {
    const panel = await openMonth(open, { theme });
    await expect(button(panel, OUTAGE)).toBeVisible();
    await button(panel, 'History of NightlyBilling').click();
    await history(panel)
      .getByRole('gridcell', { name: /^cust-050, 03-30/ })
      .click();
    await expect(details(panel)).toContainText('duplicate invoice');
    await expectAccessible(page);
  });
}
