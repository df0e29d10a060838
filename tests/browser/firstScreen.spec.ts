import { batchJob, busyDay } from '../../demo';
import { expect, test } from './support';
import { expectAccessible } from './support/axe';
import { DAY, dayOfRuns, MINUTE } from './support/history';
import {
  axis,
  box,
  button,
  count,
  details,
  drag,
  lane,
  row,
  rows,
  runTool,
  section,
  selected,
  summary,
  T0,
  toggle,
} from './support/panel';

const day = (more = {}) => ({
  lines: dayOfRuns(),
  now: T0 + DAY,
  range: { from: 'now-24h', to: 'now' },
  limit: 5000,
  ...more,
});
const roots = (panel) => panel.locator('[role=treeitem][aria-level="1"]');
const widthOf = async (item) => (await box(item.locator('[data-bar]'))).width;

test('among 300 runs, the stalled, the failed and the missed one show with no click', async ({ open }) => {
  const { panel } = await open(day({ limit: 1000, size: { height: 520 } }));
  await expect(summary(panel)).toContainText('300 runs');
  await expect(panel.getByRole('group', { name: 'Runs by state' })).toHaveText('1 stalled1 failed1 missed298 fine');
  await expect(roots(panel).first()).toContainText(/MemberSync 03-10 13:00:00.*stalled 19 h/);
  await expect(roots(panel).nth(1)).toContainText(/InvoiceExport 03-10 17:20:01.*failed.*HTTP 503/);
  await expect(roots(panel).nth(1)).toBeInViewport({ ratio: 1 });
  await expect(row(panel, /updateMember.*billing.*stalled/)).toBeInViewport();
  await expect(lane(panel, 'InvoiceExport')).toContainText('1 missed · 1 failed · every 10 min');
  await expect(button(lane(panel, 'InvoiceExport'), /00:00:01 missed/)).toBeInViewport();
  await expect(lane(panel, 'Newsletter')).toHaveText(/^Newsletterevery 2 h/);

  await roots(panel).first().click();
  await expect(section(panel, 'Where it stopped')).toContainText(/updateMember\s*Peerbilling/);
});

test('each count is a filter, they add up, and the runs can be sorted', async ({ open }) => {
  const { panel } = await open(day());
  await count(panel, '1 failed').click();
  await expect(roots(panel)).toHaveText([/InvoiceExport.*failed/]);
  await count(panel, '1 stalled').press('Enter');
  await expect(roots(panel)).toHaveText([/MemberSync/, /InvoiceExport/]);
  await count(panel, '1 failed').click();
  await count(panel, '1 stalled').click();
  for (const [order, first] of Object.entries({
    Start: /StockCount 03-11 08:55/,
    Duration: /Newsletter/,
    Failures: /InvoiceExport.*failed/,
  })) {
    await runTool(panel, order);
    await expect(rows(panel).first()).toContainText(first);
  }
});

test('a mark opens its run, by mouse or keys, a drag sets the range, and the lanes fold', async ({ open, page }) => {
  const { panel } = await open(day());
  const marks = lane(panel, 'StockCount').getByRole('button');
  expect((await box(marks.nth(3))).width).toBeGreaterThanOrEqual(6);
  await button(lane(panel, 'InvoiceExport'), /failed, 1 failure/).click();
  await expect(selected(panel)).toContainText('03-10 17:20');
  await expect(selected(panel)).toHaveAttribute('aria-expanded', 'true');
  await expect(section(panel, 'Failed items')).toContainText('HTTP 503');

  await button(panel, 'Runs over time').focus();
  for (const key of ['Tab', 'ArrowDown', 'Home', 'ArrowRight', 'ArrowRight', 'Enter']) {
    await page.keyboard.press(key);
  }
  await expect(selected(panel)).toContainText('Newsletter 03-10 11:00');

  const { x, y, width } = await box(lane(panel, 'Newsletter').locator('[data-track]'));
  await drag(page, { x: x + width / 4, y: y + 5 }, width / 4);
  await expect(page).toHaveURL(/from=2026-03-10T1(4:5|5:0).*to=2026-03-10T2(0:5|1:0)/);
  await expect(lane(panel, 'MemberSync')).toBeHidden();
  await button(panel, 'Runs over time').click();
  await expect(lane(panel, 'Newsletter')).toBeHidden();
});

