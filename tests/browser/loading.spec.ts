import { batchJob, busyDay, companyLookup } from '../../demo';
import { expect, test } from './support';
import {
  axis,
  box,
  button,
  details,
  jsonLine,
  notices,
  row,
  rows,
  runTool,
  section,
  selected,
  summary,
  T0,
  toggle,
} from './support/panel';

const JOB = batchJob({ start: T0, items: 100, pace: 1000, failures: [7] });
const isPage = ({ index }) => index > 0;

test.describe('states', () => {
  test('empty, and loading', async ({ open, page }) => {
    const { panel, standIn } = await open({ lines: [], now: T0 });
    await expect(panel).toContainText(/No log lines.*Widen the time range/);
    const hold = standIn.hold();
    await page.getByTestId('data-testid RefreshPicker run button').click();
    await expect(panel).toContainText('Loading…');
    hold.release();
    await expect(panel).toContainText('No log lines');
  });

  test('a query error names its cause, and on a refresh keeps the picture', async ({ open }) => {
    const { panel, standIn, refresh } = await open({ lines: JOB }, (own) => own.fail());
    await expect(panel.getByRole('alert').filter({ hasText: 'The query failed' })).toContainText(
      /Loki is unavailable.*Check the query/
    );
    await refresh();
    await expect(summary(panel)).toContainText('302 lines');
    standIn.fail();
    await refresh();
    await expect(notices(panel)).toContainText('Loki is unavailable');
    await expect(row(panel, 'customer-007')).toBeVisible();
  });

  test('where nothing links, the count of errors leads to their causes', async ({ open }) => {
    const { panel } = await open({
      lines: [1, 2, 3].map((n) => jsonLine(n, { level: 'error', msg: `Disk ${n} is full` })),
    });
    await button(panel, /3 unlinked errors/).click();
    await expect(row(panel, 'Disk … is full')).toBeVisible();
  });

  test('with no job and no id it says what to set, and the lines can still be read', async ({ open }) => {
    const { panel } = await open({ lines: [jsonLine(0, { msg: 'hello' })] });
    await expect(panel).toContainText(/No job or trace found in 1 line.*Trace id/);
    await button(panel, 'Show the lines').click();
    await expect(panel.getByRole('row')).toContainText('hello');
  });
});

