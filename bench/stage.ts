import { type Browser, chromium, type Page } from '@playwright/test';
import type { LogStore } from '../demo';
import { isoRange, waterfallPanel } from '../preview/server/onePanel';
import { provisionedDataSources } from '../preview/server/provisioning';
import { ROOT, serve } from '../preview/server/serve';
import { LokiStandIn } from '../preview/standin';
import { installProbes } from './probes';
import { START } from './shapes';

export interface Setting {
  readonly store: LogStore;
  /** The line limit. By default one reply holds everything. */
  readonly limit?: number;
  readonly time?: { from: string; to: string };
  readonly options?: object;
  readonly pluginRoot?: string;
  readonly prepare?: (page: Page) => Promise<void>;
}

export function launch(): Promise<Browser> {
  return chromium.launch({
    executablePath: process.env.CHROMIUM_PATH || undefined,
    args: ['--disable-gpu', '--disable-quic'],
  });
}

/** Opens the built plugin in the preview, in a fresh page, for the length of `visit`. */
export async function onStage<T>(
  browser: Browser,
  setting: Setting,
  visit: (page: Page, standIn: LokiStandIn) => Promise<T>
): Promise<T> {
  const {
    store,
    limit = 1_000_000,
    pluginRoot,
    time = isoRange({ from: START - 1000, to: START + 86_000_000 }),
  } = setting;
  const panel = waterfallPanel({ lines: true, frames: false }, setting.options);
  const standIn = new LokiStandIn({ store, maxEntries: limit });
  const preview = await serve({
    standIn,
    pluginRoot,
    dashboards: [{ uid: 'bench', title: 'Benchmark', time, panels: [panel] }],
    dataSources: provisionedDataSources(ROOT).map((source) => ({
      ...source,
      jsonData: { ...source.jsonData, maxLines: limit },
    })),
  });
  const page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
  page.setDefaultTimeout(120_000);
  try {
    await page.addInitScript(installProbes);
    await setting.prepare?.(page);
    await page.goto(preview.url);
    await page.waitForFunction(() => window.probes.paintedAt);
    return await visit(page, standIn);
  } finally {
    await page.close();
    await preview.close();
  }
}

/** Waits until the panel has nothing left to do. */
export async function settled(page: Page): Promise<void> {
  await page.waitForSelector('[data-testid="sovdev-waterfall"][aria-busy="false"]', { state: 'attached' });
}

export async function refresh(page: Page): Promise<void> {
  const parsed = await page.evaluate(() => window.probes.parses.length);
  // While a query is under way, the same button cancels it.
  await page
    .locator('[data-testid="data-testid RefreshPicker run button"]:not([aria-label*="Cancel"])')
    .dispatchEvent('click');
  await page.waitForFunction((count) => window.probes.parses.length > count, parsed);
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  await settled(page);
}
