import { readFileSync } from 'node:fs';
import { batchJob, checkout, customerEnrichment, shopRequest } from '../../demo';
import { waterfallPanel } from '../../preview/server/onePanel';
import { expect, explorePath, test } from './support';
import {
  button,
  choose,
  copied,
  details,
  notices,
  row,
  runTool,
  section,
  select,
  selected,
  showTab,
  summary,
  T0,
  tick,
} from './support/panel';

const JOB = batchJob({ start: T0, items: 30, failures: [13] });
const LINES = [...batchJob({ start: T0 - 60_000, items: 5, seed: 2 }), ...JOB, ...checkout(T0, 1)];
const FAILED = JOB.find(({ metadata }) => metadata.exception_type);
const RANGE = { from: T0 - 120_000, to: T0 + 60_000 };
const companion = (query, range = RANGE) => explorePath({ datasource: 'sovdev-waterfall', query: { query }, ...range });
const pane = (page, side) => page.getByRole('region', { name: `${side} pane` });
const SETTINGS = '/connections/datasources/edit/sovdev-waterfall';

test.describe('from the logs to the waterfall', () => {
  test('a click on a trace id shows its item within its job, beside the logs @main', async ({ open, page }) => {
    // The range holds only the failed call, and a page only a part of the job.
    const path = explorePath({
      datasource: 'loki',
      query: { expr: '{service_name=~".+"} |= "failed"' },
      from: FAILED.ms,
      to: FAILED.ms + 1,
    });
    await open({ lines: LINES, limit: 25, path });
    await pane(page, 'Left').getByRole('listitem').getByRole('link').click();
    const right = pane(page, 'Right');
    await expect(selected(right)).toContainText('customer-013');
    await expect(selected(right)).toBeInViewport();
    await expect(summary(right)).toHaveText(`1 run · 1 error · ${JOB.length} lines`);
    await expect(page.getByRole('dialog')).toBeHidden();
    await selected(right).press('Enter');
    await expect(details(right).getByRole('navigation')).toHaveText('CustomerEnrichment › customer-013');
    await expect(details(right).getByRole('link', { name: 'Split view' })).toHaveAttribute('href', /%22loki%22/);
    await expect(button(details(right), 'Copy link')).toBeHidden();
  });

  test('the query editor takes an item id, a UUID in any spelling, and LogQL', async ({ open, page }) => {
    const camel = batchJob({
      start: T0,
      items: 3,
      dialect: 'camel',
      service: 'old',
      name: 'Old',
      itemId: (n) => `old-${n}`,
      seed: 3,
    });
    await open({ lines: [...LINES, ...camel], path: companion('customer-021') });
    const left = pane(page, 'Left');
    const ask = async (text, key) => {
      await left.getByLabel('Id or LogQL').fill(text);
      await page.keyboard.press(key);
    };
    await expect(selected(left)).toContainText('customer-021');
    await ask(camel.at(-2).metadata.traceId.replaceAll('-', '').toUpperCase(), 'Enter');
    await expect(selected(left)).toContainText('old-3');
    await ask('{service_name=~"sovdev.*"}', 'Shift+Enter');
    await expect(summary(left)).toContainText('2 runs · 1 trace');
    await ask('no-such-id', 'Enter');
    await expect(notices(left)).toContainText('has "no-such-id" in this time range');
  });

  test('the mapping travels with the frame, from settings saved by version 1', async ({ open, page }) => {
    const settings = JSON.parse(readFileSync('tests/fixtures/saved/datasource-v1.json', 'utf8'));
    await open({ lines: [4, 5].flatMap((n) => shopRequest(T0, n)), companion: settings, path: companion('req-004') });
    await expect(summary(pane(page, 'Left'))).toHaveText('1 trace · 1 error · 7 lines');
    await expect(row(pane(page, 'Left'), 'query')).toHaveAttribute('aria-level', '2');
  });

  test('a job over the budget still shows the item, and says what is missing', async ({ open, page }) => {
    await open({
      lines: customerEnrichment(T0),
      limit: 100,
      companion: { maxLines: 300 },
      path: companion('customer-241', { from: T0, to: T0 + 600_000 }),
    });
    await expect(notices(pane(page, 'Left'))).toContainText('more lines than the budget of 300');
    await selected(pane(page, 'Left')).press('Enter');
    await expect(section(pane(page, 'Left'), 'Exception')).toContainText('HTTP 503');
  });

  for (const sessions of ['its own process', 'one process']) {
    test(`an id in seven runs, each in ${sessions}, opens the newest and says what was not followed`, async ({
      open,
      page,
    }) => {
      const runs = [0, 1, 2, 3, 4, 5, 6].flatMap((n) =>
        batchJob({ start: T0 + n * 3_600_000, items: 8, seed: n + 1, failures: n % 6 === 0 ? [4] : [] })
      );
      const lines =
        sessions === 'one process'
          ? runs.map((entry) => ({ ...entry, metadata: { ...entry.metadata, session_id: 'one' } }))
          : runs;
      await open({ lines, path: companion('customer-004', { from: T0, to: T0 + 7 * 3_600_000 }) });
      const left = pane(page, 'Left');
      await expect(summary(left)).toContainText(/2 errors.*in what is loaded/);
      await selected(left).press('Enter');
      await expect(section(left, 'Exception')).toContainText('HTTP 503');
      await expect(details(left)).toContainText('15:00');
      await page.keyboard.press('Escape');
      await expect(notices(left)).toContainText('Only the newest 5 were followed');
      await runTool(left, 'Collapse all');
      await expect(left.getByRole('tree')).not.toContainText(/stalled|unfinished|running/);
    });
  }

  test('typing in the query editor reads no line again', async ({ open, page }) => {
    await open({ lines: LINES, path: companion('customer-021') });
    const panel = page.getByTestId('sovdev-waterfall');
    await expect(selected(panel)).toContainText('customer-021');
    await expect(panel).toHaveAttribute('aria-busy', 'false');
    await panel.evaluate((element) => {
      window.readings = 0;
      new MutationObserver(() => window.readings++).observe(element, { attributeFilter: ['aria-busy'] });
    });
    await page.getByLabel('Id or LogQL').pressSequentially('123', { delay: 50 });
    expect(await page.evaluate(() => window.readings)).toBe(0);
  });

  test('the connection test says what to do @main', async ({ open, page }) => {
    const { standIn } = await open({ companion: { lokiUid: 'gone' }, path: SETTINGS });
    const check = async (text) => {
      await page.getByRole('button', { name: 'Save & test' }).click();
      await expect(page.getByTestId('test-result')).toContainText(text);
    };
    await check('There is no Loki data source with the uid "gone", or you may not use it. Choose one');
    await choose(page, page.getByRole('combobox'), 'Loki (stand-in)');
    await page.getByLabel('Field mapping').fill('{"durationUnit": "days"}');
    await check('durationUnit must be one of');
    await page.getByLabel('Field mapping').fill('');
    standIn.fail();
    await check(/Check the selector, and test that data source. It said: .*Loki is unavailable/);
    await check('has lines');
  });
});