test.describe('paging', () => {
  test('shows its progress, and can be cancelled and resumed', async ({ open }) => {
    let hold;
    const { panel } = await open(
      { lines: JOB, limit: 100 },
      (standIn) => (hold = standIn.hold(({ index }) => index === 3))
    );
    await expect(panel).toContainText(/Loading: \d{3} of 302 lines/);
    await button(panel, 'Cancel').click();
    hold.release();
    await expect(notices(panel)).toContainText(
      /is not loaded whole. Lines are missing for the oldest \d+% of the time range/
    );
    await button(panel, 'Resume loading').click();
    await expect(summary(panel)).toHaveText('1 run · 1 error · 302 lines');
    await expect(notices(panel)).toBeHidden();
  });

  test('keeps what it has when a page fails, and offers a retry', async ({ open }) => {
    const { panel } = await open({ lines: JOB, limit: 100 }, (standIn) =>
      standIn.fail(({ index }) => index >= 3, { times: 4 })
    );
    await expect(notices(panel)).toContainText('More lines could not be loaded: Loki is unavailable', {
      timeout: 20_000,
    });
    await expect(rows(panel).first()).toContainText('start not loaded');
    await expect(summary(panel)).toContainText('in what is loaded');
    await button(panel, 'Retry').click();
    await expect(summary(panel)).toContainText('302 lines');
  });

  test('stops when a variable changes', async ({ open, page }) => {
    let hold;
    const variables = [{ name: 'svc', type: 'textbox', query: 'sovdev-test-crm' }];
    const scenario = { lines: [...JOB, ...companyLookup(T0)], limit: 100, expr: '{service_name=~"$svc"}', variables };
    const { panel, standIn } = await open(
      scenario,
      (own) => (hold = own.hold((query) => isPage(query) && query.expr.includes('crm')))
    );
    await hold.reached;
    await page.getByPlaceholder('Enter value').fill('.*company.*');
    await page.keyboard.press('Enter');
    await expect(rows(panel).first()).toContainText('CompanyLookupBatch');
    hold.release();
    await expect.poll(() => standIn.log.filter(({ expr }) => expr.includes('crm')).length).toBe(2);
    await expect(summary(panel)).toContainText('1 run');
    await expect(row(panel, 'Customer')).toBeHidden();
  });

  test('brings the selection back after a change of range', async ({ open, page }) => {
    const { panel, standIn } = await open({ lines: JOB, limit: 100 });
    await row(panel, 'customer-007').click();
    const hold = standIn.hold(({ expr }) => expr.includes('count_over_time'));
    await page.getByRole('button', { name: /Zoom out/ }).click();
    await expect(summary(panel)).toContainText('100 lines');
    hold.release();
    await expect(selected(panel)).toContainText('customer-007');
    await expect(details(panel)).toBeVisible();
  });

  test('is done for each query, and also after Streaming updates that reuse their frames @main', async ({ open }) => {
    const targets = ['{service_name="sovdev-test-crm"}', '{service_name=~"sovdev.*"}'].map((expr, i) => ({
      refId: 'AB'[i],
      expr,
      maxLines: 70 + i * 50,
    }));
    const other = companyLookup(T0);
    const { panel, refresh } = await open({ lines: [...JOB, ...other], streaming: true, panel: { targets } });
    await expect(summary(panel)).toHaveText(`2 runs · 2 errors · ${JOB.length + other.length} lines`);
    await refresh();
    await expect(summary(panel)).toHaveText(`2 runs · 2 errors · ${JOB.length + other.length} lines`);
  });

  test('where it is impossible, what is cut off is marked as cut off', async ({ open, page }) => {
    await page.addInitScript(() => {
      let boot;
      Object.defineProperty(window, 'grafanaBootData', {
        get: () => boot,
        set: (data) => (boot = { ...data, settings: { ...data.settings, publicDashboardAccessToken: 'shared' } }),
      });
    });
    const targets = [{ refId: 'A', expr: '{service_name=~".+"}', direction: 'forward' }];
    const { panel, standIn } = await open({ lines: JOB, limit: 100, now: T0 + 600_000, panel: { targets } });
    await expect(notices(panel)).toContainText(
      /was cut at its limit of 100 lines, and more cannot be fetched here. Lines are missing for the newest \d+%/
    );
    await expect(rows(panel).first()).toContainText('cut off');
    expect(standIn.log).toHaveLength(1);
  });

  test('a job that began before the range has its name and failures unasked, and its beginning on request', async ({
    open,
  }) => {
    const { panel, refresh } = await open({ lines: JOB, range: { from: T0 + 50_000, to: T0 + 200_000 } });
    await expect(summary(panel)).toContainText('1 run · 1 error');
    await row(panel, /CustomerEnrichment.*partly loaded/).click();
    await button(panel, 'Load its beginning').click();
    await expect(row(panel, 'customer-007')).toBeVisible();
    await refresh();
    await expect(summary(panel)).toHaveText('1 run · 1 error · 302 lines');
    await expect(selected(panel)).not.toContainText('partly loaded');
  });

  test('a day of 2 million lines lists all its jobs, and opens one, on under 2% of them @slow', async ({ open }) => {
    test.slow();
    const day = busyDay({ start: T0 });
    const { panel, standIn } = await open({ store: day });
    await expect(summary(panel)).toContainText(`${day.jobs.length} runs`, { timeout: 60_000 });
    await expect(notices(panel)).toContainText('Open a job to load its lines');
    await expect(button(panel, 'Cancel')).toBeHidden({ timeout: 30_000 });
    await panel.getByRole('tree').evaluate((element) => element.scrollTo(0, 3000));
    await expect(panel.locator('[data-index="10"]')).toBeHidden();
    const index = await rows(panel).filter({ hasText: 'partly loaded' }).nth(8).getAttribute('data-index');
    const job = panel.locator(`[data-index="${index}"]`);
    await toggle(job);
    await expect(job).not.toContainText('partly loaded', { timeout: 30_000 });
    await expect(row(panel, / fine \(items 1–[\d,]+\)/)).toBeVisible();
    expect(standIn.linesServed).toBeLessThan(0.02 * 2_000_000);
  });
});

