import { batchJob, memoryStore } from '../../demo';
import { dashboard } from '../../tests/support/dashboard';
import { MINUTE, seriesOf, START, withRows } from '../../tests/support/provisioned';
import { PANEL_ID } from '../boot';
import { LokiStandIn } from '../standin';
import { durationMs } from '../standin/metric/steps';
import { provisionedDashboards } from './provisioning';
import { ROOT } from './serve';

jest.mock('@grafana/data', () => jest.requireActual('../../tests/support/grafana').data);
jest.mock('@grafana/runtime', () => jest.requireActual('../../tests/support/grafana').runtime);

const [MAIN, ANY_LOGS] = provisionedDashboards(ROOT);

/** Four runs, spread evenly over two minutes, so that the result does not depend on when a refresh falls. */
const linesOf = (service: string) =>
  [0, 1, 2, 3].flatMap((run) => batchJob({ start: START + 1 + (run * MINUTE) / 2, items: 2, pace: 14_000, service }));

/** How often these panels scan each line, on a dashboard that is open from before it is logged until it has left the range. */
async function scans({ time, refresh, templating }, panels, service: string): Promise<number> {
  const [rangeMs, everyMs] = [time.from.replace('now-', ''), refresh].map(durationMs);
  const lines = linesOf(service);
  const store = memoryStore(lines);
  const fill = (expr: string): string =>
    expr.replace(/\$\{(\w+):regex\}/g, (_, name) => templating.list.find((each) => each.name === name).allValue ?? '');
  const targetsOf = (isWaterfall: boolean) =>
    panels
      .filter(({ type }) => (type === PANEL_ID) === isWaterfall)
      .flatMap(({ targets = [] }) => targets.map((target) => ({ ...target, expr: fill(target.expr) })));
  // The waterfall's own requests count too. A limit below the number of lines makes it page, as on a busy stack.
  const waterfalls = targetsOf(true).map(({ expr }) => dashboard(store, { expr, limit: lines.length / 2 }));
  const trends = new LokiStandIn({ store });
  const standIns = [trends, ...waterfalls.map(({ standIn }) => standIn)];

  for (let now = START; now <= START + rangeMs + 4 * MINUTE; now += everyMs) {
    standIns.forEach((standIn) => (standIn.now = now));
    targetsOf(false).forEach((target) => seriesOf(trends, { ...target, intervalMs: 15_000 }, now - rangeMs, now));
    for (const waterfall of waterfalls) {
      await waterfall.refresh(now - rangeMs, now);
    }
  }
  return Math.round(standIns.reduce((sum, { linesScanned }) => sum + linesScanned, 0) / lines.length);
}

test.each([
  ['the dashboard', MAIN, MAIN.panels, 'sovdev-test-crm', 32],
  ['the dashboard with its row open', MAIN, withRows(MAIN.panels), 'sovdev-test-crm', 55],
  ['the dashboard for any logs', ANY_LOGS, ANY_LOGS.panels, 'demo-shop', 31],
])('%s scans each line under 100 times', async (_, json, panels, service, documented) => {
  const measured = await scans(json, panels, service);
  expect(measured).toBeLessThan(100);
  expect(measured).toBe(documented);
});

test('the dashboard’s refresh is among its picker’s choices, or Grafana would not keep to it', () => {
  expect(MAIN.timepicker.refresh_intervals).toContain(MAIN.refresh);
});
