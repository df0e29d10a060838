import { batchJob, customerEnrichment, parcelDispatch } from '../../demo';
import { expect, test } from './support';
import { expectAccessible } from './support/axe';
import { DAY, dayOfRuns } from './support/history';
import {
  box,
  button,
  count,
  lane,
  notices,
  row,
  rows,
  runTool,
  section,
  select,
  selected,
  summary,
  T0,
  tick,
} from './support/panel';

const SIZE = { width: 650, height: 290 };
const spill = (panel) =>
  panel
    .getByTestId('sovdev-waterfall')
    .evaluate((element) => [element.scrollWidth - element.clientWidth, element.scrollHeight - element.clientHeight]);

for (const theme of ['dark', 'light'] as const) {
  test(`at 650 × 290 seven rows show, and one click shows a failed item's error and input, ${theme} @main`, async ({
    open,
    page,
  }) => {
    const { panel } = await open({ lines: customerEnrichment(T0), size: SIZE, theme });
    await expect(summary(panel)).toContainText('3,002 lines');
    await expect(rows(panel).nth(6)).toBeInViewport({ ratio: 1 });
    await expectAccessible(page);
    await select(row(panel, 'customer-017'));
    await expect(section(panel, 'Exception').getByText('Error: HTTP 503').first()).toBeInViewport({ ratio: 1 });
    await expect(section(panel, 'Input').getByText('customer-017')).toBeInViewport();
    await expectAccessible(page, '[role="dialog"]');
    await page.keyboard.press('Escape');
    await expect(selected(panel)).toBeFocused();
  });
}

test('a notice takes no rows, and leaves Retry in sight', async ({ open }) => {
  const { panel } = await open({ lines: customerEnrichment(T0), size: SIZE }, (standIn) =>
    standIn.fail(({ index }) => index > 0, { times: 99, status: 400, message: 'the page was refused' })
  );
  await expect(button(panel, 'Retry')).toBeInViewport({ ratio: 1 });
  expect((await box(panel.getByRole('tree'))).height).toBeGreaterThanOrEqual(7 * 26);
  await notices(panel).getByRole('button').click();
  await expect(notices(panel).getByText(/the page was refused/)).toBeInViewport();
  await expect(button(panel, 'Retry')).toBeInViewport({ ratio: 1 });
});

test('on a phone the toolbar is one line, and its menu and filter row hold the rest', async ({ open, page }) => {
  await page.setViewportSize({ width: 360, height: 700 });
  const { panel } = await open({
    lines: dayOfRuns(),
    now: T0 + DAY,
    range: { from: 'now-24h', to: 'now' },
    size: { height: 380 },
    limit: 5000,
  });
  await expect(count(panel, '298 fine')).toBeInViewport({ ratio: 1 });
  expect(await spill(panel)).toEqual([0, 0]);
  expect(
    (await box(panel.getByRole('tree'))).y - (await box(panel.getByTestId('sovdev-waterfall'))).y
  ).toBeLessThanOrEqual(40);
  await count(panel, '1 missed').click();
  await expect(button(lane(panel, 'InvoiceExport'), /missed/)).toBeVisible();
  await button(panel, 'Filters').click();
  await tick(panel, 'Errors only');
  await runTool(panel, 'Lines');
  await expect(panel.getByRole('row')).toHaveText([/lookupCustomer failed/, /Job Failed: InvoiceExport/]);
});

test('a long message leaves the stack and the input in sight, and a long id keeps its end', async ({ open }) => {
  const itemId = (n) => `urn:example:customers:norway:region-west:branch-bergen:account-0000000${n}`;
  const error = () => `Bad row: ${'column, '.repeat(600)}`;
  const { panel } = await open({
    lines: batchJob({ start: T0, items: 3, failures: [2], error, itemId }),
    size: { width: 900, height: 620 },
  });
  await expect(row(panel, itemId(2)).getByText('00000002', { exact: true })).toBeInViewport({ ratio: 1 });
  await select(row(panel, itemId(2)));
  await expect(section(panel, 'Exception').getByText(/at lookupCustomer/)).toBeInViewport();
  await expect(section(panel, 'Input').getByText('customerId')).toBeInViewport();
});

test('a drawer that the lanes have made necessary steps aside for a finding', async ({ open, page }) => {
  const others = ['A', 'B', 'C'].flatMap((name, n) => batchJob({ start: T0 + n, items: 2, name, seed: n + 2 }));
  const { panel } = await open({
    lines: [...parcelDispatch(T0), ...others],
    size: { width: 1000, height: 410 },
    limit: 5000,
  });
  await select(row(panel, 'ParcelDispatch'));
  await page
    .getByRole('dialog')
    .getByTitle(/^Show only .*isles/)
    .click();
  await expect(page.getByRole('dialog')).toBeHidden();
  await expect(panel.getByRole('status', { name: 'Picked' })).toContainText('isles');
});
