import { test as base, expect, type Locator, type Page } from '@playwright/test';
import { PANEL_ID } from '../../../preview/boot';
import type { PublishedEvent } from '../../../preview/host/services/events';
import { type Preview, serve } from '../../../preview/server/serve';
import type { LokiStandIn } from '../../../preview/standin';
import { type Scenario, siteOf } from './scenario';

export { expect, type Scenario };

export interface Opened {
  readonly url: string;
  readonly standIn: LokiStandIn;
  /** Every waterfall panel on the page, with its title bar. */
  readonly panel: Locator;
  /** Clicks the dashboard's refresh button, and waits for the answer to the panel's own query. */
  refresh(): Promise<void>;
  /** Moves the clocks of the browser and the stand-in. It does not refresh. */
  setTime(ms: number): Promise<void>;
  /** What has been published on the app's and the panels' event buses. */
  events(type?: string): Promise<PublishedEvent[]>;
  /** The panel's options, while the options pane is open. */
  options(): Promise<Record<string, unknown>>;
}

interface WorkerFixtures {
  /** The folder of the browser host, which decides the Grafana generation. */
  host: string;
  /** One for all of a worker's tests, since the browser keeps compiled scripts by their URL. */
  preview: Preview;
}

interface Fixtures {
  /** The folder that holds dist/ and dist-explore/. */
  pluginRoot: string;
  /** Uncaught exceptions and `console.error` calls. A test fails unless this is empty at its end. */
  pageErrors: string[];
  /** Loads a scenario in the preview. `prepare` runs before the page loads. */
  open(scenario?: Scenario, prepare?: (standIn: LokiStandIn) => void): Promise<Opened>;
}

const PLUGIN_ROOT = process.env.PLUGIN_ROOT ?? '.';

/** A Loki or Grafana error status is something that tests ask for; the browser logs each one. */
const FAILED_QUERY = /\/api\/(ds\/query|label-values)/;

function pathOf({ path = '/', search, size, theme }: Scenario): string {
  const url = new URL(path, 'http://localhost');
  for (const [name, value] of Object.entries({ ...search, ...size, theme })) {
    if (value !== undefined) {
      url.searchParams.set(name, String(value));
    }
  }
  return url.pathname + url.search;
}

function controls(page: Page, url: string, standIn: LokiStandIn): Opened {
  return {
    url,
    standIn,
    panel: page.locator(`[data-plugin-id="${PANEL_ID}"]`),
    async refresh() {
      const answered = page.waitForResponse((response) => response.url().endsWith('/api/ds/query'));
      await page.getByTestId('data-testid RefreshPicker run button').click();
      await answered;
    },
    async setTime(ms) {
      standIn.now = ms;
      await page.clock.setSystemTime(ms);
    },
    async events(type) {
      const events = await page.evaluate<PublishedEvent[]>('window.preview.events');
      return events.filter((event) => type === undefined || event.type === type);
    },
    options: async () => JSON.parse((await page.getByTestId('options-json').textContent()) ?? ''),
  };
}

export const test = base.extend<Fixtures, WorkerFixtures>({
  host: ['build/preview/public', { option: true, scope: 'worker' }],
  pluginRoot: [PLUGIN_ROOT, { option: true }],

  preview: [
    async ({ host }, provide) => {
      const preview = await serve({ ...siteOf({ lines: [] }), host, pluginRoot: PLUGIN_ROOT });
      await provide(preview);
      await preview.close();
    },
    { scope: 'worker' },
  ],

  // A worker's tests share a tab. This resets what `reuseContext` leaves as the test before had it.
  async page({ page, context }, provide) {
    await context.clearPermissions();
    const session = await context.newCDPSession(page);
    await session.send('Page.resetNavigationHistory');
    await session.detach();
    await provide(page);
  },

  pageErrors: [
    async ({ context }, provide) => {
      const errors: string[] = [];
      context.on('weberror', (event) => errors.push(event.error().stack ?? event.error().message));
      context.on('console', (message) => {
        if (message.type() === 'error' && !FAILED_QUERY.test(message.location().url)) {
          errors.push(`${message.text()} (${message.location().url})`);
        }
      });
      await provide(errors);
      expect(errors, 'errors on the page').toEqual([]);
    },
    { auto: true },
  ],

  async open({ page, preview, host, pluginRoot }, provide) {
    await provide(async (scenario = {}, prepare) => {
      // A page that the test opened before must not query the new stand-in.
      if (page.url() !== 'about:blank') {
        await page.goto('about:blank');
      }
      const site = siteOf(scenario);
      preview.show({ ...site, host, pluginRoot });
      prepare?.(site.standIn);
      if (scenario.now !== undefined) {
        await page.clock.setSystemTime(scenario.now);
      }
      await page.goto(preview.url + pathOf(scenario));
      return controls(page, preview.url, site.standIn);
    });
  },
});

/** The documented URL of Explore with one or two panes. */
export function explorePath(...panes: Array<{ datasource: string; query: object; from: number; to: number }>): string {
  const state = panes.map(({ datasource, query, from, to }, index) => [
    `p${index}`,
    { datasource, queries: [{ refId: 'A', ...query }], range: { from: String(from), to: String(to) } },
  ]);
  return `/explore?${new URLSearchParams({ schemaVersion: '1', panes: JSON.stringify(Object.fromEntries(state)) })}`;
}
