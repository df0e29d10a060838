import savedLater from '../../../tests/fixtures/saved/dashboard-1.1.0.json';
import saved from '../../../tests/fixtures/saved/dashboard-v1.json';
import laterSettings from '../../../tests/fixtures/saved/datasource-1.1.0.json';
import settings from '../../../tests/fixtures/saved/datasource-v1.json';
import { checkSettings, problemsOf } from '../../explore/settings';
import { migrateOptions, optionsAfterSwitch } from './migrations';
import { resolveOptions } from './resolve';
import { DEFAULT_OPTIONS } from './types';

const texts = (options) => resolveOptions(options).notices.map(({ text }) => text);

test.each([...saved.panels, ...savedLater.panels])('the saved panel $title opens whole', (panel) => {
  const { options, notices } = resolveOptions(
    migrateOptions(Object.freeze({ ...panel, options: Object.freeze(panel.options) }))
  );
  expect(options).toMatchObject(panel.options);
  expect(notices).toEqual([]);
});

test.each([settings, laterSettings])('and so do the data source settings for $selector', (given) => {
  expect(checkSettings(given)).toEqual({
    selector: given.selector,
    lookbackMs: 7_200_000,
    budget: 20_000,
    mapping: JSON.parse(given.mapping),
  });
});

test('wrong settings are named', () => {
  expect(problemsOf({ mapping: '{"a":', maxLines: -1, selector: 'shop' })).toEqual({
    mapping: expect.stringContaining('not valid JSON'),
    maxLines: expect.stringContaining('above 0'),
    selector: expect.stringContaining('must be LogQL'),
  });
});

test('options with no version get one, and those of a newer version keep all they have', () => {
  expect(migrateOptions({ options: { rowHeight: 30 } })).toEqual({ version: 1, rowHeight: 30 });
  expect(migrateOptions({ options: { version: 9, later: true } })).toEqual({ version: 9, later: true });
  expect(texts({ version: 9 })).toEqual([expect.stringContaining('newer version')]);
});

test.each([undefined, {}, optionsAfterSwitch({}), { showTime: true, sortOrder: 'Descending', footer: {} }])(
  '%j gives the defaults',
  (options) => {
    expect(resolveOptions(options)).toMatchObject({ options: DEFAULT_OPTIONS, notices: [] });
  }
);

test('a wrong option takes its default, and is named', () => {
  const wrong = {
    rowHeight: '40px',
    colorBy: 'mood',
    mapping: [],
    filters: [{ field: 'a', type: 'select' }, null, { field: 'b', type: 'text', target: 'log' }],
  };
  expect(resolveOptions(wrong).options).toMatchObject({
    rowHeight: 26,
    colorBy: 'status',
    mapping: {},
    filters: [{ field: 'b', target: 'line' }],
  });
  expect(texts(wrong)).toEqual(
    [
      /mapping must be an object/,
      /rowHeight must be a number from 18 to 80, not 40px/,
      /colorBy must be one of/,
      /Filter 1 is not shown/,
      /Filter 2/,
    ].map((text) => expect.stringMatching(text))
  );
});

test("a kind's colour may be given by its number, as in log2trace", () => {
  expect(
    resolveOptions({ kindColors: { ...DEFAULT_OPTIONS.kindColors, 2: '#26a69a' } }).options.kindColors
  ).toMatchObject({ server: '#26a69a', client: 'blue' });
});
