import { batchJob } from '../../demo';
import { expect, test } from './support';
import { button, details, row, rows, runTool, selected, showTab, summary, T0 } from './support/panel';

const JOB = batchJob({ start: T0, items: 60, pace: 1000, jitter: 0, failures: [10, 40] });

test('typing keeps the focus, and Escape closes the nearest thing @main', async ({ open, page }) => {
  const { panel } = await open({ lines: JOB });
  await row(panel, 'customer-010').click();
  const search = panel.getByRole('textbox', { name: 'Search' });
  await search.fill('nowhere');
  await expect(panel).toContainText('Nothing matches');
  await search.fill('');
  await expect(selected(panel)).toContainText('customer-010');
  await expect(search).toBeFocused();

  await button(panel, 'Find in input').click();
  await page.keyboard.press('Escape');
  await expect(button(panel, 'Find in input')).toBeFocused();
  await runTool(panel, 'Keys');
  await expect(page.getByText('Select the previous row')).toBeVisible();
  await page.keyboard.press('Escape');
  await expect(page.getByText('Select the previous row')).toBeHidden();
  await expect(details(panel)).toBeVisible();
  await panel.getByRole('checkbox').focus();
  await page.keyboard.press('Escape');
  await expect(details(panel)).toBeHidden();
  await expect(selected(panel)).toBeFocused();
});

test('the next error is found from a folded stretch, and in the Lines view', async ({ open, page }) => {
  const { panel } = await open({ lines: JOB });
  await row(panel, 'customer-040').click();
  await page.keyboard.press('ArrowUp');
  await expect(selected(panel)).toContainText('items 11–39');
  await page.keyboard.press('n');
  await expect(selected(panel)).toContainText('customer-040');

  await showTab(panel, 'Lines');
  const line = panel.getByRole('row', { selected: true });
  await panel.getByRole('row').nth(2).focus();
  await page.keyboard.press('ArrowUp');
  await expect(line).toHaveAttribute('aria-rowindex', '3');
  await page.keyboard.press('p');
  await expect(line).toContainText(/09:00:(39|40)\.\d+ error/);
  await expect(line).toBeFocused();
});

test("the focus stays on a job while the job's first lines arrive", async ({ open, page }) => {
  let hold;
  const { panel } = await open(
    { lines: JOB, now: T0 + 920_000 },
    (standIn) => (hold = standIn.hold(({ index }) => index > 0))
  );
  await row(panel, 'began earlier').click();
  hold.release();
  await expect(selected(panel)).toContainText('partly loaded');
  await expect(selected(panel)).toBeFocused();
  await page.keyboard.press('Escape');
  await expect(details(panel)).toBeHidden();
});

test('a panel with no room for rows survives a change of them', async ({ open, page }) => {
  const { panel } = await open({ lines: JOB, options: { foldHealthy: false } });
  await rows(panel).first().click();
  await page.keyboard.press('End');
  await expect(selected(panel)).toContainText('customer-060');
  await page.addStyleTag({ content: '[role="tree"] { max-height: 0 }' });
  await expect.poll(() => rows(panel).count()).toBeLessThan(12);
  await runTool(panel, 'Collapse all');
  await expect(rows(panel)).toHaveCount(1);
  await expect(summary(panel)).toContainText('1 run');
});
