import { batchJob, checkout, companyLookup, customerEnrichment } from '../../demo';
import { expect, test } from './support';
import {
  axis,
  box,
  button,
  details,
  drag,
  row,
  rows,
  runTool,
  selected,
  showTab,
  summary,
  T0,
  tick,
  toggle,
} from './support/panel';

const SMALL = batchJob({ start: T0, items: 4, failures: [3], pace: 100, jitter: 0 });
const barOf = (panel, text) => row(panel, text).locator('[data-bar]');
const widthOf = async (panel, text) => (await box(barOf(panel, text))).width;
const centre = ({ x, y, width, height }) => ({ x: x + width / 2, y: y + height / 2 });

test('rows fold one by one and all at once, and an error shows on what hides it', async ({ open }) => {
  const { panel } = await open({ lines: SMALL });
  await expect(rows(panel)).toHaveCount(5);
  await toggle(row(panel, 'customer-001'));
  await expect(rows(panel)).toHaveCount(6);
  await expect(details(panel)).toBeHidden();
  await runTool(panel, 'Collapse all');
  await expect(rows(panel)).toHaveCount(1);
  await expect(rows(panel).getByRole('img', { name: '1 failure' })).toBeVisible();
  await runTool(panel, 'Expand all');
  await expect(rows(panel)).toHaveCount(8);
});

test('bars stand at their times, with a mark for each line and a tooltip @main', async ({ open, page }) => {
  const { panel } = await open({ lines: SMALL, timeZone: 'Asia/Tokyo' });
  const [job, third] = [await box(barOf(panel, 'CustomerEnrichment')), await box(barOf(panel, 'customer-003'))];
  expect((third.x - job.x) / job.width).toBeCloseTo(0.5, 1);
  expect(third.width / job.width).toBeCloseTo(0.25, 1);
  await expect(rows(panel).first()).toContainText('18:00:00');

  const marks = row(panel, 'lookupCustomer').locator('[data-line]');
  await expect(marks).toHaveCount(2);
  await barOf(panel, 'lookupCustomer').hover();
  await expect(page.getByRole('tooltip')).toContainText(/sovdev-test-crm → SYS1234567 · 3 lines.*18:00:00.*HTTP 503/);
  await marks.last().hover();
  await expect(page.getByRole('tooltip')).toContainText('lookupCustomer failed');
});

test('a request with no response looks open', async ({ open }) => {
  const { panel } = await open({ lines: SMALL.slice(0, 6) });
  await toggle(row(panel, 'customer-002'));
  await expect(row(panel, 'lookupCustomer')).toContainText('cut off');
  expect((await box(row(panel, 'lookupCustomer').locator('[data-open]'))).width).toBeGreaterThan(15);
});

test('a short job is readable in a long range, until all share one clock', async ({ open }) => {
  const { panel } = await open({ lines: [...SMALL, ...companyLookup(T0 + 20 * 3_600_000)], timeZone: 'Asia/Kolkata' });
  expect(await widthOf(panel, 'CustomerEnrichment')).toBeGreaterThan(500);
  await runTool(panel, 'One clock for all rows');
  await expect(axis(panel)).toContainText('03-10 18:00');
  expect(await widthOf(panel, 'CustomerEnrichment')).toBeLessThan(5);
});

test('Ctrl and the wheel zoom, a drag pans, and a double click resets', async ({ open, page }) => {
  const { panel } = await open({ lines: SMALL });
  const before = await box(barOf(panel, 'customer-003'));
  const at = { x: before.x, y: centre(before).y };
  await page.mouse.move(at.x, at.y);
  await page.keyboard.down('Control');
  await page.mouse.wheel(0, -100);
  await page.keyboard.up('Control');
  await expect.poll(() => widthOf(panel, 'customer-003')).toBeGreaterThan(1.4 * before.width);
  expect(Math.abs((await box(barOf(panel, 'customer-003'))).x - before.x)).toBeLessThan(2);

  await drag(page, at, -80);
  expect(Math.abs((await box(barOf(panel, 'customer-003'))).x - (before.x - 80))).toBeLessThan(3);
  await expect(details(panel)).toBeHidden();

  await page.mouse.dblclick(at.x, at.y);
  await expect(button(panel, 'Reset zoom')).toBeHidden();
});

