import { batchJob } from '../../demo';
import { expect, test } from './support';
import { button, details, notices, row, rows, runTool, section, selected, summary, T0 } from './support/panel';

const JOB = batchJob({ start: T0, items: 100, pace: 1000, failures: [7] });

test.describe("Grafana's Cancel", () => {
  const cancel = (page) =>
    page
      .getByTestId(/header-container/)
      .getByRole('button')
      .click();

  test('of a wider range keeps the picture, says so, and pages nothing', async ({ open, page }) => {
    const { panel, standIn } = await open({ lines: JOB, limit: 100 });
    await expect(summary(panel)).toHaveText('1 run · 1 error · 302 lines');
    const asked = standIn.log.length;
    const hold = standIn.hold();
    await page.getByRole('button', { name: /Zoom out/ }).click();
    await cancel(page);
    await expect(notices(panel)).toContainText('The query was cancelled');
    hold.release();
    await expect(rows(panel).first()).toContainText('with failures');
    await expect(summary(panel)).toHaveText('1 run · 1 error · 302 lines');
    await expect.poll(() => standIn.log.length).toBe(asked + 1);
    await page.getByTestId('data-testid RefreshPicker run button').click();
    await expect(notices(panel)).toBeHidden();
  });

  test('after an empty range does not call the new one empty', async ({ open, page }) => {
    const { panel, standIn } = await open({ lines: JOB, range: { from: T0 - 60_000, to: T0 - 1000 } });
    await expect(panel).toContainText('No log lines');
    standIn.hold();
    await page.getByRole('button', { name: /Zoom out/ }).click();
    await cancel(page);
    await expect(panel).toContainText('The query was cancelled');
  });
});

test('every source of a variable with several values is paged', async ({ open }) => {
  const few = batchJob({ start: T0, items: 3, service: 'other', seed: 2 });
  const dataSources = ['other', 'sovdev-test-crm'].map((uid) => ({
    uid,
    name: uid,
    type: 'loki',
    jsonData: { matcher: `service_name="${uid}"` },
  }));
  const value = dataSources.map(({ uid }) => uid);
  const variables = [{ name: 'ds', type: 'datasource', query: 'loki', multi: true, current: { value, text: value } }];
  const { panel } = await open({
    lines: [...few, ...JOB],
    limit: 100,
    dataSources,
    variables,
    panel: { datasource: { type: 'loki', uid: '${ds}' } },
  });
  await expect(summary(panel)).toHaveText(`2 runs · 1 error · ${few.length + JOB.length} lines`);
});

test('a query cache neither hides lines nor slows the paging, and a 429 passes', async ({ open }) => {
  const { panel, standIn } = await open({ lines: JOB, limit: 100, loki: { cacheIntervalMs: 60_000 } }, (own) =>
    own.fail(({ index }) => index === 2, { status: 429, message: 'slow down' })
  );
  await expect(summary(panel)).toHaveText('1 run · 1 error · 302 lines');
  expect(standIn.log.length).toBeLessThan(9);
});

test.describe('a job larger than the budget', () => {
  const scenario = {
    lines: batchJob({ start: T0, items: 900, pace: 1000, jitter: 0, failures: [5, 400] }),
    limit: 100,
    options: { maxLines: 500, foldHealthy: false },
  };

  test('loads any part, and a failed item with its call', async ({ open }) => {
    const { panel } = await open(scenario);
    await expect(notices(panel)).toContainText('Open a job to load its lines');
    await expect(button(panel, 'Cancel')).toBeHidden();
    await runTool(panel, 'Expand all');
    await row(panel, 'CustomerEnrichment').click();
    const parts = details(panel).getByRole('group', { name: 'Parts of the job' }).getByRole('button');
    await expect(parts.last()).toHaveAccessibleName(/100% loaded/);
    await parts.nth(2).click();
    await expect(parts.nth(2)).toHaveAccessibleName(/100% loaded/);
    await expect(parts.first()).toHaveAccessibleName(/^Load .*\(0% loaded/);
    await expect(row(panel, 'customer-182')).toBeVisible();

    await row(panel, 'lookupCustomer').click();
    await expect(details(panel).getByRole('navigation')).toContainText('customer-005');
    await expect(section(panel, 'Exception')).toContainText('HTTP 503');
    await expect(selected(panel)).toBeVisible();
  });

  test('is searched in Loki for what is not loaded', async ({ open }) => {
    const { panel } = await open(scenario);
    await expect(summary(panel)).toContainText('in what is loaded');
    const search = async (text) => {
      await panel.getByRole('textbox', { name: 'Search' }).fill(text);
      await expect(panel).toContainText(`Loki can look for "${text}"`);
      await button(panel, 'Search Loki').first().click();
    };
    await search('customer-123');
    await expect(row(panel, 'customer-123')).toHaveAttribute('aria-level', '2');
    await search('nobody');
    await expect(panel).toContainText('Loki found no more lines with "nobody"');
  });
});
