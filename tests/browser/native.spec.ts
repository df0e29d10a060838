import type { Locator, Page } from '@playwright/test';
import { batchJob } from '../../demo';
import { type DashboardJson, TIME_CHART_ID } from '../../preview/boot';
import { onePanelDashboard, waterfallPanel } from '../../preview/server/onePanel';
import { expect, explorePath, test } from './support';
import { expectAccessible } from './support/axe';

const MINUTE = 60_000;
const T0 = Date.UTC(2026, 0, 15, 9);
const RANGE = { from: T0, to: T0 + 100 * MINUTE };
const at = (minute: number) => T0 + minute * MINUTE;

const SERVICE = 'billing "<b>eu</b>" $&';
const lines = [
  ...batchJob({ start: at(10), items: 3, service: SERVICE, name: 'Billing' }),
  ...batchJob({ start: at(60), items: 10, pace: MINUTE, jitter: 0, failures: [8] }),
];

const WATERFALL = waterfallPanel({ lines: true, frames: false });
const dashboardWith = (more: Partial<DashboardJson>) => ({ ...onePanelDashboard('Test', RANGE, WATERFALL), ...more });
const annotated = (...events: object[]) =>
  dashboardWith({ annotations: { list: [{ name: 'Deploys', iconColor: 'purple', events }] } });

const lanesOf = (panel: Locator) => panel.getByRole('region', { name: 'Runs over time' });
const trackOf = (panel: Locator) => lanesOf(panel).locator('[data-track]').last();

/** Where the middle of something lies across another, from 0 to 100. */
async function percentOf(part: Locator, whole: Locator): Promise<number> {
  const [inner, outer] = [await part.boundingBox(), await whole.boundingBox()];
  return Math.round((100 * (inner.x + inner.width / 2 - outer.x)) / outer.width);
}

async function pointAt(page: Page, whole: Locator, percent: number): Promise<void> {
  const { x, y, width, height } = await whole.boundingBox();
  await page.mouse.move(x + (width * percent) / 100, y + height / 2, { steps: 2 });
}

test('the alert’s state and the annotations show, at their times and as text @main', async ({ open, page }) => {
  const text = '<img src=x onerror=alert(1)> <b>v2</b>';
  const dashboard = annotated(
    { time: at(65), title: 'Deploy', text, tags: ['<i>crm</i>'] },
    { time: at(20), timeEnd: at(40), text: 'Maintenance' },
    { time: at(80), newState: 'Alerting', text: 'Batch job has failed' },
    { time: at(-5), text: 'Before the range' }
  );
  const alertStates = [{ panelId: 1, state: 'alerting' }];
  const { panel, refresh, standIn } = await open({ lines, dashboard: { ...dashboard, alertStates } });
  const markers = lanesOf(panel).getByRole('group', { name: 'Annotations' }).getByRole('button');
  await expect(markers).toHaveCount(3);
  const places = await Promise.all((await markers.all()).map((marker) => percentOf(marker, trackOf(panel))));
  expect(places).toEqual([30, 65, 80]);
  await expect(markers.nth(2)).toHaveAccessibleName(/10:20:00.*Alerting.*Batch job has failed/);

  await markers.nth(1).focus();
  await expect(page.getByRole('tooltip')).toContainText(`Deploy${text}<i>crm</i>`);
  await expect(page.getByRole('tooltip').locator('img, b, i')).toHaveCount(0);

  // The open run lasts from minute 60 to 70, so only the deploy is in it, halfway.
  await expect(panel.getByRole('button', { name: /^Annotation/ })).toHaveCount(4);
  const minimap = panel.getByRole('img', { name: /Minimap/ });
  expect(await percentOf(panel.getByRole('button', { name: /Deploy/ }).last(), minimap)).toBe(50);
  expect(await percentOf(panel.getByRole('tree').getByTestId('annotation'), minimap)).toBe(50);

  await refresh();
  await expect(panel.getByTestId('sovdev-waterfall')).toHaveAttribute('aria-busy', 'false');
  await expect(panel.locator('.panel-alert-icon')).toBeVisible();
  await expect(markers).toHaveCount(3);
  expect(standIn.log).toHaveLength(2);
  await expectAccessible(page);
});

