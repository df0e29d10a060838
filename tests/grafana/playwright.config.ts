import path from 'node:path';
import type { PluginOptions } from '@grafana/plugin-e2e';
import { defineConfig } from '@playwright/test';

const ROOT = path.resolve(__dirname, '../..');

/** For the stack of docker-compose.yaml, which has to be up already. */
export default defineConfig<PluginOptions>({
  outputDir: path.join(ROOT, 'test-results'),
  forbidOnly: Boolean(process.env.CI),
  retries: process.env.CI ? 1 : 0,
  workers: 2,
  timeout: 120_000,
  // The demo's lines take a moment to get through the collector.
  expect: { timeout: 45_000 },
  reporter: 'list',
  use: {
    baseURL: process.env.GRAFANA_URL ?? 'http://127.0.0.1:3000',
    provisioningRootDir: path.join(ROOT, 'provisioning'),
    viewport: { width: 1600, height: 1200 },
    trace: 'retain-on-failure',
    launchOptions: { executablePath: process.env.CHROMIUM_PATH || undefined },
  },
  projects: [
    {
      name: 'auth',
      testDir: path.join(path.dirname(require.resolve('@grafana/plugin-e2e')), 'auth'),
      testMatch: /\.js$/,
    },
    { name: 'grafana', dependencies: ['auth'], use: { storageState: 'playwright/.auth/admin.json' } },
  ],
});
