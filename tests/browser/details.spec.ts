import { batchJob, otelRequest } from '../../demo';
import { expect, test } from './support';
import { expectAccessible } from './support/axe';
import {
  button,
  copied,
  details,
  downloaded,
  jsonLine,
  row,
  rows,
  section,
  select,
  selected,
  showTab,
  T0,
  toggle,
} from './support/panel';

const sovdev = (ms, more) =>
  jsonLine(ms, { log_type: 'transaction', function_name: 'save', trace_id: 't', message: 'Saving', ...more });
const INPUT = '{"id":12345678901234567890,"order":{"lines":[{"sku":"A-1"},{"sku":"needle"}],"paid":true}}';

test('input and response are trees that fold, search and copy @main', async ({ open, page }) => {
  const { panel } = await open({
    lines: [sovdev(0, { input_json: INPUT }), sovdev(5, { response_json: { saved: 2 } })],
  });
  await row(panel, 'save').click();
  const input = section(panel, 'Input');
  await expect(section(panel, 'Response')).toContainText('saved: 2');
  await expect(input).toContainText('12345678901234567890');
  await expect(input).not.toContainText('needle');
  const colours = await Promise.all(
    ['true', '"12345678901234567890"'].map((text) =>
      input.getByText(text).evaluate((element) => getComputedStyle(element).color)
    )
  );
  expect(new Set(colours).size).toBe(2);

  await button(input, /^order/).click();
  await expect(input).not.toContainText('paid');
  await button(input, 'Find in input').click();
  await input.getByRole('textbox').fill('NEEDLE');
  await expect(input.locator('mark')).toHaveText('needle');
  await expect(input).not.toContainText('A-1');
  expect(await copied(page, button(input, 'Copy input'))).toBe(INPUT);
});

test('a trace id is shown as the logs write it', async ({ open }) => {
  const uuid = '4BF92F35-77b3-4da6-a3ce-929d0e0e4736';
  const { panel } = await open({ lines: [sovdev(0, { trace_id: uuid })] });
  await row(panel, 'save').click();
  await expect(section(panel, 'Where and when')).toContainText(uuid);
});

test('input that is cut off is shown as text', async ({ open }) => {
  const { panel } = await open({ lines: [sovdev(0, { input_json: INPUT.slice(0, 40) })] });
  await row(panel, 'save').click();
  await expect(section(panel, 'Input')).toContainText(`It is shown as text.${INPUT.slice(0, 40)}`);
});

test('markup in any field stays text', async ({ open, page }) => {
  const markup = '<img src=x onerror="window.ran=1"><b>bold</b>';
  const hostile = {
    function_name: markup,
    message: markup,
    service_name: markup,
    peer_service: `${markup}!`,
    trace_id: markup,
    [markup]: markup,
  };
  const { panel } = await open({
    lines: [
      sovdev(0, { ...hostile, input_json: { [markup]: markup }, exception_message: markup, exception_stack: markup }),
    ],
    options: { showLegend: true, colorBy: 'service' },
  });
  await rows(panel).first().click();
  await section(panel, 'Lines').getByRole('button').first().click();
  await rows(panel).first().locator('[data-timeline]').hover();
  await expect(page.getByRole('tooltip')).toContainText(markup);
  await expect(section(panel, 'Exception')).toContainText(markup);
  for (const tab of ['Waterfall', 'Lines', 'Analysis']) {
    await showTab(panel, tab);
    await expect(panel).toContainText(markup);
    await expect(page.locator('img[src="x"], b:text("bold")')).toHaveCount(0);
  }
  expect(await page.evaluate('window.ran')).toBeUndefined();
});

test('OpenTelemetry logs need no configuration, and show scope, resource, event and exception', async ({ open }) => {
  const { panel } = await open({ lines: otelRequest(T0, 3) });
  await expect(panel).toContainText('Read as: OpenTelemetry');
  await row(panel, 'Searching the catalog').click();
  await expect(section(panel, 'Exception')).toContainText('The index did not answer');
  const lines = section(panel, 'Lines');
  await lines.getByRole('button').last().click();
  for (const [group, field] of Object.entries({
    Scope: 'scope_name',
    Resource: 'service_name',
    Event: 'event_name',
    Exception: 'exception_type',
  })) {
    await expect(lines.getByRole('group', { name: group })).toContainText(field);
  }
});

