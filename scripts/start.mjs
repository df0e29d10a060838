// Usage: npm start [-- FILE... and the other arguments of `sovdev-waterfall preview`]
import { createRequire } from 'node:module';
import path from 'node:path';
import { ROOT, ensureInstalled, main, runNode } from './run.mjs';

await main(() => {
  ensureInstalled();
  // Standard input is left alone: it may hold the user's logs.
  runNode('scripts/build.mjs', ['plugin', 'explore', 'cli', 'server', 'host'], { stdio: ['ignore', 2, 2] });

  // The command runs in this process, so that a signal reaches it, and from the folder where npm was called.
  const cli = path.join(ROOT, 'build/cli.js');
  process.chdir(process.env.INIT_CWD ?? '.');
  process.argv.splice(1, 1, cli, 'preview');
  createRequire(import.meta.url)(cli);
});
