import { batchJob, districtSync, onboarding } from '../../demo';
import { expect, test } from './support';
import { button, copied, details, row, rows, section, selected, T0, toggle } from './support/panel';

test('the demo job with a span around each item blames the peer that failed', async ({ open }) => {
  const { panel } = await open({ now: T0, expr: '{service_name="sovdev-test-volunteers"}' });
  const job = row(panel, 'Onboarding');
  await expect(job).toContainText('1 skipped');
  await expect(row(panel, /enableAccount.*upstream unavailable/)).toContainText('→ SYS4000002');
  await row(panel, 'V5107').click();
  await expect(section(panel, 'Error')).toContainText('upstream unavailable');
  await expect(section(panel, 'Where and when')).toContainText('SYS4000002');
  await expect(section(panel, 'Calls').getByRole('button')).toHaveText([/readVolunteer/, /enableAccount/, /release/]);
  await expect(row(panel, 'V5103')).toContainText('skipped: opted out');
  await job.click();
  await expect(section(panel, 'Progress')).toContainText('10 fine, 1 failed, 1 skipped');
});

test('the demo job inside a job opens down to its failure, and a link leads back there', async ({ open, page }) => {
  const { panel } = await open({ now: T0, expr: '{service_name="sovdev-test-branches"}' });
  await expect(row(panel, 'DistrictSync').getByRole('img', { name: '1 failure' })).toBeVisible();
  await expect(row(panel, 'L202')).toHaveAttribute('aria-level', '4');
  await button(panel, 'Next error').click();
  await expect(details(panel).getByRole('navigation')).toHaveText('DistrictSync › troms › BranchSync › L202');
  await page.goto(await copied(page, button(panel, 'Copy link')));
  await expect(selected(panel)).toContainText('L202');
});

test('past the budget, an inner job is listed under its job and loads when opened', async ({ open }) => {
  const lines = [...districtSync(T0), ...batchJob({ start: T0 + 60_000, items: 200 })];
  const { panel } = await open({ lines, limit: 100, options: { maxLines: 100 } });
  await expect(row(panel, 'DistrictSync').getByRole('img', { name: '1 failure' })).toBeVisible();
  await toggle(row(panel, 'DistrictSync'));
  await expect(rows(panel).filter({ hasText: 'troms' })).toHaveCount(1);
  await expect(row(panel, 'L202')).toHaveAttribute('aria-level', '4');
});

test("a job's row tells of an error that could not be placed, and its details lead to it", async ({ open }) => {
  const lines = onboarding(T0);
  const [{ stream, metadata }] = lines;
  const own = {
    function_name: 'flushMail',
    log_type: 'transaction',
    trace_id: 'abc',
    event_id: 'stray',
    input_json: '{}',
  };
  const more = { exception_message: 'SMTP down', client_name: 'portal', timestamp: new Date(T0 + 900).toISOString() };
  const { panel } = await open({
    lines: [...lines, { ms: T0 + 900, stream, metadata: { ...metadata, ...own, ...more }, line: 'Flush failed' }],
  });
  await expect(row(panel, 'Onboarding')).toContainText('1 error not placed');
  await row(panel, 'Onboarding').click();
  await section(panel, 'Errors that could not be placed').getByRole('button').click();
  await expect(selected(panel)).toContainText('flushMail');
  await expect(section(panel, 'Where and when')).toContainText('Clientportal');
});
