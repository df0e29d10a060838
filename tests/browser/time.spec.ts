import type { Locator } from '@playwright/test';
import { batchJob, checkout, memberSync, onboarding } from '../../demo';
import { firing, KILN_MAPPING } from '../support/kiln';
import { expect, test } from './support';
import { expectAccessible } from './support/axe';
import { box, button, choose, details, jsonLine, row, rows, showTab, T0 } from './support/panel';

const LINES = [...onboarding(T0), ...checkout(T0, 3)];
const analysis = (panel: Locator) => panel.getByRole('group', { name: 'Analysis', exact: true });
const map = (panel: Locator) => panel.getByRole('group', { name: 'Map of who calls whom' });
const arrow = (panel: Locator, name: string) => map(panel).getByRole('group', { name, exact: true });
const headers = (panel: Locator) => panel.getByRole('columnheader');
const frame = (panel: Locator, name: RegExp) => button(panel.getByRole('toolbar', { name: 'Frames' }), name);
const picked = (panel: Locator) => panel.getByRole('status', { name: 'Picked' });
const cells = (panel: Locator, text: string) => panel.getByRole('row').filter({ hasText: text }).getByRole('cell');
const select = (panel: Locator, text: string) => row(panel, text).click({ position: { x: 120, y: 10 } });

const HOPS = {
  mapping: { traceIdField: 'req', spanNameField: 'action', endTimeField: 'until', statusCodeField: 'code' },
};
/** A request for each caller and callee, unless it is part of the one that it names. */
const calls = (...pairs: Array<[caller: string | undefined, callee: string, code?: number, parent_id?: string]>) =>
  pairs.map(([service, peer_service, code, parent_id], n) => ({
    ...jsonLine(100 * n, {
      req: parent_id ?? `r${n}`,
      span_id: `r${n}`,
      parent_id,
      action: 'get',
      service,
      peer_service,
      code,
      time: T0 + 100 * n,
      until: T0 + 100 * n + (code ? 5 : 50),
    }),
    stream: { service_name: service ?? 'unknown_service' },
  }));
const LONG = `<b>ledger</b>-${'x'.repeat(200)}`;
// `api` answers for `proxy`, so its own call to that is a self-call.
const TANGLE = calls(
  ['web', 'proxy'],
  ['api', 'web', 0, 'r0'],
  ['api', 'proxy'],
  ['api', LONG, 1],
  ['web', '__proto__']
);

async function showMap(panel: Locator) {
  await showTab(panel, 'Analysis');
  await showTab(panel, 'Who calls whom');
}

test("from a run's details to its analysis, and from a frame to its spans @main", async ({ open }) => {
  const { panel } = await open({ lines: LINES });
  await select(panel, 'Onboarding');
  await button(details(panel), /^(Flame graph|Analysis)$/).click();
  await expect(analysis(panel)).toContainText('The run Onboarding');
  await expect(frame(panel, /^checkout/)).toHaveCount(0);
  await expect(panel.getByRole('table')).toContainText('enableAccount');
  await expect(cells(panel, 'checkout')).toHaveCount(0);
  await showTab(panel, 'All rows');
  await expect(analysis(panel)).toContainText('1 run, 1 trace');
  await expect(cells(panel, 'checkout').first()).toBeVisible();
  await frame(panel, /^enableAccount → SYS4000002: .* in 12 spans.* 1 error/).click();
  await expect(picked(panel)).toContainText('Only enableAccount → SYS4000002 in items');
  await expect(
    rows(panel)
      .filter({ hasText: /^\s*enableAccount/ })
      .first()
  ).toBeVisible();
  await expect(rows(panel).filter({ hasText: 'sendWelcome' })).toHaveCount(0);
  await showTab(panel, 'Analysis');
  await showTab(panel, 'Filtered rows');
  await expect(analysis(panel)).toContainText('12 matching rows');
  await expect(panel.getByRole('row')).toHaveText([/Function/, /enableAccount/]);
});

