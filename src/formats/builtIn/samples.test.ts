// Each format has a folder of samples. Beside each log there lies the waterfall that it gives, as `<log>.tree`.
// `UPDATE_SAMPLES=1` writes those anew: read the difference before you commit it.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { draw } from '../../../tests/support/logs';
import { finish } from '../../base/work/slices';
import { readText } from '../../input/files/readText';
import { buildForest } from '../../spans/buildForest';
import { parseMapping } from '../mapping/parseMapping';
import { BUILT_IN, withFormat } from '.';

const FIXTURES = path.join(__dirname, '../../../tests/fixtures/formats');
const forestOf = (file, mapping = {}) =>
  finish(buildForest(readText(readFileSync(file, 'utf8'), 'sample').lines, { mapping }));
const claimants = ({ lines }) =>
  BUILT_IN.filter(({ title }) => lines.some(({ format }) => format === title)).map(({ name }) => name);

describe.each(BUILT_IN)('$name', ({ name, mapping }) => {
  const folder = path.join(__dirname, name, 'samples');
  const files = readdirSync(folder).filter((file) => !/\.(tree|md)$/.test(file));

  test('is a sound mapping, with samples', () =>
    expect([parseMapping(mapping).notices, files.length > 0]).toEqual([[], true]));

  test.each(files)('%s gives its waterfall, and no other format claims a line of it', (file) => {
    const forest = forestOf(path.join(folder, file));
    const tree = path.join(folder, `${file}.tree`);
    if (process.env.UPDATE_SAMPLES) {
      writeFileSync(tree, `${draw(forest)}\n`);
    }
    expect(`${draw(forest)}\n`).toBe(readFileSync(tree, 'utf8'));
    expect(claimants(forest)).toEqual([name]);
  });

  test.each(files)('%s has the same rows and failures when the format is named, or copied', (file) => {
    const outline = (given) =>
      forestOf(path.join(folder, file), given)
        .spans.map(({ id, role, outcome }) => `${id} ${role} ${outcome}`)
        .sort();
    const copy = JSON.parse(JSON.stringify({ ...withFormat({ format: name }), format: 'none' }));
    expect([outline({ format: name }), outline(copy)]).toEqual([outline({}), outline({})]);
  });
});

test.each(readdirSync(FIXTURES).filter((file) => !file.endsWith('.md')))('no format claims a line of %s', (file) =>
  expect(claimants(forestOf(path.join(FIXTURES, file)))).toEqual([])
);
