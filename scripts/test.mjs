// Usage: npm test
import { ensureBrowser } from './browser.mjs';
import { ensureInstalled, main, runTool, startNode } from './run.mjs';

await main(async () => {
  ensureInstalled();
  // The older host has a process of its own, since installing its packages would hold up the other targets.
  await Promise.all([
    startNode('scripts/build.mjs'),
    startNode('scripts/build.mjs', ['host-previous']),
    ensureBrowser(),
  ]);
  runTool('jest/bin/jest.js');
  runTool('@playwright/test/cli.js', ['test', '--project', 'grafana-13', '--project', 'grafana-12']);
});