test('the keys move among the frames, zoom, and lead to the spans', async ({ open, page }) => {
  const { panel } = await open({ lines: onboarding(T0) });
  await showTab(panel, 'Analysis');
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
  await showTab(panel, 'Analysis');
  await expect(analysis(panel)).toContainText('parts add up to more than their parent');
  await button(panel, '1 call with no response').click();
  await expect(picked(panel)).toContainText('Only calls with no response');
  await expect(row(panel, 'updateMember')).toBeVisible();
});

test('the flame graph says when its run is only partly loaded', async ({ open }) => {
  const lines = batchJob({ start: T0, items: 400 });
  const { panel } = await open({ lines, limit: 100, options: { maxLines: 200 } });
  await select(panel, 'CustomerEnrichment');
  await showTab(panel, 'Analysis');
  await expect(analysis(panel)).toContainText('The run is only partly loaded.');
  await expect(analysis(panel)).toContainText('between items, or not loaded');
});

test('the table by client and by any field leads to its spans', async ({ open, page }) => {
  const lines = [1, 2, 3].flatMap((order) =>
    checkout(T0 + 1000 * order, order).map((line) => ({
      ...line,
      metadata: { ...line.metadata, client_name: order === 3 ? 'kiosk' : 'app' },
    }))
  );
  const { panel } = await open({ lines });
  await showTab(panel, 'Analysis');
  await showTab(panel, 'Client');
  await expect(panel.getByRole('radio', { name: 'Acting user' })).toHaveCount(0);
  await expect(cells(panel, 'kiosk').nth(1)).toHaveText('4');
  await choose(page, panel.getByRole('combobox', { name: 'Group by field' }), 'input_json.orderId');
  await button(panel, 'o-2').click();
  await expect(picked(panel)).toContainText('Only input_json.orderId = o-2');
  await showTab(panel, 'Analysis');
  await expect(panel.getByRole('row')).toHaveText([/input_json.orderId/, /o-2/]);
});

test('who calls whom, and the calls that failed', async ({ open }) => {
  const { panel } = await open({ lines: LINES });
  await showTab(panel, 'Analysis');
  await showTab(panel, 'Who calls whom');
  const edge = cells(panel, 'sovdev-test-volunteers → SYS4000002');
  await expect(edge).toHaveText([/SYS4000002/, '12', '1', /s$/, /ms$/, /ms$/]);
  await button(edge.nth(2), '1').click();
  await expect(picked(panel)).toContainText('Only what failed of calls from sovdev-test-volunteers to SYS4000002');
  await expect(row(panel, 'enableAccount')).toBeVisible();
});

test('the table has no percentiles of few spans, and no column that repeats another', async ({ open }) => {
  const lines = firing('f1', 'big', 0, 3, { cracks: [2] });
  const { panel } = await open({ lines, options: { mapping: KILN_MAPPING } });
  await showTab(panel, 'Analysis');
  await expect(headers(panel)).toHaveText(['Function', 'Count', 'Errors', 'Total']);
  await expect(cells(panel, 'pot-2')).toHaveText(['pot-2', '1', '1', '900 ms']);
  await expect(frame(panel, /^pot-2/)).toHaveText(/^\s*1 pot-2 [\d.]+%$/);
  await expect(panel.getByRole('radio', { name: /^(Peer|Who calls whom)$/ })).toHaveCount(0);
});

test('lines that name no service are not grouped by one', async ({ open }) => {
  const { panel } = await open({ lines: calls([undefined, 'db']), options: HOPS });
  await showMap(panel);
  await expect(arrow(panel, '(unnamed) → db')).toBeVisible();
  await expect(panel.getByRole('radio', { name: 'Service' })).toHaveCount(0);
  await expect(analysis(panel)).not.toContainText('unknown');
});

