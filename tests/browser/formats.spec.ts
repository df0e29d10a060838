import { firing, KILN_MAPPING } from '../support/kiln';
import { expect, explorePath, test } from './support';
import { button, count, details, jsonLine, lane, row, rows, section, selected, summary, T0 } from './support/panel';

const MINUTE = 60_000;
const LINES = [
  ...firing('f-101', 'North', 0, 40, { cracks: [7, 31] }),
  ...firing('f-102', 'South', MINUTE, 40, { stopAt: 12 }),
  ...firing('f-103', 'North', 9 * MINUTE + 40_000, 40),
];

test('an invented job system shows its progress, its stall and its failed items through a mapping alone', async ({
  open,
}) => {
  const now = T0 + 10 * MINUTE + 500;
  // The range ends at a fixed time, since the browser's clock runs on while the page loads.
  const range = { from: now - 15 * MINUTE, to: now };
  const { panel } = await open({ lines: LINES, now, range, options: { mapping: KILN_MAPPING } });
  await expect(count(panel, '1 stalled')).toBeVisible();
  await expect(lane(panel, 'North')).toContainText('1 with failures · running');
  await expect(row(panel, /North.*running/)).toContainText(/ETA 2\d.*19\/40/);

  await row(panel, /South.*stalled 8 min.*11\/40/).click();
  await expect(section(panel, 'Where it stopped')).toContainText(/pot-12.*8 min/);
  await panel.getByRole('treeitem', { name: /North.*(fine|with failures)/ }).click();
  await expect(section(panel, 'Failed items')).toContainText(/2 × too wet.*pot-7.*pot-31/);
  await button(section(panel, 'Failed items'), /pot-31/).click();
  await expect(section(panel, 'Error')).toContainText('too wet');
  await details(panel).getByRole('link', { name: 'Explore' }).click();
  await expect(panel.page().getByRole('region', { name: 'Left pane' }).getByRole('listitem')).toContainText([
    /pot-31 cracked/,
  ]);
});

test('in Explore, an item of that system opens within its run', async ({ open, page }) => {
  const path = explorePath({ datasource: 'sovdev-waterfall', query: { query: 'pot-31' }, from: T0, to: T0 + 50_000 });
  await open({ lines: LINES, companion: { mapping: KILN_MAPPING }, path });
  const left = page.getByRole('region', { name: 'Left pane' });
  await expect(selected(left)).toContainText(/pot-31.*too wet/);
  await expect(summary(left)).toContainText('1 run · 2 errors · 82 lines');
});

test('where nothing links, one click takes a field that looks like an id', async ({ open }) => {
  const lines = [0, 1, 2, 3, 4, 5].map((n) =>
    jsonLine(n * 10, { ticket_ref: `T-100${n % 2}`, user: 'u', msg: `step ${n}` })
  );
  const { panel } = await open({ lines });
  await button(panel, 'Link by ticket_ref').click();
  await expect(rows(panel)).toHaveText([/40 ms/, /40 ms/]);
});
