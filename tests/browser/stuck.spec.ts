import { batchJob } from '../../demo';
import { expect, test } from './support';
import { button, details, row, rows, section, selected, T0, tick } from './support/panel';

const CALLS = [
  { functionName: 'read', key: 'id', peer: 'crm' },
  { functionName: 'save', key: 'id', peer: 'billing' },
];
const WHOLE = batchJob({ start: T0, items: 40, pace: 1000, jitter: 0, name: 'Stuck', service: 'stuck', calls: CALLS });
const isSave = ({ line, metadata }) => line === 'Calling save' && metadata.input_json.includes('customer-030');
const STUCK = WHOLE.slice(0, WHOLE.findIndex(isSave) + 1);
const FINE = batchJob({ start: T0 + 60_000, items: 3, name: 'Fine', seed: 2 });
const NOW = T0 + 10 * 60_000;

test('a stalled job starts open at its last item, and one click shows the waiting call, its peer and its input', async ({
  open,
}) => {
  const { panel } = await open({ lines: [...STUCK, ...FINE], now: NOW });
  await expect(row(panel, /save.*billing.*stalled/)).toBeInViewport();
  await row(panel, 'Stuck').click();
  await expect(section(panel, 'Where it stopped')).toContainText(
    /Callsave\s*PeerbillingItemcustomer-030No response for9 min/
  );
  await expect(section(panel, 'Verdict')).toHaveText('Stalled at item 30 of 40, waiting 9 min for save → billing.');
  await expect(section(panel, 'Input of that call')).toContainText('customer-030');
  await expect(section(panel, 'Where it stopped')).not.toContainText('went on');

  await row(panel, 'customer-030').click();
  await expect(details(panel)).toContainText('showing its call to save');
  await expect(section(panel, 'Where and when')).toContainText('Peerbilling');
});

test('a stalled job blames no peer if no call is waiting, and doubts one that the job went on after', async ({
  open,
}) => {
  const lines = STUCK.slice(0, -1);
  const { panel, refresh } = await open({ lines, now: NOW });
  await row(panel, 'Stuck').click();
  await expect(section(panel, 'Where it stopped')).toContainText(
    /Last itemcustomer-030.*No call among its lines is waiting/
  );
  lines.splice(
    lines.findLastIndex(({ metadata }) => metadata.response_json && metadata.input_json.includes('customer-005')),
    1
  );
  await refresh();
  await expect(section(panel, 'Where it stopped')).toContainText(/customer-005.*The run went on for 2\d/);
});

test('Errors only and Next error include a job that stalled', async ({ open }) => {
  const { panel } = await open({ lines: [...STUCK, ...FINE], now: NOW });
  await button(panel, /^Next error/).click();
  await expect(selected(panel)).toContainText('Stuck');
  await tick(panel, 'Errors only');
  await expect(row(panel, 'Fine')).toBeHidden();
  await expect(rows(panel).first()).toContainText(/Stuck.*stalled/);
});

test('only a job in which nothing failed is green', async ({ open }) => {
  const { panel } = await open({
    lines: [...FINE, ...batchJob({ start: T0, items: 3, name: 'Flawed', failures: [2] })],
  });
  const looks = (name) =>
    row(panel, name).evaluate((element) => [
      element.querySelector('[data-bar]').style.background,
      [...element.querySelectorAll('span')].findLast(
        (span) => span.style.color && /fine|with failures/.test(span.textContent)
      ).style.color,
    ]);
  const isGreen = (color) => {
    const [red, green, blue] = color.match(/\d+/g).map(Number);
    return green > red && green > blue;
  };
  expect([(await looks('Fine')).map(isGreen), (await looks('Flawed')).map(isGreen)]).toEqual([
    [true, true],
    [false, false],
  ]);
});
