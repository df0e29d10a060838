// Usage: npm run build [-- TARGET...]
import { chmodSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import * as esbuild from 'esbuild';
import { buildHost } from './buildHost.mjs';
import { PREVIOUS_HOST, ROOT, ensureInstalled, startNode } from './run.mjs';

async function bundlePlugin(target) {
  const { default: webpack } = await import('webpack');
  const { default: configure } = await import('../webpack.config.js');
  const stats = await promisify(webpack)(configure({ target }));
  if (stats.hasErrors() || stats.hasWarnings()) {
    throw new Error(stats.toString('errors-warnings'));
  }
}

function bundleForNode(entry, outfile, options = {}) {
  return esbuild.build({
    absWorkingDir: ROOT,
    entryPoints: [entry],
    outfile,
    bundle: true,
    platform: 'node',
    target: 'node20',
    format: 'cjs',
    logLevel: 'silent',
    ...options,
  });
}

const TARGETS = {
  plugin: () => bundlePlugin('plugin'),
  explore: () => bundlePlugin('explore'),
  async cli() {
    await bundleForNode('src/cli/main.ts', 'build/cli.js', {
      banner: { js: '#!/usr/bin/env node' },
    });
    chmodSync(path.join(ROOT, 'build/cli.js'), 0o755);
  },
  async library() {
    await bundleForNode('src/index.ts', 'build/index.js');
    await bundleForNode('src/index.ts', 'build/index.mjs', { format: 'esm' });
  },
  types: () => startNode('node_modules/typescript/bin/tsc', ['-p', 'scripts/tsconfig.types.json']),
  server: () => bundleForNode('preview/server/main.ts', 'build/preview/server.js'),
  host: () => buildHost({ packages: ROOT, output: path.join(ROOT, 'build/preview/public') }),
  sender: () => bundleForNode('demo/sendMain.ts', 'build/demo/send.js'),
};

/** Built only when named. */
const EXTRA_TARGETS = {
  bench: () => bundleForNode('bench/main.ts', 'build/tools/bench.js', { external: ['@playwright/test'] }),
  accuracy: () => bundleForNode('bench/accuracy.ts', 'build/tools/accuracy.js'),
  inference: () => bundleForNode('bench/inference.ts', 'build/tools/inference.js'),
  findings: () => bundleForNode('bench/findings.ts', 'build/tools/findings.js'),
  history: () => bundleForNode('bench/history.ts', 'build/tools/history.js'),
  screenshots: () =>
    bundleForNode('preview/screenshots.ts', 'build/tools/screenshots.js', { external: ['@playwright/test'] }),
  'host-previous'() {
    ensureInstalled(PREVIOUS_HOST);
    return buildHost({ packages: PREVIOUS_HOST, output: path.join(PREVIOUS_HOST, 'node_modules/.host') });
  },
};

const known = new Map(Object.entries({ ...TARGETS, ...EXTRA_TARGETS }));
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(TARGETS);
const unknown = names.find((name) => !known.has(name));
if (unknown) {
  console.error(`There is no build target "${unknown}". The targets are: ${[...known.keys()].join(', ')}.`);
  process.exit(2);
}

async function build(name) {
  const start = performance.now();
  try {
    await known.get(name)();
    console.error(`Built ${name} in ${((performance.now() - start) / 1000).toFixed(1)} s`);
  } catch (error) {
    console.error(`Could not build ${name}: ${error.message}`);
    process.exitCode = 1;
  }
}

// No target reads another's output.
await Promise.all([...new Set(names)].map(build));