test('a job that has stopped starting is late, and irregular starts get no claim', async ({ open }) => {
  const runs = (name, minutes) =>
    minutes.flatMap((at) => batchJob({ name, service: name, items: 1, start: T0 + at * MINUTE }));
  const lines = [...runs('Timed', [0, 10, 20, 30, 40]), ...runs('Manual', [1, 4, 19, 26, 47])];
  const { panel } = await open({ lines, now: T0 + 75 * MINUTE, range: { from: 'now-2h', to: 'now' } });
  await expect(lane(panel, 'Timed')).toContainText('3 missed, 25 min late · every 10 min');
  await count(panel, '3 missed: Timed').click();
  await expect(button(lane(panel, 'Timed'), /missed/).first()).toBeFocused();
  await expect(lane(panel, 'Manual')).toHaveText(/^Manual5 runs · takes/);
});

test('the lanes of 2 million lines come from the outline @slow', async ({ open }) => {
  test.slow();
  const { panel } = await open({ store: busyDay({ start: T0 }) });
  await expect(summary(panel)).toContainText('300 runs', { timeout: 90_000 });
  await expect(lane(panel, 'MemberSync')).toContainText('10 with failures · every 24 min');
  await expect(count(panel, '50 with failures')).toBeVisible();
  await expect(count(panel, /missed/)).toBeHidden();
});

test('closed runs compare their durations, and an open one keeps its own axis in view', async ({ open, page }) => {
  const job = (name, minute, items) => batchJob({ name, start: T0 + minute * MINUTE, items, pace: 100, jitter: 0 });
  const { panel } = await open({
    lines: [...job('Long', 0, 200), ...job('Short', 1, 50)],
    options: { foldHealthy: false },
  });
  await runTool(panel, 'Collapse all');
  expect((await widthOf(row(panel, 'Short'))) / (await widthOf(row(panel, 'Long')))).toBeCloseTo(0.25, 2);
  await expect(panel.getByRole('tree').getByTestId('time-axis')).toHaveCount(0);

  await toggle(row(panel, 'Long'));
  await panel.getByRole('tree').evaluate((tree) => tree.scrollTo(0, 2600));
  await row(panel, 'customer-105').click();
  expect((await box(row(panel, 'Long'))).y).toBe((await box(panel.getByRole('tree'))).y);
  await expect(axis(row(panel, 'Long'))).toContainText('10 s');

  for (let n = 0; n < 8; n++) {
    await page.keyboard.press('ArrowUp');
  }
  await expect(selected(panel)).toContainText('customer-097');
  expect((await box(selected(panel))).y).toBe((await box(row(panel, 'Long'))).y + 26);

  const whole = await widthOf(row(panel, 'Long'));
  await button(details(panel), 'Zoom to it').click();
  expect(await widthOf(selected(panel))).toBeGreaterThan(0.85 * whole);
  await button(panel, 'Reset zoom').click();
  await selected(panel).press('z');
  await expect(axis(row(panel, 'Long'))).toContainText('9.65 s');
});

for (const theme of ['dark', 'light'] as const) {
  test(`axe finds nothing serious in a day of runs, ${theme} @slow`, async ({ open, page }) => {
    const { panel } = await open(day({ theme }));
    await count(panel, '1 stalled').click();
    await rows(panel).first().click();
    await expectAccessible(page);
    await button(panel, 'Sort and tools').click();
    await expect(page.getByRole('menu').locator('..')).toHaveCSS('opacity', '1');
    await expectAccessible(page, '[role="menu"]');
  });
}
