// Usage: npm test
import { ensureBrowser } from './browser.mjs';
import { ensureInstalled, main, runNode, runTool } from './run.mjs';

await main(async () => {
  ensureInstalled();
  runNode('scripts/build.mjs');
  runTool('jest/bin/jest.js');

  await ensureBrowser();
  runNode('scripts/build.mjs', ['host-previous']);
  runTool('@playwright/test/cli.js', ['test']);
});