test('two fingers pinch', async ({ open, page }) => {
  const { panel } = await open({ lines: SMALL });
  const before = await box(barOf(panel, 'customer-003'));
  const { x, y } = centre(before);
  const browser = await page.context().newCDPSession(page);
  const fingers = (apart) => [
    { x: x - apart, y, id: 0 },
    { x: x + apart, y, id: 1 },
  ];
  await browser.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: fingers(30) });
  for (const apart of [45, 60]) {
    await browser.send('Input.dispatchTouchEvent', { type: 'touchMove', touchPoints: fingers(apart) });
  }
  await browser.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  await expect.poll(() => widthOf(panel, 'customer-003')).toBeGreaterThan(1.5 * before.width);
});

for (const wheelZooms of [false, true]) {
  test(`a plain wheel ${wheelZooms ? 'zooms, with the option' : 'scrolls'}`, async ({ open, page }) => {
    const { panel } = await open({
      lines: batchJob({ start: T0, items: 100 }),
      options: { wheelZooms, foldHealthy: false },
    });
    await row(panel, 'customer-010').locator('[data-timeline]').hover();
    await page.mouse.wheel(0, wheelZooms ? -400 : 400);
    await expect(button(panel, 'Reset zoom')).toBeVisible({ visible: wheelZooms });
    await expect(row(panel, 'customer-001')).toBeVisible({ visible: wheelZooms });
  });
}

test('the keys select, zoom, pan and fold, and reach nothing outside the panel', async ({ open, page }) => {
  const { panel } = await open({ lines: SMALL });
  await page.evaluate(() =>
    ['keydown', 'keypress'].forEach((type) =>
      document.addEventListener(type, (event) => (window.heard ??= []).push(event.key))
    )
  );
  await page.keyboard.press('+');
  await expect(button(panel, 'Reset zoom')).toBeHidden();
  await page.evaluate('heard.length = 0');
  const press = async (...keys) => {
    for (const key of keys) {
      await page.keyboard.press(key);
    }
  };

  await rows(panel).first().focus();
  await press('ArrowDown', 'ArrowDown', 'ArrowDown', 'ArrowDown', 'ArrowUp');
  await expect(selected(panel)).toContainText('customer-002');
  await expect(selected(panel)).toBeFocused();
  await expect(panel.locator('[role=treeitem][tabindex="0"]')).toHaveCount(1);

  const whole = await widthOf(panel, 'customer-002');
  await press('+', '=');
  expect((await widthOf(panel, 'customer-002')) / whole).toBeCloseTo(2.25, 1);
  const { x } = await box(barOf(panel, 'customer-002'));
  await press('ArrowLeft');
  expect((await box(barOf(panel, 'customer-002'))).x).toBeGreaterThan(x + 50);
  await press('ArrowRight');
  expect((await box(barOf(panel, 'customer-002'))).x).toBeCloseTo(x, 0);
  for (const keys of [
    ['-', '_'],
    ['+', '0'],
    ['+', 'Home'],
  ]) {
    await press(...keys);
    expect(await widthOf(panel, 'customer-002')).toBeCloseTo(whole, 0);
  }

  await press(']');
  await expect(selected(panel)).toHaveAttribute('aria-expanded', 'true');
  await press(']', '[', '[');
  await expect(selected(panel)).toHaveAttribute('aria-expanded', 'false');
  await press('{');
  await expect(rows(panel)).toHaveCount(1);
  await press('p');
  await expect(selected(panel)).toContainText('customer-003');
  await press('}', 'End');
  await expect(rows(panel).nth(7)).toBeFocused();
  await press(' ');
  await expect(details(panel)).toBeVisible();
  await press('Escape');
  await expect(details(panel)).toBeHidden();
  expect(await page.evaluate('heard')).toEqual([]);
});

test('the name column and the details can be resized', async ({ open, page }) => {
  const { panel } = await open({ lines: SMALL });
  const job = await box(barOf(panel, 'CustomerEnrichment'));
  await drag(page, centre(await box(panel.getByRole('separator', { name: 'Name column width' }))), -150);
  expect(Math.abs((await box(barOf(panel, 'CustomerEnrichment'))).x - (job.x - 150))).toBeLessThan(3);

  await row(panel, 'customer-003').click();
  const { width } = await box(details(panel));
  const handle = panel.getByRole('separator', { name: 'Details width' });
  await drag(page, centre(await box(handle)), -100);
  expect(Math.abs((await box(details(panel))).width - (width + 100))).toBeLessThan(3);
  await handle.press('ArrowRight');
  expect((await box(details(panel))).width).toBeLessThan(width + 90);
});

