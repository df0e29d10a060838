import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { gzipSync } from 'node:zlib';

const ROOT = path.join(__dirname, '../..');
const SHARED = /^(@grafana\/(data|runtime|ui)|@emotion\/css|react|react\/jsx-runtime|rxjs)$/;

test.each(['dist', 'dist-explore'])(
  '%s/module.js is a small AMD module that takes only what Grafana shares',
  (folder) => {
    const code = readFileSync(path.join(ROOT, folder, 'module.js'), 'utf8');
    const imports = JSON.parse(/^define\((\[.*?\])/.exec(code)[1]);
    expect(imports).toEqual(expect.arrayContaining(['react', '@grafana/data']));
    expect(imports.filter((name) => !SHARED.test(name))).toEqual([]);
    expect(gzipSync(code).length).toBeLessThanOrEqual(120_000);
  }
);

test('the built plugins have all that their packages need', () => {
  const out = mkdtempSync(path.join(tmpdir(), 'waterfall-release-'));
  execFileSync(process.execPath, ['scripts/package.mjs', '--out', out, 'dist', 'dist-explore'], { cwd: ROOT });
  const zips = readdirSync(out).filter((name) => name.endsWith('.zip'));
  rmSync(out, { recursive: true });
  expect(zips.map((name) => name.replace(/-[\d.]+zip$/, ''))).toEqual([
    'sovdev-waterfall-datasource',
    'sovdev-waterfall-panel',
  ]);
});
