import { readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { BUILT_IN, startingPoint } from '../src/formats/catalog';
import { MEANINGS, SUBJECTS } from '../src/formats/mapping';
import { CHECKS } from '../src/formats/mapping/values';
import { parseMapping } from '../src/formats/mapping/parseMapping';
import { KILN_MAPPING } from './support/kiln';

const read = (file) => JSON.parse(readFileSync(file, 'utf8'));
const schema = read('mapping.schema.json');
const isValid = new Ajv().compile(schema);

test('the schema has the keys, formats and meanings that the code has', () => {
  const { $schema, ...keys } = schema.properties;
  const { means, of } = keys.rules.items.properties;
  expect(Object.keys(keys).sort()).toEqual([...CHECKS.keys()].sort());
  expect([...keys.format.enum].sort()).toEqual(['none', ...BUILT_IN.map(({ name }) => name)].sort());
  expect([means.enum, of.enum]).toEqual([MEANINGS, SUBJECTS]);
});

test('it accepts every built-in format, and a mapping saved by version 1', () => {
  const saved = read('tests/fixtures/saved/dashboard-v1.json').panels[0].options.mapping;
  const all = [saved, KILN_MAPPING, ...BUILT_IN.map(({ name }) => JSON.parse(JSON.stringify(startingPoint(name))))];
  expect(all.filter((mapping) => !isValid(mapping))).toEqual([]);
});

test.each([
  [{ format: 'jenkins' }, 'format must be one of none, '],
  [{ itemField: 3 }, 'itemField must be a field name, or a list of them, not 3'],
  [{ patterns: ['no capture'] }, 'entry 1: it has the pattern "no capture", and it has no capture'],
  [
    { rules: [{ match: { a: 'b' } }, { match: { a: 'b' }, means: 'good' }] },
    'entry 2: it has a "means" that must be one of started',
  ],
  [{ rules: [{ match: { a: 'b' }, mean: 'fine' }] }, 'has the key "mean"'],
  [{ when: [{}] }, 'must be an object of fields'],
])('it refuses %j, and so does the code, with the cause', (mapping, cause) =>
  expect([isValid(mapping), parseMapping(mapping).notices.map(({ text }) => text)]).toEqual([
    false,
    [expect.stringContaining(cause)],
  ])
);

test('a key that can have no effect is named', () =>
  expect(
    parseMapping({ counterField: 'n', skippedWords: 'nope', parentSpanLookupFields: ['from'] }).notices.map(
      ({ text }) => text
    )
  ).toEqual([
    'counterField has no effect without itemField.',
    'skippedWords has no effect without outcomeField.',
    expect.stringContaining('Without spanGroupFields'),
  ]));