test('in a narrow, tall panel the details go below, and nothing spills out', async ({ open }) => {
  const { panel } = await open({ lines: SMALL, size: { width: 360, height: 780 } });
  await panel.getByText('customer-003').click();
  expect((await box(details(panel))).y).toBeGreaterThan((await box(panel.getByRole('tree'))).y);
  await expect(selected(panel)).toBeInViewport();
  expect(
    await panel.getByTestId('sovdev-waterfall').evaluate((element) => element.scrollWidth - element.clientWidth)
  ).toBe(0);
});

test('in a tiny panel the rows can still be reached', async ({ open, page }) => {
  const { panel } = await open({ lines: SMALL, size: { width: 330, height: 200 } });
  await panel.getByText('customer-003').click();
  await expect(page.getByRole('dialog').getByRole('heading', { name: 'customer-003' })).toBeInViewport();
});

test('healthy stretches open on demand, and the minimap marks errors and zooms', async ({ open, page }) => {
  const { panel } = await open({ lines: customerEnrichment(T0), limit: 5000 });
  await row(panel, /223 fine \(items 18–240\), p95 \d+ ms/).click();
  await expect(row(panel, 'customer-018')).toHaveAttribute('aria-level', '3');

  const map = panel.getByRole('img', { name: /Minimap/ });
  expect((await map.locator('[data-failures]').getAttribute('d')).match(/M/g)).toHaveLength(4);
  const { x, y, width } = await box(map);
  await drag(page, { x: x + width / 2, y: y + 10 }, width / 4);
  await expect(axis(panel)).toHaveText(/^4 min /);
});

test('the critical path leaves out what nothing waited for', async ({ open }) => {
  const { panel } = await open({
    lines: batchJob({ start: T0, items: 3, workers: 3, pace: (n) => n * 100, jitter: 0 }),
  });
  await runTool(panel, 'Critical path');
  await expect(barOf(panel, 'customer-003')).toHaveAttribute('data-bar', 'critical');
  await expect(barOf(panel, 'customer-002')).toHaveAttribute('data-bar', 'faded');
});

test('the Lines view lists all lines in time order, and jumps to a span @main', async ({ open }) => {
  const { panel } = await open({ lines: SMALL, format: 'dataplane' });
  await showTab(panel, 'Lines');
  await expect(panel.getByRole('row')).toHaveCount(SMALL.length);
  await expect(panel.getByRole('row').first()).toContainText(
    '09:00:00.000 info sovdev-test-crm enrichCustomers Job Started'
  );
  await expect(panel.getByRole('row').last()).toContainText('Job Completed');
  const response = panel.getByRole('row').filter({ hasText: 'lookupCustomer done' }).first();
  await response.click();
  await expect(details(panel).getByRole('group', { name: 'Fields' })).toContainText('event_id');
  await button(response, 'Show in the waterfall').click();
  await expect(selected(panel)).toContainText('lookupCustomer');
  await expect(details(panel).getByRole('navigation')).toContainText('customer-001');

  await showTab(panel, 'Lines');
  await tick(panel, 'Errors only');
  await expect(panel.getByRole('row')).toHaveText([/lookupCustomer failed/]);
});

test('statistics by function, service and peer', async ({ open }) => {
  const { panel } = await open({ lines: [...SMALL, ...checkout(T0, 1)] });
  await showTab(panel, 'Analysis');
  const cells = (name) => panel.getByRole('row').filter({ hasText: name }).getByRole('cell');
  await expect(cells('lookupCustomer')).toContainText(['lookupCustomer', '4', '1', /^39\d ms/]);
  await showTab(panel, 'Service');
  await expect(cells('sovdev-test-crm').nth(1)).toHaveText('4');
  await showTab(panel, 'Peer');
  await expect(cells('SYS1234567').nth(2)).toHaveText('1');
});

// With rows of 80 px, the larger list is taller than the scrolled element is allowed to be.
test('the page holds about as many elements for 100,000 lines as for 1,000, and reaches the last row @slow', async ({
  open,
  page,
}) => {
  test.slow();
  const counts = [];
  for (const items of [333, 33_333]) {
    const { panel } = await open({
      lines: batchJob({ start: T0, items }),
      limit: 200_000,
      maxEntries: 200_000,
      options: { rowHeight: 80 },
    });
    await expect(summary(panel)).toContainText(`${(3 * items + 2).toLocaleString('en-US')} lines`, { timeout: 60_000 });
    await runTool(panel, 'Expand all');
    await expect(row(panel, 'customer-002')).toBeVisible();
    counts.push(await page.locator('*').count());
    await panel.getByRole('tree').evaluate((element) => element.scrollTo(0, element.scrollHeight));
    await expect(row(panel, `customer-${items}`)).toBeInViewport();
  }
  expect(counts[1]).toBeLessThan(1.1 * counts[0]);
});
