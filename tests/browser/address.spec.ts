import { batchJob } from '../../demo';
import { expect, test } from './support';
import { button, count, details, row, selected, T0, tick } from './support/panel';

const LINES = [
  ...batchJob({ start: T0, items: 40, failures: [7, 9] }),
  ...batchJob({ start: T0 + 9000, items: 3, name: 'Fine' }),
];
const parameter = (page, name) => new URL(page.url()).searchParams.get(`wf-1-${name}`);

test('Back from Explore returns to the selection and the filters, which add nothing to the history @main', async ({
  open,
  page,
}) => {
  const { panel } = await open({ lines: LINES });
  await expect(row(panel, 'customer-007')).toBeVisible();
  const entries = await page.evaluate('history.length');
  await count(panel, '1 with failures').click();
  await tick(panel, 'Errors only');
  await row(panel, 'customer-007').click();
  await row(panel, 'customer-009').click();
  expect(await page.evaluate('history.length')).toBe(entries);

  await details(panel).getByRole('link', { name: 'Explore' }).click();
  await expect(page).toHaveURL(/\/explore\?(?!.*wf-)/);
  await page.goBack();
  await expect(selected(panel)).toContainText('customer-009');
  await expect(details(panel)).toBeVisible();
  await expect(panel.getByRole('checkbox')).toBeChecked();
  await expect(count(panel, '1 with failures')).toHaveAttribute('aria-pressed', 'true');

  await button(panel, 'Close the details').click();
  await tick(panel, 'Errors only');
  await expect
    .poll(() => ['span', 'filters', 'states'].map((name) => parameter(page, name)))
    .toEqual([null, null, 'with-failures']);
});

test("a link's span that its filters hide is offered", async ({ open, page }) => {
  const { panel } = await open({ lines: LINES });
  await row(panel, 'customer-007').click();
  await expect.poll(() => parameter(page, 'span')).not.toBeNull();
  await page.goto(`${page.url()}&wf-1-states=fine`);
  await button(panel, 'Clear them and show it').click();
  await expect(selected(panel)).toContainText('customer-007');
});
