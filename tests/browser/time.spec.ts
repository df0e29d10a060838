import type { Locator } from '@playwright/test';
import { batchJob, checkout, memberSync, onboarding } from '../../demo';
import { firing, KILN_MAPPING } from '../support/kiln';
import { expect, test } from './support';
import { expectAccessible } from './support/axe';
import { button, choose, details, row, rows, showTab, T0 } from './support/panel';

const LINES = [...onboarding(T0), ...checkout(T0, 3)];
const flame = (panel: Locator) => panel.getByRole('group', { name: 'Flame graph', exact: true });
const frame = (panel: Locator, name: RegExp) => button(panel.getByRole('toolbar', { name: 'Frames' }), name);
const picked = (panel: Locator) => panel.getByRole('status', { name: 'Picked' });
const cells = (panel: Locator, text: string) => panel.getByRole('row').filter({ hasText: text }).getByRole('cell');
const select = (panel: Locator, text: string) => row(panel, text).click({ position: { x: 120, y: 10 } });

test("from a job's details to its flame graph, and from a frame to its spans @main", async ({ open }) => {
  const { panel } = await open({ lines: LINES });
  await select(panel, 'Onboarding');
  await button(details(panel), 'Flame graph').click();
  await expect(flame(panel)).toContainText('Job Onboarding');
  await expect(frame(panel, /^checkout/)).toHaveCount(0);
  await showTab(panel, 'All rows');
  await expect(flame(panel)).toContainText('1 job and 1 trace');
  await frame(panel, /^enableAccount → SYS4000002: .* in 12 spans.* 1 error/).click();
  await expect(picked(panel)).toContainText('Only enableAccount → SYS4000002 in items');
  await expect(
    rows(panel)
      .filter({ hasText: /^\s*enableAccount/ })
      .first()
  ).toBeVisible();
  await expect(rows(panel).filter({ hasText: 'sendWelcome' })).toHaveCount(0);
  await showTab(panel, 'Flame graph');
  await showTab(panel, 'Filtered rows');
  await expect(flame(panel)).toContainText('12 matching rows');
});

test('the keys move among the frames, zoom, and lead to the spans', async ({ open, page }) => {
  const { panel } = await open({ lines: onboarding(T0) });
  await showTab(panel, 'Flame graph');
  await frame(panel, /^Onboarding/).focus();
  for (const key of ['ArrowDown', 'ArrowDown', 'ArrowRight']) {
    await page.keyboard.press(key);
  }
  await expect(frame(panel, /^enableAccount/)).toBeFocused();
  await expect(panel.getByRole('toolbar').locator('[tabindex="0"]')).toHaveCount(1);
  await page.keyboard.press('+');
  await expect(frame(panel, /./)).toHaveCount(1);
  await page.keyboard.press('-');
  await expect(frame(panel, /^Onboarding/)).toBeVisible();
  await page.keyboard.press('Enter');
  await expect(picked(panel)).toContainText('Only enableAccount');
  await expect(button(picked(panel), 'Show all')).toBeFocused();
});

test('the flame graph tells of parallel work and of calls with no response', async ({ open }) => {
  const { panel } = await open({ lines: [...batchJob({ start: T0, items: 40, workers: 4 }), ...memberSync(T0)] });
  await showTab(panel, 'Flame graph');
  await expect(flame(panel)).toContainText('parts add up to more than their parent');
  await button(panel, '1 call with no response').click();
  await expect(picked(panel)).toContainText('Only calls with no response');
  await expect(row(panel, 'updateMember')).toBeVisible();
});

test('the flame graph says when its job is only partly loaded', async ({ open }) => {
  const lines = batchJob({ start: T0, items: 400 });
  const { panel } = await open({ lines, limit: 100, options: { maxLines: 200 } });
  await select(panel, 'CustomerEnrichment');
  await showTab(panel, 'Flame graph');
  await expect(flame(panel)).toContainText('The job is only partly loaded.');
  await expect(flame(panel)).toContainText('between items, or not loaded');
});

test('statistics by client and by any field lead to their spans', async ({ open, page }) => {
  const lines = [1, 2, 3].flatMap((order) =>
    checkout(T0 + 1000 * order, order).map((line) => ({
      ...line,
      metadata: { ...line.metadata, client_name: order === 3 ? 'kiosk' : 'app' },
    }))
  );
  const { panel } = await open({ lines });
  await showTab(panel, 'Statistics');
  await showTab(panel, 'Client');
  await expect(panel.getByRole('radio', { name: 'Acting user' })).toHaveCount(0);
  await expect(cells(panel, 'kiosk').nth(1)).toHaveText('4');
  await choose(page, panel.getByRole('combobox', { name: 'Group by field' }), 'input_json.orderId');
  await button(panel, 'o-2').click();
  await expect(picked(panel)).toContainText('Only input_json.orderId = o-2');
  await showTab(panel, 'Statistics');
  await expect(panel.getByRole('row')).toHaveText([/input_json.orderId/, /o-2/]);
});

test('who calls whom, and the calls that failed', async ({ open }) => {
  const { panel } = await open({ lines: LINES });
  await showTab(panel, 'Statistics');
  await showTab(panel, 'Who calls whom');
  const edge = cells(panel, 'sovdev-test-volunteers → SYS4000002');
  await expect(edge).toHaveText([/SYS4000002/, '12', '1', /s$/, /ms$/, /ms$/]);
  await button(edge.nth(2), '1').click();
  await expect(picked(panel)).toContainText('Only what failed of calls from sovdev-test-volunteers to SYS4000002');
  await expect(row(panel, 'enableAccount')).toBeVisible();
});

test('statistics count the items of a described format', async ({ open }) => {
  const lines = firing('f1', 'big', 0, 3, { cracks: [2] });
  const { panel } = await open({ lines, options: { mapping: KILN_MAPPING } });
  await showTab(panel, 'Statistics');
  await expect(cells(panel, 'pot-2')).toHaveText(['pot-2', '1', '1', ...new Array(4).fill('900 ms')]);
});

for (const theme of ['light', 'dark'] as const) {
  test(`the flame graph and who calls whom are accessible in the ${theme} theme`, async ({ open, page }) => {
    const { panel } = await open({ lines: [...LINES, ...memberSync(T0)], theme });
    await select(panel, 'MemberSync');
    await showTab(panel, 'Flame graph');
    await showTab(panel, 'All rows');
    await expect(frame(panel, /^all/)).toBeVisible();
    await expectAccessible(page);
    await showTab(panel, 'Statistics');
    await showTab(panel, 'Who calls whom');
    await expectAccessible(page);
  });
}
