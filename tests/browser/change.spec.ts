import { batchJob } from '../../demo';
import { dbtRun } from '../support/dbt';
import { expect, explorePath, test } from './support';
import { expectAccessible } from './support/axe';
import { DAY, MINUTE } from './support/history';
import { button, count, details, row, rows, section, select, T0 } from './support/panel';

const READ = { functionName: 'readMember', key: 'id', peer: 'crm' };
const SAVE = { functionName: 'saveMember', key: 'id', peer: 'billing' };
const at = (ms, more = {}) => batchJob({ start: T0 + ms, items: 40, pace: 100, calls: [READ, SAVE], ...more });
const released = (lines) =>
  lines.map((line) => ({ ...line, metadata: { ...line.metadata, service_version: '1.1.0' } }));

/** Every answer of `saveMember` comes 300 ms later, and all that follows it. */
function slowed(lines) {
  let lateMs = 0;
  return lines.map((line) => {
    lateMs += /^saveMember (done|failed)/.test(line.line) ? 300 : 0;
    const ms = line.ms + lateMs;
    return {
      ...line,
      ms,
      metadata: { ...line.metadata, timestamp: new Date(ms).toISOString(), observed_timestamp: `${ms}000000` },
    };
  });
}

const NOW = T0 + 5 * MINUTE;
const changed = (panel) => section(panel, 'What changed');
const sentences = (panel) => changed(panel).getByRole('listitem');

test('a slow run leads to the function that changed', async ({ open, page }) => {
  const { panel } = await open({
    lines: [...at(-2 * MINUTE), ...at(-MINUTE, { failures: [3] }), ...released(slowed(at(0)))],
  });
  await select(
    rows(panel)
      .filter({ hasText: /40\/40/ })
      .nth(1)
  );
  await expect(changed(panel).getByRole('combobox')).toHaveValue('03-10 08:58:00 (last good run)');
  await expect(sentences(panel)).toHaveText([
    /^This run took 1\d.* s, up from [34].* s\.$/,
    /^saveMember → billing takes 3\d\d ms a call, up from [45]\d.* ms\.$/,
    /version is 1\.1\.0, and was 1\.0\.0/,
  ]);
  await expectAccessible(page);

  await button(sentences(panel), 'saveMember → billing').click();
  await expect(panel).toContainText('Only calls of saveMember → billing');
  await expect(row(panel, 'saveMember')).toBeVisible();
  await expect(row(panel, 'readMember')).toBeHidden();

  await changed(panel).getByRole('combobox').click();
  await page.getByRole('option', { name: /08:59:00.*1 failed/ }).click();
  await expect(changed(panel)).toContainText('No item failed with HTTP 503');
});

test('a last good run before the range is fetched once, and only for open details', async ({ open, page }) => {
  const { panel, standIn, refresh, setTime } = await open({
    lines: [...at(-DAY), ...at(0, { failures: [3, 9] })],
    now: NOW,
  });
  const lookups = () => standIn.log.filter(({ from }) => from < T0 - 20 * MINUTE).length;
  await expect(count(panel, '1 with failures')).toBeVisible();
  expect(lookups()).toBe(0);

  standIn.fail(({ expr }) => expr.includes('job.status'), { status: 400, message: 'not today' });
  await select(rows(panel).first());
  await expect(changed(panel)).toContainText(/Other runs could not be loaded: .*not today/);
  await button(changed(panel), 'Try again').click();
  await expect(sentences(panel)).toHaveText([/^2 items failed with HTTP 503.*none did in the other run/]);
  await expect(changed(panel)).toContainText('The other run lies before the time range.');
  await expect(count(panel, /fine/)).toBeHidden();

  const asked = lookups();
  await setTime(NOW + MINUTE);
  await refresh();
  await button(panel, 'Close the details').click();
  await select(rows(panel).first());
  await button(sentences(panel), /^HTTP 503/).click();
  await expect(rows(panel).filter({ hasText: /^\W*customer-/ })).toHaveCount(2);
  expect(lookups()).toBe(asked);
  await expectAccessible(page);
});

test('with no good run, compares with the previous one and says so', async ({ open }) => {
  const { panel } = await open({ lines: [...at(-DAY, { failures: [3] }), ...at(0, { failures: [3] })], now: NOW });
  await select(rows(panel).first());
  await expect(changed(panel)).toContainText(
    'No earlier good run was found, back to 2026-03-02 08:50. So it is compared with the previous run.'
  );
  await expect(changed(panel).getByRole('combobox')).toHaveValue('03-09 09:00:00 (previous run)');
  await expect(sentences(panel)).toHaveText(['1 item failed both times: customer-003.']);
});

test('has no section where there is no other run, as in Explore', async ({ open, page }) => {
  const lines = at(0);
  const query = { query: lines[0].metadata.trace_id };
  await open({
    lines: [...at(-DAY), ...lines],
    path: explorePath({ datasource: 'sovdev-waterfall', query, from: T0 - MINUTE, to: NOW }),
  });
  const panel = page.getByTestId('sovdev-waterfall');
  await select(rows(panel).first());
  await expect(button(details(panel), 'Copy summary')).toBeVisible();
  await expect(changed(panel)).toBeHidden();
});

test('says that nothing changed much, and that a run is not over', async ({ open }) => {
  const lines = [...at(-5 * MINUTE, { pace: 4000 }), ...at(0, { pace: 4000, stopAfter: 30 })];
  const { panel } = await open({ lines, now: T0 + 2 * MINUTE + 1000 });
  await select(rows(panel).first());
  await expect(changed(panel)).toContainText(/This run is still running.*Nothing changed much in what can be compared/);
});

test('compares steps by name, in a drawer that outlasts Escape in the list', async ({ open, page }) => {
  const lines = [...dbtRun('run-a', -DAY, { orders: 10, users: 5 }), ...dbtRun('run-b', 0, { users: 5, orders: 60 })];
  const { panel } = await open({ lines, now: NOW, size: { width: 650, height: 290 } });
  await select(rows(panel).first());
  await expect(sentences(panel).filter({ hasText: 'step' })).toHaveText(
    'The step model.shop.orders took 1 min, up from 10 s.'
  );
  await expectAccessible(page, '[role="dialog"]');
  await changed(panel).getByRole('combobox').click();
  await expect(page.getByRole('option')).toBeVisible();
  await page.keyboard.press('Escape');
  await expect(page.getByRole('option')).toBeHidden();
  await button(sentences(panel), 'model.shop.orders').click();
  await expect(details(panel)).toBeHidden();
  await expect(rows(panel)).toHaveCount(2);
});
