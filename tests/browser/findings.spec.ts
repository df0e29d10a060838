import { batchJob, parcelDispatch } from '../../demo';
import { expect, test } from './support';
import { expectAccessible } from './support/axe';
import { button, copied, details, row, rows, section, select, T0 } from './support/panel';

const COMMON = 'What they have in common';

test('a finding leads to its items, and back', async ({ open, page }) => {
  const { panel } = await open({ lines: parcelDispatch(T0) });
  await select(row(panel, 'ParcelDispatch'));
  await expect(section(panel, COMMON)).toContainText(/where.region = isles in (\d+) of \1 failed items, and in 0 of/);
  await expectAccessible(page);
  const slow = button(section(panel, COMMON), /^weightKg above 20 in (\d+) of \1 slow items/);
  const count = /in (\d+) of/.exec(await slow.innerText())[1];
  await slow.click();
  await expect(panel).toContainText(`Only the ${count} slow items where weightKg above 20`);
  await expect(rows(panel).filter({ hasText: 'HTTP 500' })).toHaveCount(0);
  await select(row(panel, /parcel-\d+/));
  await expect(section(panel, 'Input')).toContainText(/weightKg\D*(2[1-9]|30)/);
  await button(panel, 'Show all').click();
  await expect(panel).not.toContainText('Only the');
});

const UNLUCKY = [4, 29, 31, 47, 52, 71, 78, 93];

test('a part of a value is a finding, which leads to its items', async ({ open }) => {
  const input = (item) => ({ url: `https://${UNLUCKY.includes(item) ? 'old' : 'new'}.example.org/${item}` });
  const calls = [{ functionName: 'fetch', key: 'id', input }];
  const { panel } = await open({ lines: batchJob({ start: T0, items: 100, failures: UNLUCKY, calls }) });
  await select(rows(panel).first());
  await button(section(panel, COMMON), /^the host of url is old.example.org in 8 of 8 failed items/).click();
  await expect(panel).toContainText('Only the 8 failed items where the host of url is old.example.org');
});

test('where failures are a matter of luck, the section is left out', async ({ open }) => {
  const { panel } = await open({ lines: batchJob({ start: T0, items: 100, failures: UNLUCKY }) });
  await select(rows(panel).first());
  await expect(details(panel)).toContainText('HTTP 503');
  await expect(section(panel, COMMON)).toHaveCount(0);
});

test('Copy summary has the state, the cause, the finding and a link that opens the run', async ({ open, page }) => {
  const { panel } = await open({ lines: parcelDispatch(T0) });
  await select(row(panel, 'ParcelDispatch'));
  const markdown = await copied(page, button(details(panel), 'Copy summary'));
  expect(markdown).toMatch(
    /^## `ParcelDispatch`: completed, with \d+ failures[^]*HTTP 500[^]*`where.region` = `isles`/
  );
  await page.goto(/\[Open in Grafana\]\((.*)\)/.exec(markdown)[1]);
  await expect(section(panel, COMMON)).toBeVisible();
});

const HOSTILE = [
  'end',
  'a;b\nparticipant x',
  '%%{init: {"theme": "dark"}}%% %% no',
  '<img src=x onerror=alert(1)><br/>',
  'A->>B: #35; #quot; &lt;',
  'wrap: $$x^2$$ `a` "b" \\',
  'title x',
  '\u2028\u202e 😀 - + @{}',
];

test("Mermaid's own parser takes the diagram, and shows log text as text", async ({ open, page, context }) => {
  const lines = batchJob({
    start: T0,
    items: 3,
    service: HOSTILE[1],
    calls: HOSTILE.map((text) => ({ functionName: text, peer: text, key: 'id' })),
    failures: [2],
    error: () => HOSTILE.join(' '),
  });
  const { panel } = await open({ lines });
  await select(row(panel, 'customer-002'));
  const diagram = await copied(page, button(details(panel), 'Copy as Mermaid'));

  const other = await context.newPage();
  await other.addScriptTag({ path: 'node_modules/mermaid/dist/mermaid.min.js' });
  await other.evaluate(async (text) => {
    document.body.innerHTML = (await globalThis.mermaid.render('drawn', text)).svg;
  }, diagram);
  const messages = await other.locator('.messageText').allTextContents();
  expect(messages).toHaveLength(2 * HOSTILE.length);
  expect(messages.filter((_, i) => i % 2 === 0)).toEqual(
    HOSTILE.map((text) => text.replace(/[\s\u202e]+/g, ' ').trim())
  );
});
