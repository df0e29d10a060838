import { batchJob } from '../../demo';
import { expect, test } from './support';
import { expectAccessible } from './support/axe';
import { floodOfFailures, looseTransactions } from './support/history';
import { button, downloaded, notices, row, rows, section, selected, summary, T0 } from './support/panel';

const search = (panel) => panel.getByRole('textbox', { name: 'Search' });
const matched = (panel) => panel.locator('[role=treeitem]:not([data-dimmed])');

test('400 failures of three causes fit one screen, and the CSV can be of one cause', async ({ open, page }) => {
  const { panel } = await open({ lines: floodOfFailures(), limit: 5000, theme: 'light' });
  await expect(rows(panel)).toHaveText([
    /CustomerEnrichment.*400/,
    /^200 × HTTP 503: upstream unavailable \(in lookupCustomer → SYS1234567\)/,
    /^100 × HTTP 422/,
    /^100 × Timed out/,
    /^600 fine/,
  ]);
  await rows(panel).first().click();
  const csv = await downloaded(page, button(section(panel, 'Failed items'), 'Download CSV of this cause').nth(1));
  const [, ...records] = csv.trim().split('\r\n');
  expect([records.length, records.every((record) => record.includes('HTTP 422'))]).toEqual([100, true]);

  await rows(panel).first().press('n');
  await expect(selected(panel)).toContainText('customer-002');
  await expect(row(panel, '100 × HTTP 422')).toHaveAttribute('aria-expanded', 'true');
  await expectAccessible(page);
  await row(panel, '100 × HTTP 422').click();
  await expect(rows(panel)).toHaveCount(5);
});

test('among 5,000 loose transactions, the slowest is two clicks away', async ({ open, page }) => {
  const { panel } = await open({ lines: looseTransactions(5000), limit: 5000 });
  await expect(summary(panel)).toContainText('5,000 traces');
  await expect(rows(panel)).toHaveText([
    /^1,667 × listOrders 1,660 fine, 7 failed · p95 9\d ms · shop.*7.*max 4.2 s/,
    /× (get|pay)Order/,
    /× (get|pay)Order/,
  ]);
  await rows(panel).first().click();
  await expect(rows(panel).nth(2)).toContainText('HTTP 503');
  await rows(panel).nth(1).click();
  await expect(selected(panel)).toContainText(/orderId=order-3217.*4.2 s/);
  await expect(section(panel, 'Input')).toContainText('order-3217');
  await expectAccessible(page);

  await search(panel).fill('>1s');
  await expect(rows(panel)).toHaveText([/listOrders.*orderId=order-3217/]);
});

test('a duration filter compares, and names what it cannot read', async ({ open }) => {
  const lines = batchJob({ start: T0, items: 4, pace: (n) => n * 100, jitter: 0 });
  const { panel } = await open({
    lines,
    options: { filters: [{ field: 'spanDuration', type: 'text', label: 'Took' }] },
  });
  await panel.getByRole('textbox', { name: 'Took' }).fill('150ms..0.35s');
  await expect(matched(panel)).toHaveText([/customer-002/, /customer-003/]);
  await panel.getByRole('textbox', { name: 'Took' }).fill('>soon');
  await expect(notices(panel)).toContainText('">soon" is not a duration');
});

test('a number is found where it stands for itself first, and a match names its field', async ({ open }) => {
  const { panel } = await open({ lines: batchJob({ start: T0, items: 400, failures: [7] }), limit: 5000 });
  await search(panel).fill('503');
  await expect(matched(panel)).toHaveText([/customer-007 exception_message: HTTP 503/]);
  await button(panel, /more inside ids and times/).click();
  await expect(row(panel, /(trace|event|span)_id: /)).toBeVisible();
});

test('where the filters hide the next error, the panel says so and offers to show it', async ({ open }) => {
  const { panel } = await open({ lines: batchJob({ start: T0, items: 40, failures: [7] }) });
  await search(panel).fill('customer-020');
  await expect(row(panel, 'customer-020').locator('mark')).toBeVisible();
  await expect(row(panel, 'customer-007')).toBeHidden();
  await button(panel, 'Next error').click();
  await expect(panel.getByRole('status', { name: 'Hidden by the filters' })).toContainText('hide customer-007');
  await button(panel, 'Clear them and show it').click();
  await expect(selected(panel)).toContainText('customer-007');
  await expect(selected(panel)).toBeFocused();
  await expect(search(panel)).toHaveValue('');
});