test("Analysis is one of three views, and is of the run that a link's span is in", async ({ open, page }) => {
  const { panel } = await open({ lines: LINES });
  await select(panel, 'enableAccount');
  await expect(page).toHaveURL(/wf-1-span=/);
  await page.reload();
  await expect(details(panel)).toContainText('enableAccount');
  await expect(panel.getByRole('radiogroup', { name: 'View' }).locator('label')).toHaveText([
    'Waterfall',
    'Lines',
    'Analysis',
  ]);
  await showTab(panel, 'Analysis');
  await expect(analysis(panel)).toContainText('The run Onboarding');
});

test("the map's arrows lead where their rows do, by key and by click @main", async ({ open, page }) => {
  const { panel } = await open({ lines: LINES });
  await showMap(panel);
  const label = arrow(panel, 'sovdev-test-volunteers → SYS4000002');
  await button(label, '12 calls').focus();
  await page.keyboard.press('Tab');
  await expect(button(label, '1 failed')).toBeFocused();
  await page.keyboard.press('Enter');
  await expect(picked(panel)).toContainText('Only what failed of calls from sovdev-test-volunteers to SYS4000002');
  await expect(button(picked(panel), 'Show all')).toBeFocused();
  await page.keyboard.press('Enter');
  await showTab(panel, 'Analysis');
  const line = map(panel).locator('g', { hasText: 'volunteers → SYS4000002' }).locator('path').first();
  await line.scrollIntoViewIfNeeded();
  const { x, y } = await line.evaluate((path: SVGPathElement) => {
    const { x, y } = DOMPoint.fromPoint(path.getPointAtLength(10)).matrixTransform(path.getScreenCTM());
    return { x, y };
  });
  await page.mouse.click(x, y);
  await expect(picked(panel)).toContainText('Only calls from sovdev-test-volunteers to SYS4000002');
});

test('the map has cycles, self-calls and any name, beside its table or below it', async ({ open, page }) => {
  const { panel } = await open({ lines: TANGLE, options: HOPS });
  await showMap(panel);
  for (const name of ['web → proxy', 'api → web', 'api → proxy', 'web → __proto__']) {
    await expect(arrow(panel, name)).toHaveText('1 call');
  }
  await expect(map(panel).getByTitle('Service api, called as proxy')).toBeVisible();
  const long = map(panel).getByTitle(/^Peer <b>ledger/);
  await expect(long).toHaveText(/^<b>ledger<\/b>-x+…$/);
  expect((await box(long)).width).toBeLessThan(201);
  const isBelow = async () => (await box(map(panel))).y > (await box(panel.getByRole('table'))).y;
  expect(await isBelow()).toBe(false);
  await page.setViewportSize({ width: 650, height: 900 });
  await expect.poll(isBelow).toBe(true);
});

test('a map of very many peers says what it leaves out, and keeps the one that failed', async ({ open }) => {
  const fine = Array.from({ length: 40 }, (_, n): [string, string] => ['web', `peer-${n}`]);
  const { panel } = await open({ lines: calls(...fine, ['web', 'broken', 1]), options: HOPS });
  await showMap(panel);
  await expect(map(panel)).toContainText('It shows 29 of 41');
  await expect(arrow(panel, 'web → broken')).toContainText('1 failed');
  await expect(panel.getByRole('row')).toHaveCount(42);
});

for (const theme of ['light', 'dark'] as const) {
  test(`the analysis and its map are accessible in the ${theme} theme @slow`, async ({ open, page }) => {
    const { panel } = await open({ lines: [...LINES, ...memberSync(T0)], theme });
    await select(panel, 'MemberSync');
    await showTab(panel, 'Analysis');
    await showTab(panel, 'All rows');
    await expect(frame(panel, /^all/)).toBeVisible();
    await expectAccessible(page);
    await showTab(panel, 'Who calls whom');
    await expect(map(panel)).toContainText('1 failed');
    await expectAccessible(page);
  });
}