test.describe('from the panel', () => {
  test("Explore links decode to the documented schema, and return the span's lines", async ({ open, page }) => {
    const { panel, standIn } = await open({ lines: LINES, expr: '{service_name=~".+"} != "a&b=%41" # a comment' });
    const panesOf = async (name) => {
      const url = new URL(await details(panel).getByRole('link', { name }).getAttribute('href'), page.url());
      expect([url.pathname, url.searchParams.get('schemaVersion')]).toEqual(['/explore', '1']);
      return Object.values(JSON.parse(url.searchParams.get('panes'))).map(({ datasource, queries, range }) => {
        expect({ datasource, queries, range }).toMatchObject({
          datasource: 'loki',
          queries: [{ refId: 'A', datasource: { type: 'loki', uid: 'loki' } }],
          range: { from: /^\d+$/, to: /^\d+$/ },
        });
        return standIn.query({ ...range, queries }).results.A.frames[0].data.values[2].sort();
      });
    };
    const whole = JOB.map(({ line }) => line).sort();
    await showTab(panel, 'Lines');
    await panel.getByRole('textbox', { name: 'Search' }).fill('lookupCustomer failed');
    await button(panel.getByRole('row').filter({ hasText: 'lookupCustomer failed' }), 'Show in the waterfall').click();
    expect(await panesOf('Explore')).toEqual([['Calling lookupCustomer', 'lookupCustomer failed']]);
    await expect(details(panel).getByRole('link', { name: 'Waterfall' }).last()).toHaveAttribute(
      'href',
      new RegExp(`${FAILED.metadata.trace_id}`)
    );
    await row(panel, 'customer-013').click();
    await expect(details(panel).getByRole('heading', { name: 'customer-013' })).toBeVisible();
    expect(await panesOf('Split view')).toEqual([
      whole,
      ['Calling lookupCustomer', 'Processing customer-013 (13/30)', 'lookupCustomer failed'],
    ]);

    await details(panel).getByRole('link', { name: 'Split view' }).click();
    await expect(pane(page, 'Right').getByRole('listitem')).toHaveCount(3);
  });

  test('a copied link restores the span, the filters and the range, in its own panel only @main', async ({
    open,
    page,
  }) => {
    const half = (id) => ({
      ...waterfallPanel({ lines: true, frames: false }),
      id,
      title: `Panel ${id}`,
      gridPos: { x: id * 12 - 12, y: 0, w: 12, h: 20 },
    });
    const dashboard = { uid: 'two', title: 'Two', time: { from: 'now-15m', to: 'now' }, panels: [half(1), half(2)] };
    const { panel, setTime } = await open({ lines: LINES, dashboard, now: T0 + 60_000, limit: 30 });
    await expect(summary(panel.last())).toContainText(`${LINES.length} lines`);
    await button(panel.last(), 'Filters').click();
    await tick(panel.last(), 'Errors only');
    await select(row(panel.last(), 'lookupCustomer'));
    const link = await copied(page, button(panel.last(), 'Copy link'));
    expect(Number(new URL(link).searchParams.get('from'))).toBeGreaterThan(T0 - 900_000);

    await setTime(T0 + 86_400_000);
    await page.goto(link);
    await expect(selected(panel.last())).toContainText('lookupCustomer');
    await expect(section(panel.last(), 'Input')).toContainText('013');
    await expect(button(panel.last(), 'Filters, 1 in use')).toBeVisible();
    await expect(summary(panel.first())).toContainText(`${LINES.length} lines`);
    await expect(selected(panel.first())).toBeHidden();
    await expect(button(panel.first(), 'Filters')).toBeVisible();
  });

  test('a link into a job past the budget loads that job, and a dead link says so', async ({ open, page }) => {
    const lines = [...JOB, ...batchJob({ start: T0 + 60_000, items: 60, seed: 2 })];
    const { panel } = await open({ lines, limit: 50, options: { maxLines: 200, foldHealthy: false } });
    await expect(summary(panel)).toContainText('2 runs');
    await runTool(panel, 'Collapse all');
    await row(panel, '30/30').locator('[data-toggle]').click();
    await row(panel, 'customer-007').click();
    const link = await copied(page, button(panel, 'Copy link'));
    await page.goto(link);
    await expect(details(panel).getByRole('navigation')).toHaveText('CustomerEnrichment › customer-007');
    await expect(selected(panel)).toContainText('7/30');
    await page.goto(link.replace(/wf-1-span=\d/, 'wf-1-span=x'));
    await expect(notices(panel)).toContainText('The span that this link points at is not among the lines');
  });
});
