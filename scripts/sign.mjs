// Usage: GRAFANA_ACCESS_POLICY_TOKEN=... npm run sign [-- [--rootUrls URL,URL] [PLUGIN_FOLDER...]]
// Has Grafana's service sign each plugin, which adds MANIFEST.txt. With no folder, it builds both plugins first.
// --rootUrls makes a private signature, valid for those Grafana servers only.
import path from 'node:path';
import { parseArgs } from 'node:util';
import { ROOT, ensureInstalled, main, runNode, runTool } from './run.mjs';

function build() {
  ensureInstalled();
  runNode('scripts/build.mjs', ['plugin', 'explore']);
  return ['dist', 'dist-explore'].map((folder) => path.join(ROOT, folder));
}

await main(async () => {
  const { values, positionals } = parseArgs({ allowPositionals: true, options: { rootUrls: { type: 'string' } } });
  if (!process.env.GRAFANA_ACCESS_POLICY_TOKEN) {
    throw new Error(
      'Set GRAFANA_ACCESS_POLICY_TOKEN to a Grafana Cloud token with the scope plugins:write. ' +
        "The first part of each plugin's id must be the slug of that Grafana Cloud account."
    );
  }
  const folders = positionals.length > 0 ? positionals.map((folder) => path.resolve(folder)) : build();
  const { checkPlugin } = await import('./packagePlugins.mjs');
  // A signature covers every file, so none can be added later.
  folders.forEach(checkPlugin);
  const rootUrls = values.rootUrls ? ['--rootUrls', values.rootUrls] : [];
  for (const folder of folders) {
    runTool('@grafana/sign-plugin/dist/bin/run.js', ['--distDir', folder, ...rootUrls]);
  }
});