test("a job's details have its figures, its failures by cause, a CSV, and what changed", async ({ open, page }) => {
  const error = (n) => (n === 9 ? '=1+1' : 'HTTP 503');
  const earlier = batchJob({ start: T0, items: 50, pace: 20, jitter: 0 });
  const { panel } = await open({
    lines: [
      ...earlier,
      ...batchJob({ start: T0 + 60_000, items: 50, pace: 100, jitter: 0, failures: [3, 9, 40], error, seed: 2 }),
    ],
  });
  await rows(panel).first().click();
  await expect(section(panel, 'Progress')).toContainText(/47 fine, 3 failed.*94%.*p50 \d+ ms, p95 \d+ ms, max \d+ ms/);
  await expect(
    section(panel, 'HTTP 503 (in lookupCustomer → SYS1234567)').getByRole('button', { name: /^customer/ })
  ).toHaveText([/customer-003 {"customerId"/, /customer-040/]);
  await expect(section(panel, 'What changed')).toContainText(
    /lookupCustomer → SYS1234567 takes 9\d(\.\d)? ms a call, up from 1\d(\.\d)? ms/
  );

  const csv = (await downloaded(page, button(panel, 'Download CSV'))).trim().split('\r\n');
  expect(csv).toHaveLength(4);
  expect(csv[2]).toMatch(/^"customer-009","9",.*,"'=1\+1","{""customerId/);

  await section(panel, 'Throughput')
    .getByRole('button', { name: /failed customer-040/ })
    .click();
  await expect(selected(panel)).toContainText('customer-040');
  await details(panel).getByRole('navigation').getByRole('button').click();
  await section(panel, 'Median item time').getByRole('button').nth(5).click();
  await expect(selected(panel)).toContainText(/customer-02\d/);
});

test('a job whose totals disagree with its lines says so, and a guess is marked as one', async ({ open }) => {
  const keyless = ({ metadata, ...entry }) => ({
    ...entry,
    metadata: metadata.log_type === 'transaction' ? { ...metadata, input_json: '{}' } : metadata,
  });
  const lines = batchJob({ start: T0, items: 5, failures: [5] }).map(keyless);
  const { panel } = await open({ lines: [...lines.slice(0, -4), lines.at(-1)] });
  await expect(rows(panel).first().getByRole('img', { name: 'totals disagree' })).toBeVisible();
  await rows(panel).first().click();
  await expect(details(panel)).toContainText('The job reports 5 items, but there are progress lines for 4.');
  await row(panel, 'customer-002').click();
  await expect(section(panel, 'Why it is here')).toContainText('Uncertain');
  await toggle(row(panel, 'customer-002'));
  await row(panel, 'lookupCustomer').getByRole('img', { name: 'uncertain link' }).click();
  await expect(section(panel, 'Why it is here')).toContainText(/Uncertain.*By time only/);
});

const SLOWED = { start: T0, items: 80, jitter: 0, workers: 3, failures: [3, 9], pace: (n) => (n > 40 ? 900 : 300) };

test("a run's details begin with the verdict, which leads to the first slow item", async ({ open, page }) => {
  const { panel } = await open({ lines: batchJob(SLOWED) });
  await select(rows(panel).first());
  await expect(details(panel).getByRole('group', { name: 'About the selected span' })).toHaveText(
    /^2 of 80 items failed, both with HTTP 503.* from SYS1234567\.3 times slower since item 41, all of it in lookupCustomer → SYS1234567\./
  );
  await expect(section(panel, 'Items under way')).toContainText('up to 3');
  await expectAccessible(page);
  await button(section(panel, 'Verdict'), 'customer-041').click();
  await expect(selected(panel)).toContainText('customer-041');
});

test('a running job has its ETA as a time of day, and a short run has no rates', async ({ open }) => {
  const running = batchJob({
    start: T0,
    items: 100,
    pace: 6000,
    jitter: 0,
    stopAfter: 20,
    name: 'Long',
    service: 'long',
  });
  const { panel } = await open({
    lines: [...running, ...batchJob({ start: T0, items: 4, name: 'Short', seed: 2 })],
    now: T0 + 120_000,
  });
  await select(row(panel, 'Long'));
  await expect(section(panel, 'Progress')).toContainText(/ETAin 8 min.*, at 09:10/);
  await expect(section(panel, 'Items under way')).toBeHidden();
  await expect(section(panel, 'Verdict')).toHaveText(/^Running, with (19|20) of 100 items done/);
  await select(row(panel, 'Short'));
  await expect(section(panel, 'Verdict')).toHaveText(/^Fine: 4 items in/);
  await expect(details(panel).getByRole('heading', { level: 4 })).toHaveText([
    'Progress',
    'Input',
    'Where and when',
    'Lines',
  ]);
  await expect(details(panel)).not.toContainText(/rate|p50/i);
});

for (const [where, size] of Object.entries({
  'beside the rows': undefined,
  'in a drawer': { width: 650, height: 290 },
})) {
  test(`c copies the summary, and one Escape closes the details from a tooltip, ${where}`, async ({ open, page }) => {
    const error = (n) => (n === 9 ? 'Timed out' : 'HTTP 503');
    const earlier = batchJob({ start: T0 - 60_000, items: 80, seed: 2 });
    const { panel } = await open({ lines: [...earlier, ...batchJob({ ...SLOWED, error })], size });
    await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
    await select(rows(panel).first());
    await expect(section(panel, 'What changed')).toContainText('This run took');
    await page.evaluate(() => {
      window.heard = [];
      ['keydown', 'keypress'].forEach((type) => document.addEventListener(type, ({ key }) => window.heard.push(key)));
    });
    await page.keyboard.press('c');
    await expect(page.getByRole('alert').filter({ hasText: 'Copied' })).toBeVisible();
    expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(
      /2 of 80 items failed.*3 times slower since item 41[^]*Compared with the last good run[^]*- This run took/
    );
    expect(await page.evaluate(() => window.heard)).toEqual([]);

    await page.evaluate(() => navigator.clipboard.writeText('kept'));
    await section(panel, 'What changed').getByRole('combobox').press('c');
    expect(await page.evaluate(() => navigator.clipboard.readText())).toBe('kept');
    await page.keyboard.press('Escape');

    await button(details(panel), 'Download CSV').focus();
    await page.keyboard.press('Tab');
    await expect(page.getByRole('tooltip')).toHaveText('Download CSV of this cause');
    await page.keyboard.press('Escape');
    await expect(details(panel)).toBeHidden();
  });
}

test('an item with one call shows all of that call', async ({ open }) => {
  const { panel } = await open({ lines: batchJob({ start: T0, items: 3, failures: [2] }) });
  await select(row(panel, 'customer-002'));
  await expect(section(panel, 'Where and when')).toContainText(/CalllookupCustomer · \d+ ms.*PeerSYS1234567.*Trace id/);
  await expect(section(panel, 'Lines').getByRole('button')).toHaveText([
    /Processing/,
    /Calling lookupCustomer/,
    /lookupCustomer failed/,
  ]);
  await expect(section(panel, 'Calls')).toBeHidden();
});

test('under the verdict stand the outage, the new causes and the way to the history, and they are copied', async ({
  open,
  page,
}) => {
  const lines = [0, 1, 2, 3, 4, 5].flatMap((night) =>
    ['Bill', 'Pay'].flatMap((name, seed) =>
      batchJob({
        start: T0 + night * 60_000,
        items: 12,
        pace: 100,
        name,
        service: name,
        seed: 2 * night + seed,
        failures: [...(name === 'Bill' ? [1] : []), ...(night === 5 ? [5, 6, 7, 8, 9, 10, 11, 12] : [])],
        error: (n) => (n === 1 ? 'Bad VAT' : 'HTTP 503'),
      })
    )
  );
  const { panel } = await open({ lines });
  await select(
    rows(panel)
      .filter({ has: page.getByRole('img', { name: /9 failures/ }) })
      .first()
  );
  const verdict = section(panel, 'Verdict');
  await expect(verdict).toContainText(/Part of an outage: SYS1234567 answered 503 to 2 jobs.*1 new cause, 1 known/);
  await expect(section(panel, 'Failed items').getByRole('group')).toHaveText([
    /^8 × HTTP 503.*\) new/,
    /^1 × Bad VAT.*\) customer/,
  ]);
  await expectAccessible(page);
  expect(await copied(page, button(details(panel), 'Copy summary'))).toMatch(
    /1 new cause, 1 known\. Part of an outage: [^]*### History\n\n- `customer-001` keeps failing: 6 of 6 runs/
  );
  await button(verdict, 'History').click();
  await expect(details(panel)).toBeHidden();
});
