import { batchJob } from '../../demo';
import { expect, test } from './support';
import { MINUTE } from './support/history';
import {
  axis,
  box,
  button,
  copied,
  details,
  lane,
  row,
  rows,
  select,
  selected,
  showTab,
  summary,
  T0,
  toggle,
} from './support/panel';

const runOf = (name, start, more = {}) => batchJob({ name, service: name, start, items: 4, pace: 100, ...more });
const earlier = (count) => Array.from({ length: count }, (_, n) => runOf('Sync', T0 + n * 5000)).flat();

for (const [count, end] of [
  [40, {}],
  [2, {}],
  [2, { endStatus: 'Failed' }],
]) {
  test(`a selected run that ends ${JSON.stringify(end)} beside ${count} others holds still`, async ({ open }) => {
    const now = T0 + 5 * MINUTE;
    const lines = [
      ...earlier(count),
      ...runOf('Flawed', T0, { failures: [2] }),
      ...runOf('Sync', now - 20_000, { pace: 10_000, ...end }),
      ...runOf('Sync', now + 30_000),
      ...runOf('Late', now + 40_000, { endStatus: 'Failed' }),
    ];
    const { panel, setTime, refresh } = await open({ lines, now });
    await select(row(panel, /Sync.*running/));
    await expect(details(panel)).toBeVisible();
    const { y } = await box(selected(panel));
    const above = await box(row(panel, /customer-002.*HTTP 503/));

    await setTime(now + MINUTE);
    await refresh();
    await expect(summary(panel)).toContainText(`${count + 4} runs`);
    await expect(selected(panel)).toContainText('4/4');
    await expect(selected(panel)).toHaveAttribute('aria-expanded', 'true');
    expect((await box(selected(panel))).y).toBe(y);
    expect((await box(row(panel, /customer-002.*HTTP 503/))).y).toBe(above.y);
  });
}

test('a click in a lane brings the run to the top, with its items below it', async ({ open }) => {
  const { panel } = await open({ lines: earlier(40) });
  await lane(panel, 'Sync').locator('[data-mark]').first().click();
  await expect(selected(panel)).toContainText('09:00:00');
  expect((await box(selected(panel))).y).toBe((await box(panel.getByRole('tree'))).y);
  await expect(rows(panel).last()).toContainText('customer-004');
  await expect(rows(panel).last()).toBeInViewport();
  await selected(panel).press('ArrowDown');
  expect((await box(row(panel, '09:00:00'))).y).toBe((await box(panel.getByRole('tree'))).y);
});

test('a failed item with one call is one row, which the call is found and selected on', async ({ open, page }) => {
  const { panel } = await open({ lines: runOf('Sync', T0, { failures: [1, 3] }) });
  await expect(rows(panel)).toHaveCount(5);
  await expect(row(panel, 'customer-003')).toContainText(/lookupCustomer → SYS1234567.*HTTP 503/);
  await showTab(panel, 'Lines');
  await button(
    panel.getByRole('row').filter({ hasText: 'lookupCustomer failed' }).nth(1),
    'Show in the waterfall'
  ).click();
  await expect(details(panel).getByRole('heading', { name: 'lookupCustomer' })).toBeVisible();
  await page.goto(await copied(page, button(panel, 'Copy link')));
  await expect(details(panel).getByRole('heading', { name: 'lookupCustomer' })).toBeVisible();
  await expect(selected(panel)).toContainText('customer-003');
  await selected(panel).press('p');
  await expect(selected(panel)).toContainText('customer-001');

  await panel.getByRole('textbox').first().fill('HTTP 503');
  await expect(panel.locator('[role=treeitem]:not([data-dimmed])')).toHaveText([/customer-001/, /customer-003/]);
});

test('a short run has a minimap only while it is zoomed, and its error covers no tick', async ({ open }) => {
  const { panel } = await open({ lines: runOf('Sync', T0, { failures: [3] }) });
  const minimap = panel.getByRole('img', { name: /Minimap/ });
  await rows(panel).first().press('+');
  await expect(minimap).toBeVisible();
  await button(panel, 'Reset zoom').click();
  await expect(minimap).toBeHidden();

  await toggle(rows(panel).first());
  const tick = await box(axis(panel).locator('span').last());
  expect((await box(rows(panel).getByText('HTTP 503'))).x).toBeGreaterThan(tick.x + tick.width);
});
