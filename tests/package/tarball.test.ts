import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, copyFileSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { version } from '../../package.json';

const ROOT = join(__dirname, '../..');
const LOGS = [
  { request: 'r1', step: 'receive', app: 'shop', at: '2026-03-10T09:15:00.000Z' },
  { request: 'r1', step: 'charge', app: 'shop', at: '2026-03-10T09:15:00.250Z' },
];
const CONFIG = { traceIdField: 'request', spanNameField: 'step', serviceNameField: 'app', timestampField: 'at' };

// npm hands its own settings down to `npm test`, and the folder of this project is one of them.
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_/i.test(name)));

let folder: string;
const run = (command: string, args: string[], cwd = folder) =>
  execFileSync(command, args, {
    cwd,
    env,
    encoding: 'utf8',
    stdio: 'pipe',
    maxBuffer: 1e7,
    shell: process.platform === 'win32',
  });

jest.setTimeout(120_000);

beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), 'waterfall-tarball-'));
  if (!existsSync(join(ROOT, 'build/cli.js'))) {
    throw new Error('This test packs what is built. Run "npm run build" first.');
  }
  run('npm', ['pack', '--ignore-scripts', '--pack-destination', folder], ROOT);
  writeFileSync(join(folder, 'package.json'), '{"private": true}');
  run('npm', ['install', '--offline', '--no-audit', '--no-fund', `./sovdev-waterfall-${version}.tgz`]);
  copyFileSync(join(ROOT, 'tests/fixtures/formats/pino.log'), join(folder, 'pino.log'));
});

afterAll(() => rmSync(folder, { recursive: true, force: true }));

test('brings no other package with it', () => {
  expect(readdirSync(join(folder, 'node_modules')).filter((name) => name[0] !== '.')).toEqual(['sovdev-waterfall']);
});

test('runs convert', () => {
  const bin = (...args: string[]) => run('npm', ['exec', '--offline', '--no', '--', 'sovdev-waterfall', ...args]);
  expect(bin('--version')).toBe(`${version}\n`);
  expect(bin('convert', 'pino.log')).toContain('Insufficient funds');
});

test('writes an HTML file with the panel and the lines', () => {
  const page = run('node', ['node_modules/sovdev-waterfall/build/cli.js', 'convert', 'pino.log', '--format', 'html']);
  const { plugin, entries } = JSON.parse(
    gunzipSync(Buffer.from(/id="packed">([^<]+)/.exec(page)[1], 'base64')).toString()
  );
  expect(plugin).toContain('define([');
  expect(JSON.stringify(entries)).toContain('Insufficient funds');
  expect(page.length).toBeLessThan(3e6);
});

test('serves the preview with the plugin, follows a file, and stops on Ctrl-C', async () => {
  const args = ['node_modules/sovdev-waterfall/build/cli.js', 'preview', 'pino.log', '--follow', '--port', '0'];
  const child = spawn(process.execPath, args, { cwd: folder, env });
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));
  const closed = once(child, 'close');
  try {
    const [output] = await Promise.race([once(child.stdout, 'data'), closed.then(() => [stderr])]);
    expect(String(output)).toMatch(/^Preview at http:\/\/(127\.0\.0\.1|localhost):\d+/);
    const [url] = /http:\S+/.exec(String(output));
    const text = async (path: string) => (await fetch(new URL(path, url))).text();
    expect(await text(url)).toMatch(/<!doctype html>/i);
    expect(await text('/public/plugins/sovdev-waterfall-panel/module.js')).toContain('define([');
    for (const chunk of readdirSync(join(ROOT, 'dist')).filter((name) => /\.\w{8}\.js$/.test(name))) {
      expect(await text(`/public/plugins/sovdev-waterfall-panel/${chunk}`)).toContain('webpackChunk');
    }
    appendFileSync(join(folder, 'pino.log'), `{"level":30,"time":${Date.now()},"msg":"Written later"}\n`);
    const body = JSON.stringify({ from: 0, to: 9e12, queries: [{ refId: 'A', expr: '{service_name=~".+"}' }] });
    const stored = async () => (await fetch(new URL('/api/ds/query', url), { method: 'POST', body })).text();
    for (let tries = 0; tries < 400 && !(await stored()).includes('Written later'); tries++) {
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
    expect(await stored()).toMatch(/Written later[^]*Insufficient funds/);
  } finally {
    child.kill('SIGINT');
  }
  expect((await closed)[0]).toBe(process.platform === 'win32' ? null : 0);
});

test.each([
  ['required.cjs', `const { transformLogs } = require('sovdev-waterfall');`],
  ['imported.mjs', `import { transformLogs } from 'sovdev-waterfall';`],
])('exports transformLogs to %s', (file, load) => {
  const call = `transformLogs(${JSON.stringify(LOGS)}, ${JSON.stringify(CONFIG)})`;
  writeFileSync(join(folder, file), `${load}\nconsole.log(JSON.stringify(${call}));`);
  const { resourceSpans } = JSON.parse(run('node', [file]));
  const spans = resourceSpans.flatMap(({ scopeSpans }) => scopeSpans.flatMap((scope) => scope.spans));
  expect(spans.map(({ name, startTimeUnixNano }) => [name, startTimeUnixNano])).toEqual(
    expect.arrayContaining([
      ['receive', '1773134100000000000'],
      ['charge', '1773134100250000000'],
    ])
  );
});

test('has types that resolve with neither React nor the DOM', () => {
  const source = `import { transformLogs } from 'sovdev-waterfall';
    export const name: string = transformLogs([], { traceIdField: 'id' }).resourceSpans[0].scopeSpans[0].spans[0].name;
    // @ts-expect-error A field is named by text.
    transformLogs([], { traceIdField: 1 });`;
  const files = ['typed.cts', 'typed.mts'];
  files.forEach((file) => writeFileSync(join(folder, file), source));
  const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--lib', 'es2022'];
  expect(run('node', [join(ROOT, 'node_modules/typescript/bin/tsc'), ...flags, ...files])).toBe('');
});
