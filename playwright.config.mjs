import { defineConfig } from '@playwright/test';
import { findBrowser } from './scripts/browser.mjs';

const SLOW = /@slow|memory\.spec/;

export default defineConfig({
  testDir: 'tests/browser',
  fullyParallel: true,
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  timeout: 60_000,
  expect: { timeout: 10_000 },
  reporter: 'list',
  use: {
    // A new tab is a new process, which compiles the host's 5 MB again and takes twice as long to show a panel.
    reuseContext: true,
    viewport: { width: 1400, height: 900 },
    timezoneId: 'UTC',
    locale: 'en-US',
    screenshot: 'only-on-failure',
    launchOptions: {
      // Undefined means Playwright's own download.
      executablePath: findBrowser(),
      args: ['--disable-gpu', '--disable-quic'],
    },
  },
  projects: [
    { name: 'grafana-13', grepInvert: SLOW },
    { name: 'grafana-12', use: { host: 'preview/grafana-12/node_modules/.host' }, grep: /@main/ },
    // These fill or search the heap, so each has a tab of its own.
    { name: 'slow', use: { reuseContext: false }, grep: SLOW },
  ],
});
