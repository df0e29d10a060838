import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';

const MANIFEST = {
  id: 'example-waterfall-panel',
  info: {
    version: '1.2.3',
    updated: '2026-03-10',
    logos: { small: 'img/logo.svg', large: 'img/logo.svg' },
    screenshots: [{ name: 'A job', path: 'img/job.png' }],
  },
};

let scratch: string;
beforeEach(() => (scratch = mkdtempSync(join(tmpdir(), 'waterfall-plugins-'))));
afterEach(() => rmSync(scratch, { recursive: true }));

function makePlugin(name: string, manifest = MANIFEST) {
  for (const file of ['module.js', 'README.md', 'LICENSE', 'CHANGELOG.md', 'img/logo.svg', 'img/job.png']) {
    mkdirSync(dirname(join(scratch, name, file)), { recursive: true });
    writeFileSync(join(scratch, name, file), `content of ${file}`);
  }
  writeFileSync(join(scratch, name, 'plugin.json'), JSON.stringify(manifest));
  return name;
}

function script(name: string, args: string[], env = {}) {
  const file = join(__dirname, '../../scripts', name);
  return spawnSync(process.execPath, [file, ...args], { cwd: scratch, encoding: 'utf8', env });
}

describe('npm run package', () => {
  const ZIP = 'example-waterfall-panel-1.2.3.zip';

  test('makes a zip with one top folder, and its checksums, for each plugin', () => {
    const other = makePlugin('other', { ...MANIFEST, id: 'example-waterfall-datasource' });
    expect(script('package.mjs', ['--out', 'out', makePlugin('dist'), other]).status).toBe(0);
    expect(readdirSync(join(scratch, 'out'))).toHaveLength(6);

    const zip = readFileSync(join(scratch, 'out', ZIP));
    const files = unzipSync(zip);
    expect(Object.keys(files)).toEqual(
      [
        '',
        'CHANGELOG.md',
        'LICENSE',
        'README.md',
        'img/',
        'img/job.png',
        'img/logo.svg',
        'module.js',
        'plugin.json',
      ].map((file) => `example-waterfall-panel/${file}`)
    );
    expect(strFromU8(files['example-waterfall-panel/module.js'])).toBe('content of module.js');
    const checksum = (kind: string) => readFileSync(join(scratch, 'out', `${ZIP}.${kind}`), 'utf8');
    expect(checksum('sha1')).toBe(`${createHash('sha1').update(zip).digest('hex')}\n`);
    expect(checksum('sha256')).toBe(`${createHash('sha256').update(zip).digest('hex')}  ${ZIP}\n`);
  });

  test('makes the same zip in any time zone', () => {
    script('package.mjs', ['--out', 'a', makePlugin('dist')], { TZ: 'Pacific/Auckland' });
    script('package.mjs', ['--out', 'b', makePlugin('dist')], { TZ: 'America/Denver' });
    expect(readFileSync(join(scratch, 'a', ZIP))).toEqual(readFileSync(join(scratch, 'b', ZIP)));
  });

  test('names everything that is missing, and writes nothing', () => {
    makePlugin('dist', { ...MANIFEST, info: { ...MANIFEST.info, version: '%VERSION%' } });
    ['README.md', 'LICENSE', 'CHANGELOG.md', 'img'].forEach((file) =>
      rmSync(join(scratch, 'dist', file), { recursive: true })
    );
    const { status, stderr } = script('package.mjs', ['--out', 'out', makePlugin('sound'), 'dist']);
    expect(status).toBe(1);
    expect(stderr.trimEnd().split('\n')).toEqual([
      'dist is not ready for release:',
      '  - plugin.json has no version number',
      '  - README.md (the plugin page) is missing',
      '  - LICENSE (the licence) is missing',
      '  - CHANGELOG.md (the changelog) is missing',
      '  - img/logo.svg (the logo) is missing',
      '  - img/job.png (a screenshot) is missing',
    ]);
    expect(existsSync(join(scratch, 'out'))).toBe(false);
  });
});

test('npm run sign says which token it needs', () => {
  const { status, stderr } = script('sign.mjs', [makePlugin('dist')]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^Set GRAFANA_ACCESS_POLICY_TOKEN /)]);
});

test('an install in a checkout builds nothing', () => {
  expect(script('prepare.mjs', [], { npm_command: 'ci' })).toMatchObject({ status: 0, stdout: '', stderr: '' });
});
