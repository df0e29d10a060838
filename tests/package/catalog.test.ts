// Rules of grafana/plugin-validator, written from its source and applied to the zips and to src/.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { strFromU8, unzipSync } from 'fflate';

const ROOT = path.join(__dirname, '../..');
const NOT_COMPARED = /^(external |webpack\/|\.\.?\/node_modules)/;
/** The validator reads comments too. */
const FLAGGED =
  /\/api\/ds\/query|window\.(location|grafanaBootData|grafanaRuntime|__grafana)|@ts-(ignore|expect-error)/;

const flaggedIn = (files) => files.flatMap(({ name, text }) => FLAGGED.exec(text)?.[0].concat(` in ${name}`) ?? []);

const zipped = {};
beforeAll(() => {
  const out = mkdtempSync(path.join(tmpdir(), 'waterfall-catalog-'));
  execFileSync(process.execPath, ['scripts/package.mjs', '--out', out, 'dist', 'dist-explore'], { cwd: ROOT });
  for (const zip of readdirSync(out).filter((name) => name.endsWith('.zip'))) {
    Object.assign(zipped, unzipSync(readFileSync(path.join(out, zip))));
  }
  rmSync(out, { recursive: true });
});

describe.each(['sovdev-waterfall-panel', 'sovdev-waterfall-datasource'])('the zip of %s', (id) => {
  const read = (name) => strFromU8(zipped[`${id}/${name}`] ?? new Uint8Array());
  const scripts = () =>
    Object.keys(zipped)
      .filter((name) => name.startsWith(`${id}/`) && name.endsWith('.js'))
      .map((name) => path.posix.relative(id, name));
  const sources = () =>
    scripts()
      .map((name) => JSON.parse(read(`${name}.map`)))
      .flatMap((map) =>
        map.sources.map((source, index) => ({
          name: source.replace(`webpack://${id}/`, ''),
          text: map.sourcesContent[index],
        }))
      )
      .filter(({ name }) => !NOT_COMPARED.test(name));

  test('has a source map for each script, whose files are those under src/', () => {
    const differs = ({ name, text }) => {
      const file = path.join(ROOT, 'src', name);
      return !existsSync(file) || readFileSync(file, 'utf8') !== text;
    };
    expect(sources().length).toBeGreaterThan(10);
    expect(
      sources()
        .filter(differs)
        .map(({ name }) => name)
    ).toEqual([]);
  });

  test('has no flagged text', () => {
    expect(flaggedIn([...sources(), ...scripts().map((name) => ({ name, text: read(name) }))])).toEqual([]);
  });

  test('has a changelog that tells of its version', () => {
    const versions = read('CHANGELOG.md').match(/(?<=^## )\S+/gm) ?? [];
    expect(versions).toContain(JSON.parse(read('plugin.json')).info.version);
  });
});

test('src/ has no flagged text, in files that are bundled or not', () => {
  const files = readdirSync(path.join(ROOT, 'src'), { recursive: true })
    .filter((name) => /(?<!\.test)\.tsx?$/.test(name))
    .map((name) => ({ name, text: readFileSync(path.join(ROOT, 'src', name), 'utf8') }));
  expect(files.length).toBeGreaterThan(100);
  expect(flaggedIn(files)).toEqual([]);
});
