import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import type { Page } from '@playwright/test';
import { companyLookup, shopRequest } from '../../demo';
import { PANEL_ID } from '../../preview/boot';
import { expect, test } from './support';
import { expectAccessible } from './support/axe';
import { button, details, rows, section, select, showTab, T0 } from './support/panel';
import { version } from '../../package.json';

const lines = companyLookup(T0);
const FOLDER = `/public/plugins/${PANEL_ID}/`;
const chunk = (name: string) => new RegExp(`/${name}\\.[\\da-f]{8}\\.js$`);

/** The plugin's scripts as they are asked for, without their hashes. */
function watchScripts(page: Page): string[] {
  const urls: string[] = [];
  page.on('request', (request) => {
    if (request.resourceType() === 'script' && request.url().includes(FOLDER)) {
      urls.push(request.url().replace(/\.[\da-f]{8}\.js$/, '.js'));
    }
  });
  return urls;
}

test('under a sub-path the details are fetched unasked, and a view when it is chosen', async ({ open, page }) => {
  const scripts = watchScripts(page);
  const { panel, url } = await open({ lines, subPath: '/tools/grafana' });
  const at = (...files: string[]) => files.map((file) => url + FOLDER + file);
  expect(url).toMatch(/\/tools\/grafana$/);
  await expect.poll(() => scripts).toEqual(at(`module.js?_cache=${version}`, 'details.js', 'run.js'));
  await select(rows(panel).first());
  await expect(section(panel, 'Verdict')).toBeVisible();
  await showTab(panel, 'Analysis');
  await expect(panel.getByRole('table')).toBeVisible();
  expect(scripts.slice(3)).toEqual(at('analysis.js'));
  await showTab(panel, 'Who calls whom');
  await expect(panel.getByRole('group', { name: 'Map of who calls whom' })).toBeVisible();
  expect(scripts.slice(4)).toEqual(at('callMap.js'));
});

test('from a CDN the chunks come from there too', async ({ open, page, pluginRoot }) => {
  const cdn = createServer((request, response) => {
    readFile(path.join(pluginRoot, 'dist', path.basename(request.url ?? ''))).then(
      (code) =>
        response.writeHead(200, { 'content-type': 'text/javascript', 'access-control-allow-origin': '*' }).end(code),
      () => response.writeHead(404).end()
    );
  });
  await once(cdn.listen(0, '127.0.0.1'), 'listening');
  page.context().once('close', () => cdn.close());
  const pluginsCdn = `http://127.0.0.1:${(cdn.address() as AddressInfo).port}`;
  const scripts = watchScripts(page);
  const { panel } = await open({ lines, pluginsCdn });
  await select(rows(panel).first());
  await expect(section(panel, 'Verdict')).toBeVisible();
  expect(scripts).toEqual(
    ['module.js', 'details.js', 'run.js'].map((file) => `${pluginsCdn}/${PANEL_ID}/${version}${FOLDER}${file}`)
  );
});

test('details that fail to load say so, can be closed and can be tried again', async ({ open, page, pageErrors }) => {
  await page.route(chunk('details'), (route) => route.fulfill({ status: 404 }));
  const failed = page.waitForResponse(chunk('details'));
  const { panel, events } = await open({ lines });
  await failed;
  const alert = panel.getByRole('alert');
  await expect(alert).toBeHidden();

  await select(rows(panel).first());
  await expect(alert).toContainText('Could not load the details.');
  await expectAccessible(page);
  await button(alert, 'Close').click();
  await expect(alert).toBeHidden();

  await select(rows(panel).first());
  await Promise.all([page.waitForResponse(chunk('details')), button(alert, 'Try again').click()]);
  await expect(alert).toBeVisible();
  await page.unroute(chunk('details'));
  await button(alert, 'Try again').click();
  await expect(details(panel).getByRole('group', { name: 'About the selected span' })).toBeFocused();
  expect((await events('sovdev-waterfall-span-selected'))[0]).toMatchObject({
    payload: { span: { name: expect.any(String) } },
  });
  expect(pageErrors.splice(0).filter((text) => !/404.*\/details\./.test(text))).toEqual([]);
});

test('a map that fails to load leaves its table, and can be tried again', async ({ open, page, pageErrors }) => {
  await page.route(chunk('callMap'), (route) => route.abort());
  const { panel } = await open({ lines });
  await showTab(panel, 'Analysis');
  await showTab(panel, 'Who calls whom');
  await expect(panel.getByRole('alert')).toContainText('Could not load the map.');
  await expect(panel.getByRole('table')).toContainText('Caller → callee');
  await page.unroute(chunk('callMap'));
  await button(panel, 'Try again').click();
  await expect(panel.getByRole('group', { name: 'Map of who calls whom' })).toBeVisible();
  expect(pageErrors.splice(0).filter((text) => !/ERR_FAILED.*\/callMap\./.test(text))).toEqual([]);
});

test('a drawer that opens before the details are here hands the focus on to them', async ({ open, page }) => {
  let release = () => {};
  const held = new Promise<void>((resolve) => (release = resolve));
  await page.route(chunk('details'), (route) => held.then(() => route.continue()));
  const { panel } = await open({ lines, size: { width: 650, height: 290 } });
  await select(rows(panel).first());
  await expect(page.getByRole('dialog')).toContainText('Loading the details…');
  release();
  await expect(details(panel).getByRole('group', { name: 'About the selected span' })).toBeFocused();
});

test('one retry brings all the option editors', async ({ open, page, pageErrors }) => {
  await page.route(chunk('editors'), (route) => route.abort());
  const { panel } = await open({ lines, search: { editPanel: '1' } });
  const alerts = page.getByRole('alert').filter({ hasText: 'Could not load this editor.' });
  await expect(alerts.nth(1)).toBeVisible();
  await expect(rows(panel).first()).toBeVisible();
  await page.unroute(chunk('editors'));
  await button(alerts.first(), 'Try again').click();
  await expect(page.getByTestId('option filters').getByRole('combobox').first()).toBeVisible();
  await expect(alerts).toHaveCount(0);
  expect(pageErrors.splice(0).filter((text) => !/ERR_FAILED.*\/editors\./.test(text))).toEqual([]);
});

test('lines of other formats wait for their readers, which can be tried again', async ({ open, page, pageErrors }) => {
  await page.route(chunk('formats'), (route) => route.abort());
  const { panel } = await open({ lines: [...lines, ...shopRequest(T0, 1)] });
  await expect(panel.getByRole('alert')).toContainText('Could not load the readers of these logs.');
  await expect(rows(panel)).toHaveCount(0);
  await page.unroute(chunk('formats'));
  await button(panel, 'Try again').click();
  await expect(rows(panel).filter({ hasText: 'CompanyLookupBatch' })).toBeVisible();
  await expect(rows(panel).filter({ hasText: 'req-001' }).first()).toBeVisible();
  expect(pageErrors.splice(0).filter((text) => !/ERR_FAILED.*\/formats\./.test(text))).toEqual([]);
});