test('annotations too close to tell apart share a marker', async ({ open, page }) => {
  const events = Array.from({ length: 2000 }, (_, i) => ({ time: at(30) + i, text: `Restart ${i}` }));
  const { panel } = await open({ lines, dashboard: annotated(...events, { text: 'No time' }) });
  await panel.getByRole('button', { name: /^Annotation/ }).hover();
  await expect(page.getByRole('tooltip')).toContainText(/Restart 2\D*1,997 more/);
});

// A panel is drawn once a query has answered, whatever with.
const CHART = { id: 2, type: TIME_CHART_ID, targets: [{ refId: 'A' }], gridPos: { x: 0, y: 0, w: 12, h: 4 } };
const withChart = (graphTooltip: number) =>
  dashboardWith({ graphTooltip, panels: [CHART, { ...WATERFALL, gridPos: { x: 0, y: 4, w: 24, h: 16 } }] });

test('the lanes and a chart share the crosshair, both ways @main', async ({ open, page }) => {
  const { panel } = await open({ lines, dashboard: withChart(1) });
  const [chart, cursor, crosshair] = [
    page.locator('.u-over'),
    page.locator('.u-cursor-x'),
    panel.getByTestId('crosshair'),
  ];
  await chart.waitFor();
  await pointAt(page, trackOf(panel), 25);
  await expect.poll(() => percentOf(cursor, chart)).toBe(25);
  await page.mouse.move(0, 0);
  await expect(cursor).toBeHidden();
  await expect(crosshair).toBeHidden();

  await pointAt(page, chart, 70);
  await expect.poll(() => percentOf(crosshair, trackOf(panel))).toBe(70);
  await page.mouse.move(0, 0);
  await expect(crosshair).toBeHidden();
});

test('on a dashboard that does not share the crosshair, the lanes neither send nor follow it', async ({
  open,
  page,
}) => {
  const { panel, events } = await open({ lines, dashboard: withChart(0) });
  await pointAt(page, trackOf(panel), 25);
  expect(await events('data-hover')).toEqual([]);
  await pointAt(page, page.locator('.u-over'), 70);
  await expect.poll(() => events('data-hover')).not.toEqual([]);
  await expect(panel.getByTestId('crosshair')).toBeHidden();
});

async function openLineOf(panel: Locator, name: RegExp): Promise<void> {
  await panel.getByRole('treeitem', { name }).first().click();
  await panel
    .getByRole('group', { name: 'Lines' })
    .getByRole('button', { name: /Job Started/ })
    .click();
}

test('a stream’s label becomes an ad hoc filter, which later pages keep to @main', async ({ open }) => {
  const { panel, standIn } = await open({ lines, dashboard: dashboardWith({}), limit: 20 });
  const runs = panel.getByRole('treeitem', { level: 1 });
  await expect(runs).toHaveCount(2);
  await openLineOf(panel, /Billing/);
  // A filter on structured metadata, such as function_name, would leave no line at all.
  await expect(panel.getByRole('button', { name: /^Filter for/ })).toHaveCount(Object.keys(lines[0].stream).length);
  await panel.getByRole('button', { name: `Filter out service_name = ${SERVICE}` }).click();
  await expect(runs).toHaveText([/CustomerEnrichment/]);
  await expect(panel.getByTestId('sovdev-waterfall')).toHaveAttribute('aria-busy', 'false');
  // The details' search for an earlier run may still be under way, so only queries with no stages count.
  const pages = standIn.log.filter(({ expr }) => expr.endsWith('}'));
  const areFiltered = pages.map(({ expr }) => expr.includes(`service_name!=${JSON.stringify(SERVICE)}`));
  const later = areFiltered.slice(areFiltered.indexOf(true));
  expect(later.length).toBeGreaterThan(1);
  expect(later).not.toContain(false);

  await openLineOf(panel, /CustomerEnrichment/);
  await panel.getByRole('button', { name: 'Filter for service_name = sovdev-test-crm' }).click();
  await expect.poll(() => standIn.log.at(-1).expr).toContain('service_name="sovdev-test-crm"');
});

test('Explore has no ad hoc filters, so none is offered', async ({ open, page }) => {
  const query = { query: '{service_name="sovdev-test-crm"}' };
  await open({ lines, path: explorePath({ datasource: 'sovdev-waterfall', query, ...RANGE }) });
  await page.getByRole('treeitem').first().click();
  await page.getByRole('button', { name: /Job Started/ }).click();
  await expect(page.getByRole('group', { name: 'Resource' })).toContainText('service_name');
  await expect(page.getByRole('button', { name: /^Filter (for|out)/ })).toHaveCount(0);
});
