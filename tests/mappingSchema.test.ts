// `UPDATE_SCHEMA=1` writes mapping.schema.json anew from the table of keys.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import Ajv from 'ajv';
import { BUILT_IN, startingPoint } from '../src/formats/index';
import { parseMapping } from '../src/formats/mapping/parseMapping';
import { KILN_MAPPING } from './support/kiln';
import { mappingSchema } from './support/mappingSchema';

if (process.env.UPDATE_SCHEMA) {
  const input = JSON.stringify(mappingSchema());
  writeFileSync('mapping.schema.json', execFileSync('npx', ['prettier', '--stdin-filepath', 'schema.json'], { input }));
}

const read = (file) => JSON.parse(readFileSync(file, 'utf8'));
const schema = read('mapping.schema.json');
const isValid = new Ajv().compile(schema);

test('the schema is that of the table of keys: if not, run this with UPDATE_SCHEMA=1', () =>
  expect(schema).toEqual(mappingSchema()));

test('it describes every key', () => expect(JSON.stringify(schema)).not.toContain('undefined'));

test('it accepts every built-in format, and the mappings that releases have saved', () => {
  const saved = read('tests/fixtures/saved/dashboard-v1.json').panels[0].options.mapping;
  const files = readdirSync('tests/fixtures/saved', { recursive: true, encoding: 'utf8' }).filter((file) =>
    file.endsWith('.mapping.json')
  );
  const all = [
    saved,
    ...files.map((file) => read(`tests/fixtures/saved/${file}`)),
    KILN_MAPPING,
    ...BUILT_IN.map(({ name }) => JSON.parse(JSON.stringify(startingPoint(name)))),
  ];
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
