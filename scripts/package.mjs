// Usage: npm run package [-- [--out FOLDER] [PLUGIN_FOLDER...]]
// With no folder, it builds both plugins first, except one that is signed: a new build would drop the signature.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { ROOT, ensureInstalled, main, runNode } from './run.mjs';

const PLUGINS = [
  { target: 'plugin', folder: path.join(ROOT, 'dist') },
  { target: 'explore', folder: path.join(ROOT, 'dist-explore') },
];

const isSigned = (folder) => existsSync(path.join(folder, 'MANIFEST.txt'));

function buildUnsigned() {
  ensureInstalled();
  const targets = PLUGINS.filter(({ folder }) => !isSigned(folder)).map(({ target }) => target);
  if (targets.length > 0) {
    runNode('scripts/build.mjs', targets);
  }
  return PLUGINS.map(({ folder }) => folder);
}

await main(async () => {
  const { values, positionals } = parseArgs({ allowPositionals: true, options: { out: { type: 'string' } } });
  const folders = positionals.length > 0 ? positionals : buildUnsigned();
  const { packagePlugins } = await import('./packagePlugins.mjs');
  packagePlugins(folders, values.out ?? path.join(ROOT, 'release')).forEach((zip, index) => {
    console.log(`${path.relative('.', zip)} (${isSigned(folders[index]) ? 'signed, not built again' : 'unsigned'})`);
  });
});
