import type { Page } from '@playwright/test';
import { companyLookup, photoBackup } from '../../demo';
import { expect, explorePath, test } from './support';
import { expectAccessible } from './support/axe';
import { button, copied, details, jsonLine, row, rows, select, selected, summary, T0 } from './support/panel';

const MINUTE = 60_000;
const CHUNK = /\/infer\.[\da-f]{8}\.js$/;
const EDIT = { editPanel: '1' };
const BACKUP = photoBackup(T0);

const plain = (texts: string[]) =>
  texts.map((text, i) => ({ ...jsonLine(i * 1000, {}), line: `${new Date(T0 + i * 1000).toISOString()} ${text}` }));
const note = (panel) => panel.getByRole('note', { name: 'Inference' });
const pane = (page: Page) => page.getByRole('region', { name: 'Log format' });
const kind = (page: Page, text: string) => pane(page).getByRole('group', { name: text });

/** Two clicks. */
async function say(page: Page, text: string, meaning: string) {
  await kind(page, text).getByRole('combobox').click();
  await page.getByRole('option', { name: meaning }).click();
}

test('a plain log shows its failed item with no click, and says that it is inferred @main', async ({ open, page }) => {
  let release = () => {};
  const held = new Promise<void>((resolve) => (release = resolve));
  await page.route(CHUNK, (route) => held.then(() => route.continue()));
  const asked = page.waitForRequest(CHUNK);
  const { panel } = await open({ lines: BACKUP });
  await asked;
  await expect(panel).toContainText('Loading…');
  release();
  await expect(row(panel, 'lofoten')).toContainText('quota exceeded');
  await expect(note(panel)).toContainText('Inferred: 5 items from "Copying album <item>');
  await select(rows(panel).first());
  expect(await copied(page, button(details(panel), 'Copy summary'))).toContain('Inferred: 5 items');
});

test('a wrong guess is corrected in three clicks, and can be forgotten @main', async ({ open, page }) => {
  const lines = plain(
    ['north', 'south', 'east'].flatMap((field, f) => [
      `INFO Surveying field ${field}`,
      ...[1, 2, 3, 4].flatMap((n) => [
        `INFO Testing sample s-${f}${n} (${n}/4)`,
        f === 1 && n === 4 ? `ERROR Probe jammed at s-${f}${n}` : `INFO Sample s-${f}${n} done`,
      ]),
    ])
  );
  const { panel, options } = await open({ lines });
  await expect(note(panel)).toContainText('12 items');
  await button(panel, 'Correct it').click();
  await say(page, 'Surveying field', 'An item starts');
  await expect(rows(panel)).toHaveText([/Surveying field/, /north/, /south.*Probe jammed/, /east/]);
  await expect(note(panel)).toBeHidden();
  await expectAccessible(page);

  await button(pane(page), 'Forget the mapping').click();
  await button(page.getByRole('dialog'), 'Forget').click();
  await expect(note(panel)).toContainText('12 items');
  expect((await options()).mapping).toEqual({});
});

test('Keep this saves what is drawn, also where it rests on lines past the first page', async ({ open, page }) => {
  const { panel, options } = await open({
    lines: BACKUP,
    limit: 3,
    search: EDIT,
    options: { mapping: { timeZone: 'UTC' } },
  });
  await expect(pane(page)).toContainText('Inferred: 5 items');
  await expect(kind(page, 'Starting photo').getByRole('combobox')).toHaveValue('A run starts');
  const before = await rows(panel).allTextContents();
  await button(pane(page), 'Keep this').click();
  await expect(note(panel)).toBeHidden();
  await expect(rows(panel)).toHaveText(before);
  expect((await options()).mapping).toMatchObject({ timeZone: 'UTC', itemField: 'item_name' });
});

test('where no job is found, the panel leads to setting one up, which works by keyboard', async ({ open, page }) => {
  const { panel } = await open({ lines: plain(['INFO Tuning <b> cello now', 'INFO Tuning <b> viola now']) });
  await button(panel, 'Set up by example').click();
  await kind(page, 'cello').getByRole('button', { name: '<b>' }).waitFor();
  await kind(page, 'cello').getByRole('combobox').focus();
  await page.keyboard.press('Escape');
  await page.keyboard.press('Shift+Tab');
  await page.keyboard.press('ArrowRight');
  await expect(button(kind(page, 'cello'), 'cello')).toBeFocused();
  for (const key of ['Enter', 'Tab', 'Enter']) {
    await page.keyboard.press(key);
  }
  await expect(rows(panel)).toHaveText([/Tuning/, /cello/, /viola/]);
  await expect(button(kind(page, 'cello'), 'cello: Item')).toBeFocused();
});

test('a refresh keeps the mapping, the rows and the selection', async ({ open }) => {
  const lines = [...BACKUP, ...photoBackup(T0 + 4 * MINUTE)];
  const { panel, refresh, setTime } = await open({ lines, now: T0 + 2 * MINUTE });
  await select(row(panel, 'lofoten'));
  const element = await selected(panel).elementHandle();
  await setTime(T0 + 4 * MINUTE + 10_000);
  await refresh();
  await expect(summary(panel)).toContainText('2 runs');
  await expect(note(panel)).toContainText(/ ([7-9]|10) items from "Copying album <item>/);
  await expect(selected(panel)).toContainText('lofoten');
  expect(await element.evaluate((node) => node.isConnected)).toBe(true);
});

test('neither a known format nor "none" fetches the chunk', async ({ open, page }) => {
  const asked: string[] = [];
  page.on('request', (request) => CHUNK.test(request.url()) && asked.push(request.url()));
  const known = await open({
    lines: [...companyLookup(T0), ...[1, 2, 3].map((n) => jsonLine(n, { trace_id: 'ab'.repeat(16), msg: 'x' }))],
  });
  await expect(row(known.panel, '900000303')).toBeVisible();
  const { panel } = await open({ lines: BACKUP, options: { mapping: { format: 'none' } } });
  await expect(panel).toContainText('No job or trace found in 8 lines');
  expect(asked).toEqual([]);
});

test('without the chunk the lines are shown unlinked, and it can be tried again', async ({
  open,
  page,
  pageErrors,
}) => {
  await page.route(CHUNK, (route) => route.abort());
  const { panel } = await open({ lines: BACKUP });
  await expect(panel.getByRole('alert')).toContainText('Could not load the part that looks for a job');
  await expect(summary(panel)).toContainText('8 lines');
  await page.unroute(CHUNK);
  await button(panel, 'Try again').click();
  await expect(row(panel, 'lofoten')).toBeVisible();
  expect(pageErrors.splice(0).filter((text) => !/ERR_FAILED.*\/infer\./.test(text))).toEqual([]);
});

test('in Explore, a query of the companion is inferred too', async ({ open, page }) => {
  const query = { query: '{service_name="demo-photo-backup"}' };
  await open({
    lines: BACKUP,
    path: explorePath({ datasource: 'sovdev-waterfall', query, from: T0, to: T0 + MINUTE }),
  });
  const left = page.getByRole('region', { name: 'Left pane' });
  await expect(row(left, 'lofoten')).toContainText('quota exceeded');
  await expect(note(left)).toContainText('Inferred: 5 items');
  await expect(button(left, 'Correct it')).toBeHidden();
});
