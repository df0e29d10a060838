import { codes } from '../../../tests/support/logs';
import { finish } from '../../base/work/slices';
import { buildInferred } from '../../infer/buildInferred';
import { readFiles } from '../../input/files/readFiles';

const NIGHT = [
  'Lighting the oven',
  ...['rye', 'spelt', 'wheat'].map((name, i) => `Baking ${name} (${i + 1}/3)`),
  'All done',
];
const night = (length = NIGHT.length) =>
  NIGHT.slice(0, length)
    .map((said, i) => `03:1${i}:00 INFO ${said}\n`)
    .join('');

function read(texts: Record<string, string>, mapping = {}) {
  const files = Object.entries(texts).map(([path, text]) => ({ path, text, modifiedMs: Date.UTC(2025, 7, 1, 9) }));
  const { runs, lines, notices } = finish(buildInferred(readFiles(files, mapping).lines, mapping));
  return {
    runs: runs.map(({ start, run }) => `${new Date(start.ms).toISOString().slice(0, 16)} ${run.endState}`).sort(),
    count: lines.length,
    warnings: codes({ notices: notices.filter(({ severity }) => severity === 'warning') }),
  };
}

/** Three nights, of which the second has no end. */
const DAYS = ['04', '05', '09'];
const nightOf = (day: string) => night(day === '05' ? 4 : 5);
const RUNS = ['2025-06-04T03:10 completed', '2025-06-05T03:10 undefined', '2025-06-09T03:10 completed'];

test.each([
  ['2025-06-DD/oven.log'],
  ['logs/2025/06/DD/oven.log'],
  ['logs\\2025\\06\\DD\\oven.log'],
  ['year=2025/month=06/day=DD/oven.log'],
  ['202506DD/oven.log'],
  ['oven_2025_06_DD.log'],
  ['oven202506DD031000.log'],
  ['oven-DD.06.2025.log'],
  ['oven-DD-Jun-2025.log'],
  ['export-2025-07-30/1/2/2025-06-DD/10.11.12.13/oven.log'],
  ['dl-2025-07-30/oven-DDJun2025.log'],
  ['oven_DDjun2025.log'],
  ['2025-06-DD/oven-2025-02-28.log'],
  ['2025-07-DD/oven-2025-06-DD.log', 'two-dates'],
  ['oven-06-DD-2025.log', 'date-order'],
  ['oven-DD.06.25.log', 'date-order'],
])('the path %s dates its lines', (path, ...warnings) =>
  expect(read(Object.fromEntries(DAYS.map((day) => [path.replaceAll('DD', day), nightOf(day)])))).toMatchObject({
    runs: RUNS,
    warnings,
  })
);

test.each([
  ['June DD, 2025'],
  ['## 2025/06/DD'],
  ['Date: DD.06.2025'],
  ['==== 202506DD ===='],
  ['** DDth of June, 2025 **'],
  ['Report of the bakery for 2025-06-DD'],
  ['-- Journal begins Wed Jun DD 03:10:00 2025'],
  ['Date: 06/DD/2025', 'date-order'],
  ['~~ Jun DD ~~', 'no-year'],
])('the heading %s dates the lines below it, and is no run', (heading, ...warnings) => {
  const text = DAYS.map((day) => `${heading.replace('DD', day)}\n${nightOf(day)}`).join('');
  expect(read({ 'oven.log': text })).toEqual({ runs: RUNS, count: 17, warnings });
});

test('a rule for a heading that yields to a start is not called idle', () => {
  const rules = [{ match: { message: '== <_> ==' }, means: 'started', of: 'job' }, ...RULES];
  const { lines } = readFiles([{ path: 'oven.log', text: `== 2025-06-04 ==\n${night()}` }]);
  expect(codes(finish(buildInferred(lines, { rules })))).not.toContain('idle-rule');
});

test('a heading that alone starts a run still does', () => {
  const text = DAYS.map((day) => `Shift of 2025-06-${day}\n${nightOf(day)}`).join('');
  const rules = [
    { match: { message: 'Shift <job> <_>' }, means: 'started' },
    { match: { message: 'All done' }, means: 'fine' },
  ];
  expect(read({ 'oven.log': text }, { rules }).runs).toEqual(RUNS);
});

test.each(['Copying 2025-01-20', '*** Licence expires 2026-01-20 ***', '- 2025-01-20', '  2025-01-20', '== 1.2.24 =='])(
  '%s among the lines is no heading',
  (line) => {
    const text = DAYS.map((day) => `== 2025-06-${day} ==\n${nightOf(day).replace('03:12', `${line}\n03:12`)}`).join('');
    const rules = [
      { match: { message: 'Lighting <job>' }, means: 'started' },
      { match: { message: 'All done' }, means: 'fine' },
    ];
    expect(read({ 'oven.log': text }, { rules }).runs).toEqual(RUNS);
  }
);

test.each([
  ['mon/oven.log', 'tue/oven.log'],
  ['export-2025-07-30/mon.log', 'export-2025-07-30/tue.log'],
  ['a/2025-06-04/oven.log', 'b/2025-06-04/oven.log'],
  ['oven.log.1', 'oven.log'],
])('%s and %s keep their equal lines, whose date is only assumed', (first, second) => {
  const { runs, count } = read({ [first]: night(4), [second]: night() });
  expect([count, runs.map((run) => run.slice(17)).sort()]).toEqual([9, ['completed', 'undefined']]);
});

test('a file and its copy count once where a heading gives their date', () => {
  const text = `== 2025-06-04 ==\n${night()}`;
  expect(read({ 'oven.log': text, 'copy.log': text }).count).toBe(6);
});

test.each([
  ['2025-07-30/a.log', '2025-07-30/b.log', '03:', ['shared-date']],
  ['2025-07-30/a.log', '2025-07-30/b.log', '04:', []],
  ['a-2025-07-30.log', 'b-2025-07-30.log', '03:', []],
])('%s and %s from %s on warn of %j', (first, second, hour, warnings) =>
  expect(read({ [first]: night(), [second]: night().replaceAll('03:', hour) }).warnings).toEqual(warnings)
);

const RULES = [
  { match: { message: 'Lighting <job>' }, means: 'started' },
  { match: { message: 'All done' }, means: 'fine' },
];

test.each([
  '=== Finished 2025-06-DD ===',
  '-- 2025-06-DD --',
  '== Ended 2025-06-DD 03:14:02 ==',
  '--- End of log 2025-06-DD ---',
  'Generated DD June 2025',
])('%s below each night dates the lines above it', (footer) => {
  const text = DAYS.map((day) => `${nightOf(day)}${footer.replace('DD', day)}\n`).join('');
  expect(read({ 'oven.log': text }, { rules: RULES })).toMatchObject({ runs: RUNS, warnings: ['date-below'] });
});

test.each([
  ['== Finished 2025-06-04 ==', 'date-below'],
  ['== 2025-06-05 ==', 'late-heading'],
])('%s between two nights is read by its words, with a warning', (line, warning) =>
  expect(read({ 'oven.log': `${night()}${line}\n${night(4)}` }, { rules: RULES })).toMatchObject({
    runs: RUNS.slice(0, 2),
    warnings: [warning],
  })
);

test('rotated files in a dated folder are one log', () =>
  expect(
    read({ '2025-06-04/oven.log.1': night(2), '2025-06-04/oven.log': night().slice(night(2).length) }).runs
  ).toEqual([RUNS[0]]));
