import { readFileSync } from 'node:fs';
import { expect, type Locator, type Page } from '@playwright/test';

export const T0 = Date.UTC(2026, 2, 10, 9);

export const SHOP_MAPPING = {
  traceIdField: 'requestId',
  spanNameField: 'action',
  serviceNameField: 'service',
  timestampField: 'timestamp',
  endTimeField: 'endTimestamp',
  spanGroupFields: ['service', 'action'],
  parentSpanLookupFields: ['parentService'],
  statusCodeField: 'statusCode',
  messageField: 'text.note',
};

export const rows = (panel: Locator) => panel.getByRole('treeitem');
export const row = (panel: Locator, text: string | RegExp) => rows(panel).filter({ hasText: text }).first();
export const selected = (panel: Locator) => panel.getByRole('treeitem', { selected: true });
/** In the panel, or in its drawer. */
export const details = (panel: Locator) =>
  panel
    .getByRole('region', { name: 'Details' })
    .or(panel.page().getByRole('dialog').getByRole('region', { name: 'Details' }));
export const section = (panel: Locator, name: string) =>
  details(panel).getByRole('group', { name, exact: true }).first();
export const button = (within: Locator, name: string | RegExp) => within.getByRole('button', { name, exact: true });
export const summary = (panel: Locator) => panel.getByTestId('summary');
export const notices = (panel: Locator) => panel.getByRole('status', { name: 'Notices' });
export const axis = (panel: Locator) => panel.getByTestId('time-axis').last();

export const count = (panel: Locator, name: string | RegExp) =>
  button(panel.getByRole('group', { name: 'Runs by state' }), name);
export const lane = (panel: Locator, name: string) =>
  panel.getByRole('region', { name: 'Runs over time' }).getByRole('group', { name, exact: true });

/** Opens the toolbar's menu, and gives one of its entries. */
export async function menuItem(panel: Locator, name: string) {
  await button(panel, 'Sort and tools').click();
  return panel
    .page()
    .getByRole('menu')
    .locator('[data-role="menuitem"]')
    .filter({ hasText: new RegExp(`^${name}$`) });
}
export const runTool = async (panel: Locator, name: string) => (await menuItem(panel, name)).click();
/** By its name, since the middle of a narrow row is the line between the columns. */
export const select = (item: Locator) => item.click({ position: { x: 90, y: 9 } });

export const toggle = (item: Locator) => item.locator('[data-toggle]').click();
export const showTab = (panel: Locator, name: string) => panel.getByRole('radio', { name }).check({ force: true });
export const tick = (within: Locator, label: string) => within.getByText(label, { exact: true }).click();

export async function box(element: Locator) {
  await expect(element).toBeVisible();
  return (await element.boundingBox())!;
}

export async function choose(page: Page, combobox: Locator, option: string) {
  await combobox.click();
  await combobox.fill(option);
  await page.getByRole('option', { name: new RegExp(`^${option.replace(/[()]/g, '\\$&')}$`, 'i') }).click();
  await combobox.blur();
}

export async function drag(page: Page, from: { x: number; y: number }, byX: number) {
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(from.x + byX, from.y, { steps: 4 });
  await page.mouse.up();
}

export async function downloaded(page: Page, trigger: Locator) {
  const [file] = await Promise.all([page.waitForEvent('download'), trigger.click()]);
  return readFileSync(await file.path(), 'utf8');
}

export async function copied(page: Page, trigger: Locator) {
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  await trigger.click();
  return page.evaluate(() => navigator.clipboard.readText());
}

/** A line of JSON in Loki, `ms` after T0. */
export function jsonLine(ms: number, fields: object) {
  return { ms: T0 + ms, stream: { service_name: 'app' }, metadata: {}, line: JSON.stringify(fields) };
}
