import { batchJob, liveDemo, type LogEntry, memoryStore } from '../../demo';
import { plainEntry } from '../../demo/entry';
import { SovdevEntry, streamOf } from '../../demo/sovdev';
import { stateGroupOf } from '../../src/insights/stateGroups';
import { lineOfRun } from '../../src/spans/text/describe';
import { dashboard } from '../../tests/support/dashboard';
import { breaching, FORMS, MINUTE, RULES, standInFor, START } from '../../tests/support/provisioned';

jest.mock('@grafana/data', () => jest.requireActual('../../tests/support/grafana').data);
jest.mock('@grafana/runtime', () => jest.requireActual('../../tests/support/grafana').runtime);

const RULE = RULES.find(({ uid }) => uid === 'sovdev-failed-run');
const alerts = (lines: LogEntry[], minute = 5) => breaching(RULE, standInFor(lines), minute);

const status = (word: string, input = {}, level?: string) => ({
  type: 'job.status',
  message: `Job ${word}: X`,
  input: { job_name: 'X', job_status: word, ...input },
  level,
});
const item = (input = {}, level?: string) => ({
  type: 'job.progress',
  message: 'Processing c-1 (1/1)',
  input: { item_id: 'c-1', current_item: 1, total_items: 1, ...input },
  level,
});
const call = (answer: object) =>
  [{}, answer].map((part) => ({
    type: 'transaction',
    functionName: 'save',
    message: 'save',
    peer: 'P',
    input: { id: 'c-1' },
    ...part,
  }));
const [FAILS, WORKS] = [call({ error: 'HTTP 503' }), call({ response: { ok: true } })];

/** A run that starts, and then logs these, a second apart. */
function run(events: object[], dialect = 'current'): LogEntry[] {
  const process = { dialect, stream: streamOf('sovdev-test-crm'), seed: 1, traceSeed: 1 };
  return [status('Started'), ...events].map((event, i) =>
    plainEntry(new SovdevEntry({ ms: START + 1000 * (i + 1), functionName: 'sync', trace: i, ...event }, process, i))
  );
}

async function waterfallState(lines: LogEntry[]): Promise<string> {
  const panel = dashboard(memoryStore(lines));
  await panel.refresh(START, START + MINUTE);
  const { forest, clock } = panel.snapshot();
  return stateGroupOf(forest.runs[0], clock);
}

test.each([
  ['Failed', [status('Failed')], 'failed', true],
  ['TimedOut', [status('TimedOut')], 'failed', true],
  ['a failed outcome', [status('Completed', { outcome: 'failed' })], 'failed', true],
  ['success: false', [status('Finished', { success: false })], 'failed', true],
  ['an exit code', [status('Finished', { exitCode: 2 })], 'failed', true],
  ['an unknown word at ERROR', [status('Stopped', {}, 'error')], 'failed', true],
  ['a counted failure', [item(), ...FAILS, status('Completed', { failed: 1 })], 'with-failures', true],
  ['errorCount', [item(), ...FAILS, status('Processed', { errorCount: 1 })], 'with-failures', true],
  ['an item’s failed outcome', [item({ outcome: 'failed' }), status('Completed')], 'with-failures', true],
  ['an item at ERROR', [item({}, 'error'), status('Completed')], 'with-failures', true],
  ['CompletedWithErrors', [item(), ...FAILS, status('CompletedWithErrors')], 'with-failures', true],
  ['a retry that worked', [item(), ...FAILS, ...WORKS, status('Completed', { failed: 0 })], 'fine', false],
  ['the same with no counts', [item(), ...FAILS, ...WORKS, status('Completed')], 'fine', false],
  ['Retrying', [status('Retrying', { failed: 1 }, 'warn'), status('Completed')], 'fine', false],
  ['no errors', [status('Completed with 0 errors', { exitCode: 0, success: true })], 'fine', false],
  ['CompletedWithoutErrors', [status('CompletedWithoutErrors')], 'fine', false],
  ['other numbers', [status('Completed', { maxErrors: 5, lastRun: { failed: 3 } })], 'fine', false],
  ['a skipped item', [item({ outcome: 'skipped' }), status('Completed', { skipped: 1 })], 'fine', false],
  // The blind spots of docs/alerting.md.
  ['a failure that only its call logs', [item(), ...FAILS, status('Completed')], 'with-failures', false],
  ['a second pass', [item({ outcome: 'failed' }), item({ outcome: 'success' }), status('Completed')], 'fine', true],
])('%s', async (_, events, state, fires) => {
  expect(await waterfallState(run(events))).toBe(state);
  const firing = FORMS.filter(({ convert, dialect }) => alerts(convert(run(events, dialect))).length > 0);
  expect(firing.map(({ name }) => name)).toEqual(fires ? FORMS.map(({ name }) => name) : []);
});

test('the alert names the job, and lasts 15 minutes even if the next run is fine', () => {
  const lines = [
    ...batchJob({ start: START, items: 3, failures: [2] }),
    ...batchJob({ start: START + MINUTE, items: 3 }),
  ];
  const alert = { service_name: 'sovdev-test-crm', job_function: 'enrichCustomers' };
  expect([0, 5, 15, 20].map((minute) => alerts(lines, minute))).toEqual([[], [alert], [alert], []]);
});

test('lines of other programs neither fail the query nor look like a failure', () => {
  const texts = ['plain text', '{"cut":"of', '{"message":"Job Failed: X"}', ''];
  const stream = streamOf('sovdev-test-crm');
  expect(alerts(texts.map((line) => ({ ms: START + 1, stream, metadata: {}, line })))).toEqual([]);
});

test('in the live demo it fires for the jobs that the waterfall shows as failed or with failures', async () => {
  const panel = dashboard(liveDemo(START), { expr: '{service_name=~"sovdev-test.*"}', limit: 5000 });
  panel.standIn.now = START;
  await panel.refresh(START - 15 * MINUTE, START);
  const { forest, clock } = panel.snapshot();
  const failed = forest.runs.filter((each) => ['failed', 'with-failures'].includes(stateGroupOf(each, clock)));
  const firing = breaching(RULE, panel.standIn, 0).map((labels) => labels.job_function);
  // The failures of DistrictSync are those of its inner job, which has an alert of its own.
  expect(new Set([...firing, 'runDistrictSync'])).toEqual(new Set(failed.map((each) => lineOfRun(each).name)));
  expect(firing).toContain('exportInvoices');
});

test.each(RULES)('$uid fits the 8 KB that a common proxy allows a request', ({ data: [{ model }] }) => {
  expect(String(new URLSearchParams({ query: model.expr })).length).toBeLessThan(7500);
});
