import { batchJob } from '../../demo';
import { expect, explorePath, test } from './support';
import { button, copied, details, row, selected, summary, T0 } from './support/panel';

const JOB = batchJob({ start: T0, items: 30, failures: [13] });
const RANGE = { from: T0 - 60_000, to: T0 + 60_000 };
const EDIT = { editPanel: '1' };
const [MINUTE, DAY] = [60_000, 86_400_000];

const pane = (page, side) => page.getByRole('region', { name: `${side} pane` });
const link = (within, name) => details(within).getByRole('link', { name, exact: true });
const withLinks = (...links) => ({ fieldConfig: { defaults: { links }, overrides: [] } });

/** Returns a check that the page has not been loaded again since. */
async function markPage(page) {
  await page.evaluate('window.marked = true');
  return async () => expect(await page.evaluate('window.marked'), 'the same page').toBe(true);
}

test.describe('the panel editor', () => {
  test('another visualization and back loses nothing @main', async ({ open, page }) => {
    const own = { mapping: { failedWords: ['broke'] }, filters: [{ field: 'spanName', type: 'text' }], rowHeight: 40 };
    const { panel, options } = await open({ lines: JOB, search: EDIT, options: own });
    await expect(summary(panel)).toContainText('1 run');
    const before = await options();
    expect(before).toMatchObject(own);
    await button(page, 'Another visualization').click();
    await expect.poll(options).toEqual({ showHeader: true });
    await button(page, 'Back to the waterfall').click();
    await expect(summary(panel)).toContainText('1 run');
    expect(await options()).toEqual(before);
  });

  test('a suggestion card asks Loki nothing, and the panel chosen from it pages @main', async ({ open, page }) => {
    const { panel, standIn, options } = await open({ lines: JOB, limit: 40, search: EDIT });
    await expect(summary(panel)).toContainText(`${JOB.length} lines`);
    const usual = await options();
    await button(page, 'Another visualization').click();
    const asked = standIn.log.length;

    await button(page, 'Suggestions').click();
    const card = page.getByRole('group', { name: 'Suggestion' });
    await expect(summary(card)).toContainText('lines');
    await expect(card.getByTestId('sovdev-waterfall')).toHaveAttribute('aria-busy', 'false');
    expect(standIn.log.slice(asked)).toEqual([]);
    await expect(summary(card)).toContainText('40 lines');

    await button(card, 'Use this suggestion').click();
    await expect(summary(panel)).toContainText(`${JOB.length} lines`);
    expect(await options()).toEqual(usual);
  });
});

test.describe('links on a dashboard', () => {
  test('a Viewer gets none to Explore, and keeps the others @main', async ({ open }) => {
    const { panel } = await open({
      lines: JOB,
      search: { role: 'viewer' },
      panel: withLinks({ title: 'Runbook', url: '/d/runbook' }),
    });
    await row(panel, 'lookupCustomer').click();
    await details(panel).getByRole('group', { name: 'Lines' }).getByRole('button').first().click();
    await expect(button(panel, 'Copy line')).toBeVisible();
    await expect(details(panel).getByRole('link')).toHaveText(['Runbook']);
    await expect(button(panel, 'Copy link')).toBeVisible();
  });

  for (const name of ['Explore', 'Split view', 'Waterfall']) {
    test(`"${name}" does not load the page again`, async ({ open, page }) => {
      const { panel } = await open({ lines: JOB });
      await row(panel, 'lookupCustomer').click();
      const expectSamePage = await markPage(page);
      await link(panel, name).click();
      await expect(pane(page, 'Left')).toContainText('lookupCustomer');
      await expectSamePage();
    });
  }

  test('a data link that is set to open a new tab still does', async ({ open }) => {
    const { panel } = await open({ lines: JOB, panel: withLinks({ title: 'Tab', url: '/d/x', targetBlank: true }) });
    await row(panel, 'lookupCustomer').click();
    await expect(link(panel, 'Tab')).toHaveAttribute('target', '_blank');
  });
});

test.describe('links inside Explore', () => {
  const waterfall = { datasource: 'sovdev-waterfall', query: { query: 'customer-013' }, ...RANGE };
  const logs = { datasource: 'loki', query: { expr: '{service_name=~".+"}' }, ...RANGE };

  test('"Explore" and a derived field open beside the waterfall, which stays as it is @main', async ({
    open,
    page,
  }) => {
    await open({ lines: JOB, path: explorePath(waterfall) });
    const [left, right] = [pane(page, 'Left'), pane(page, 'Right')];
    await expect(selected(left)).toContainText('customer-013');
    await row(left, 'lookupCustomer').click();
    const expectSamePage = await markPage(page);

    await link(left, 'Explore').click();
    await expect(right.getByRole('listitem')).toHaveText([
      /lookupCustomer failed/,
      /Calling lookupCustomer/,
      /Processing customer-013/,
    ]);
    await selected(left).press('Enter');
    await link(left, 'Waterfall').click();
    await expect(selected(right)).toContainText('customer-013');
    await expect(selected(left)).toContainText('lookupCustomer');
    await expectSamePage();
  });

  test('a waterfall on the right opens them on the left', async ({ open, page }) => {
    await open({ lines: JOB, path: explorePath(logs, waterfall) });
    await selected(pane(page, 'Right')).press('Enter');
    await link(pane(page, 'Right'), 'Explore').click();
    await expect(pane(page, 'Left').getByRole('listitem')).toHaveCount(3);
    await expect(selected(pane(page, 'Right'))).toContainText('customer-013');
  });
});

test.describe('a copied link shows the same lines', () => {
  const cases = {
    'with a time shift': { panel: { timeShift: '1d' }, now: T0 + DAY + MINUTE },
    'with a time shift of an absolute range': {
      panel: { timeShift: '1d' },
      range: { from: RANGE.from + DAY, to: RANGE.to + DAY },
    },
    'with a relative time and a time shift': {
      panel: { timeFrom: '1h', timeShift: '1d' },
      now: T0 + DAY + 30 * MINUTE,
    },
    'with a relative time, on a dashboard of another day': {
      panel: { timeFrom: '1h' },
      now: T0 + MINUTE,
      range: { from: 'now-3d', to: 'now-2d' },
    },
  };
  for (const [name, scenario] of Object.entries(cases)) {
    test(`${name}`, async ({ open, page }) => {
      const { panel, url, setTime } = await open({ lines: JOB, ...scenario });
      await row(panel, 'customer-013').click();
      const copy = await copied(page, button(panel, 'Copy link'));
      expect(new URL(copy).origin).toBe(url);
      await setTime(T0 + 7 * DAY);
      await page.goto(copy);
      await expect(selected(panel)).toContainText('customer-013');
      await expect(summary(panel)).toContainText(`${JOB.length} lines`);
    });
  }
});
