// Takes the pictures in src/img from the live demo, at a fixed time. Run it with `npm run screenshots [-- NAME...]`.
import path from 'node:path';
import { chromium, type Locator } from '@playwright/test';
import { liveDemo, type LogStore, memoryStore, monthOfNights, photoBackup } from '../demo';
import { onePanelDashboard, rangeAround, waterfallPanel } from './server/onePanel';
import { provisionedDashboards, provisionedDataSources } from './server/provisioning';
import { ROOT, serve } from './server/serve';
import { LokiStandIn } from './standin';

const NOW = Date.UTC(2026, 2, 10, 9, 30);
/** Such as inferred.png. With none, all are taken. */
const wanted = process.argv.slice(2);

async function main(): Promise<void> {
  const standIn = new LokiStandIn({ store: liveDemo(NOW), now: NOW + 45_000 });
  const preview = await serve({
    standIn,
    dashboards: provisionedDashboards(ROOT),
    dataSources: provisionedDataSources(ROOT),
  });
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM_PATH || undefined });
  try {
    const page = await browser.newPage({ viewport: { width: 1400, height: 1000 }, timezoneId: 'UTC' });
    const panel = page.getByTestId('sovdev-waterfall');
    const save = async (name: string, isWholePage = false): Promise<void> => {
      if (wanted.length > 0 && !wanted.includes(name)) {
        return;
      }
      await page.mouse.move(0, 0);
      await page.waitForTimeout(1000);
      await (isWholePage ? page : panel).screenshot({ path: path.join(ROOT, 'src/img', name) });
    };
    const select = async (theme: string, target: Locator): Promise<void> => {
      await page.goto(`${preview.url}/?theme=${theme}&refresh=1h`);
      await page.getByRole('button', { name: 'Reload all' }).waitFor();
      await target.first().click();
    };
    const row = (name: RegExp): Locator => panel.getByRole('treeitem', { name });
    await page.clock.setSystemTime(NOW + 45_000);
    await select('light', row(/CustomerEnrichment.*running/));
    await save('job-details.png');
    await select('light', panel.getByRole('group', { name: 'ParcelDispatch', exact: true }).locator('[data-mark]'));
    await save('findings.png');
    await select('dark', row(/customer-241/));
    await save('failed-item.png');

    await panel.getByRole('link', { name: 'Explore' }).click();
    await page.setViewportSize({ width: 1600, height: 660 });
    await page.getByRole('listitem').filter({ hasText: 'failed' }).getByRole('link').click();
    await panel.getByRole('treeitem', { selected: true }).waitFor();
    await save('explore.png', true);

    const show = (store: LogStore, range: { from: number; to: number }): void =>
      preview.show({
        standIn: new LokiStandIn({ store }),
        dashboards: [onePanelDashboard('Logs', range, waterfallPanel({ lines: true, frames: false }))],
        dataSources: provisionedDataSources(ROOT),
      });
    const lines = photoBackup(Date.UTC(2026, 2, 10, 2));
    show(memoryStore(lines), rangeAround(lines.map(({ ms }) => ms)));
    await page.goto(`${preview.url}/?theme=light&width=960&height=296`);
    await row(/lofoten/).waitFor();
    await save('inferred.png');
    await page.goto(`${preview.url}/?theme=light&width=1100&height=480`);
    await row(/lofoten/).click();
    await save('first-failure.png');
    await page.setViewportSize({ width: 1280, height: 720 });
    await page.goto(`${preview.url}/?theme=light`);
    await panel.getByRole('button', { name: 'Correct it' }).click();
    await page.getByRole('button', { name: 'Keep this' }).waitFor();
    await save('correct-it.png', true);
    await page.setViewportSize({ width: 1600, height: 660 });

    const firstNight = Date.UTC(2026, 1, 9, 2);
    show(monthOfNights(firstNight), { from: firstNight - 12 * 3_600_000, to: NOW });
    await page.goto(`${preview.url}/?theme=light&width=1366&height=570`);
    await page.getByRole('button', { name: 'Reload all' }).waitFor();
    await panel.getByRole('button', { name: 'History of NightlyBilling' }).click();
    await save('history.png');
  } finally {
    await browser.close();
    await preview.close();
  }
}

void main();
