// Builds and runs a program that drives the preview in a browser. Usage: withBrowser.mjs bench|screenshots [ARG...]
import { ensureBrowser, findBrowser } from './browser.mjs';
import { ensureInstalled, main, runNode } from './run.mjs';

await main(async () => {
  const [program, ...args] = process.argv.slice(2);
  ensureInstalled();
  runNode('scripts/build.mjs', ['plugin', 'explore', 'cli', 'host', program]);
  await ensureBrowser();
  runNode(`build/tools/${program}.js`, args, { env: { ...process.env, CHROMIUM_PATH: findBrowser() ?? '' } });
});
