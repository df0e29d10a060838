// npm runs `prepare` after every install in a checkout, and also when it makes a package of one: for `npm pack`,
// `npm publish` and an install from a git URL. Only the latter need a build.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { ROOT, ensureInstalled, main, runNode } from './run.mjs';

const { npm_command: command, npm_package_resolved: resolved, npm_config_ignore_scripts: ignoreScripts } = process.env;

// npm says where a package came from only when it is something other than the project being installed into.
const isBeingPacked = Boolean(resolved) || command === 'pack' || command === 'publish';
// npm 10 runs `prepare` even for `npm pack --ignore-scripts`.
const keepsBuild = ignoreScripts === 'true' && existsSync(path.join(ROOT, 'build/cli.js'));

if (isBeingPacked && !keepsBuild) {
  await main(() => {
    // The flags of the outer command are inherited, and would install the build tools elsewhere or not at all.
    ensureInstalled(ROOT, ['--global=false', '--dry-run=false']);
    runNode('scripts/build.mjs');
  });
}