test.describe('a live job', () => {
  // Items 1 to 60 take a second each. Item 61 takes ten minutes.
  const LIVE = batchJob({
    start: T0,
    items: 80,
    pace: (n) => (n === 61 ? 600_000 : 1000),
    jitter: 0,
    failures: [20],
    calls: [{ functionName: 'save', key: 'id', response: () => ({ a: { b: { c: { deep: 1 } } } }) }],
  });

  test('goes from started through running and stalled to completed, and the view holds', async ({ open, page }) => {
    const lines = [
      ...LIVE,
      ...batchJob({ start: T0 + 100_000, items: 3, name: 'Newer', functionName: 'newer', seed: 2, failures: [1] }),
    ];
    const { panel, setTime, refresh } = await open({
      lines,
      now: T0 + 1,
      limit: 50,
      options: { foldHealthy: false },
      size: { height: 520 },
    });
    const goTo = async (ms) => {
      await setTime(T0 + ms);
      await refresh();
    };
    const job = row(panel, 'CustomerEnrichment');
    await expect(job).toContainText(/running [01]\/80/);
    await goTo(40_500);
    await expect(job).toContainText(/ETA \d+(\.\d)? s at [\d.]+\/(s|min).*running 40\/80/);

    await panel.getByRole('textbox', { name: 'Search' }).fill('sovdev-test');
    await expect(panel.getByTestId('match-count')).toBeVisible();
    await panel.getByRole('tree').evaluate((element) => element.scrollTo(0, 400));
    await toggle(row(panel, 'customer-018'));
    await row(panel, 'save').click();
    await page.keyboard.press('+');
    await button(section(panel, 'Response'), /^b/).click();
    await button(section(panel, 'Response'), /^c/).click();
    const look = async () => ({
      // The lanes come with the second run, and move the tree but not the row.
      row: (await box(selected(panel))).y,
      bar: { ...(await box(selected(panel).locator('[data-bar]'))), y: undefined },
      axis: await axis(panel).textContent(),
      folds: await Promise.all(['018', '019'].map((id) => row(panel, `customer-${id}`).getAttribute('aria-expanded'))),
      response: await section(panel, 'Response').textContent(),
      search: await panel.getByRole('textbox', { name: 'Search' }).inputValue(),
    });
    const before = await look();
    expect(before).toMatchObject({ folds: ['true', 'false'], response: expect.stringContaining('deep: 1') });

    for (const [ms, count] of [
      [200_000, 194],
      [420_000, 194],
      [700_000, 253],
    ]) {
      await goTo(ms);
      await expect(summary(panel)).toHaveText(`2 runs · 2 errors · ${count} lines`);
      expect(await look()).toEqual(before);
      const top = await panel.getByRole('tree').evaluate((element) => element.scrollTop);
      await panel.getByRole('tree').evaluate((element) => element.scrollTo(0, 1));
      await expect(job).toHaveAccessibleName(
        ms === 200_000 ? /running/ : ms === 420_000 ? /stalled [56] min/ : /with failures/
      );
      await panel.getByRole('tree').evaluate((element, y) => element.scrollTo(0, y), top);
      await expect.poll(look).toEqual(before);
    }
    await expect(details(panel)).toBeVisible();
  });

  test('is neither running nor stalled in a range that ended long ago', async ({ open }) => {
    const { panel } = await open({ lines: LIVE, range: { from: T0, to: T0 + 120_000 } });
    await row(panel, 'cut off').click();
    await expect(details(panel)).toContainText('It was under way when the time range ended');
    await expect(panel).not.toContainText('ETA');
  });

  test('keeps its newest item in view in follow mode', async ({ open }) => {
    const { panel, setTime, refresh } = await open({
      lines: LIVE,
      now: T0 + 30_500,
      options: { foldHealthy: false },
      size: { height: 400 },
    });
    await runTool(panel, 'Collapse all');
    await runTool(panel, 'Follow the newest item');
    await expect(row(panel, 'customer-031')).toBeInViewport();
    await setTime(T0 + 59_500);
    await refresh();
    await expect(row(panel, 'customer-060')).toBeInViewport();
  });
});
