// Usage: npm run bench [-- SECTION...]
import { ensureBrowser, findBrowser } from './browser.mjs';
import { ensureInstalled, main, runNode } from './run.mjs';

await main(async () => {
  ensureInstalled();
  runNode('scripts/build.mjs', ['plugin', 'cli', 'host', 'bench']);
  await ensureBrowser();
  runNode('build/bench/main.js', process.argv.slice(2), {
    env: { ...process.env, CHROMIUM_PATH: findBrowser() ?? '' },
  });
});
