import { codes } from '../../../tests/support/logs';
import { finish } from '../../base/work/slices';
import { readFiles } from '../../input/files/readFiles';
import { lineReader } from './readLine';
import { RecordReader } from './readRecords';

const MODIFIED = Date.UTC(2026, 0, 2, 9);

function read(lines: string[], mapping = {}) {
  const { lines: raw } = readFiles([{ path: 'a.log', text: lines.join('\n'), modifiedMs: MODIFIED }]);
  const { records, notices } = finish(new RecordReader(mapping, lineReader).read(raw));
  const inFile = raw.flatMap(({ id }) => records.find((record) => record.raw.id === id) ?? []);
  return {
    times: inFile.map(({ ms }) => new Date(ms).toISOString().slice(0, 19).replace('T', ' ')),
    texts: inFile.map((record) => record.raw.text),
    codes: codes({ notices }).filter((code) => code !== 'detected'),
    notices,
  };
}

const OSLO = { timeZone: 'Europe/Oslo' };

// Each line is followed by its true time.
test.each<[string, string[], string[], object?]>([
  [
    'a time of day passes midnight, and ends on the day of the file',
    ['23:59:58 a → 2026-01-01 23:59:58', '00:00:01 b → 2026-01-02 00:00:01', '23:59:59 c → 2026-01-01 23:59:59'],
    ['no-date'],
  ],
  [
    'a time of day takes the date of the heading above',
    [
      '=== 2025-05-04 23:00:00 | x === → 2025-05-04 23:00:00',
      '23:30:00 a → 2025-05-04 23:30:00',
      '00:30:00 b → 2025-05-05 00:30:00',
      '=== 2025-05-09 08:00:00 | y === → 2025-05-09 08:00:00',
      '08:00:01 c → 2025-05-09 08:00:01',
    ],
    [],
  ],
  [
    'a heading may be a date alone',
    ['Log of 2025-05-04 → 2025-05-04 18:00:00', '18:00:00 a → 2025-05-04 18:00:00'],
    [],
  ],
  [
    'no line is before the day of its heading',
    ['Log of 2025-05-04 → 2025-05-04 23:59:58', '23:59:58 a → 2025-05-04 23:59:58', '00:00:01 b → 2025-05-05 00:00:01'],
    [],
  ],
  [
    'each heading dates the lines below it',
    [
      '== 2025-05-04 == → 2025-05-04 02:00:00',
      '02:00:00 a → 2025-05-04 02:00:00',
      '== 2025-05-09 == → 2025-05-09 02:00:07',
      '02:00:07 b → 2025-05-09 02:00:07',
    ],
    [],
  ],
  [
    'a step back of minutes is not midnight',
    ['08:00:00 a → 2026-01-02 08:00:00', '08:20:00 b → 2026-01-02 08:20:00', '08:01:00 c → 2026-01-02 08:01:00'],
    ['no-date', 'step-back'],
  ],
  [
    'a step back that the next lines follow is the next night',
    [
      '02:00:00 a → 2026-01-01 02:00:00',
      '02:00:05 b → 2026-01-01 02:00:05',
      '02:03:00 c → 2026-01-01 02:03:00',
      '02:04:00 d → 2026-01-01 02:04:00',
      '02:00:01 a → 2026-01-02 02:00:01',
      '02:00:04 b → 2026-01-02 02:00:04',
    ],
    ['no-date'],
  ],
  [
    'the repeated hour is not midnight',
    [
      '2025-10-26 02:59:00 a → 2025-10-26 00:59:00',
      '02:59:50 b → 2025-10-26 00:59:50',
      '02:00:05 c → 2025-10-26 01:00:05',
    ],
    [],
    OSLO,
  ],
  ...['2025-05-04T10:00:0', '4 May 2025 10:00:0'].map((time): [string, string[], string[], object] => [
    `${time}0 may be indented, also for a pattern`,
    [`   ${time}0 INFO a → 2025-05-04 10:00:00`, `   ${time}5 INFO b → 2025-05-04 10:00:05`],
    [],
    { patterns: ['<time> <level> <message>'] },
  ]),
  [
    'a time of day may be indented',
    ['  08:00:00 a → 2026-01-02 08:00:00', '  08:00:05 b → 2026-01-02 08:00:05'],
    ['no-date'],
  ],
  ['a time of day may be a field', ['{"time":"8:00:00 AM","msg":"a"} → 2026-01-02 08:00:00'], ['no-date']],
  [
    'times of day may be newest first',
    ['08:00:00 c → 2026-01-02 08:00:00', '07:00:00 b → 2026-01-02 07:00:00', '06:00:00 a → 2026-01-02 06:00:00'],
    ['no-date'],
  ],
  [
    'a clock in a message is no time',
    ['2025-05-04 10:00:00 a → 2025-05-04 10:00:00', 'Elapsed 0:00:05 → 2025-05-04 10:00:00'],
    ['placed'],
  ],
  [
    'a year is counted back from the file',
    [
      'Feb 29 10:00:00 a → 2024-02-29 10:00:00',
      'Dec 31 23:00:00 b → 2025-12-31 23:00:00',
      'I0102 08:00:00.5 c → 2026-01-02 08:00:00',
    ],
    ['no-year'],
  ],
  ['a short year is the most recent', ['25/06/09 10:00:00 a → 2025-06-09 10:00:00'], ['short-year']],
  ['a short year is not after the file', ['28/06/21 10:00:00 a → 2021-06-28 10:00:00'], ['short-year']],
  [
    'a short year keeps the lines close together',
    ['24/06/19 23:00:00 a → 2019-06-24 23:00:00', '25/06/19 01:00:00 b → 2019-06-25 01:00:00'],
    ['short-year'],
  ],
  ['a short year goes by dateOrder', ['25/06/09 10:00:00 a → 2009-06-25 10:00:00'], [], { dateOrder: 'dmy' }],
  [
    'a time far into the line counts where most lines have it',
    [
      'INFO [main] shop 2025-05-04 10:00:00 a → 2025-05-04 10:00:00',
      'WARN [pool] shop 2025-05-04 10:00:07 b → 2025-05-04 10:00:07',
    ],
    [],
  ],
  [
    'a column of epochs is a time',
    ['7 node-1 1746352800 a → 2025-05-04 10:00:00', '8 node-2 1746352807 b → 2025-05-04 10:00:07'],
    ['time-column'],
  ],
  [
    'the order of lines settles the repeated hour',
    [
      '2025-10-26 02:50:00 a → 2025-10-26 00:50:00',
      '2025-10-26 02:49:59 b → 2025-10-26 00:49:59',
      '2025-10-26 02:05:00 c → 2025-10-26 01:05:00',
      '2025-10-26 02:55:00 d → 2025-10-26 01:55:00',
      '2025-10-26 03:00:00 e → 2025-10-26 02:00:00',
    ],
    [],
    OSLO,
  ],
  [
    'a time with its offset needs no settling',
    ['2025-10-26 02:50:00 +0200 a → 2025-10-26 00:50:00', '2025-10-26 02:05:00 +0200 b → 2025-10-26 00:05:00'],
    [],
    OSLO,
  ],
  ['a zone of several meanings is named', ['2025-05-04 10:00:00 IST a → 2025-05-04 10:00:00'], ['unknown-zone']],
  ["CST may be China's", ['2025-05-04 18:00:00 CST a → 2025-05-04 10:00:00'], [], { timeZone: 'Asia/Shanghai' }],
  [
    'a pattern does not drop the offset',
    ['2025-05-04 12:00:00 +0200 INFO a → 2025-05-04 10:00:00'],
    [],
    { patterns: ['<time> <_> <level> <message>'], timestampField: 'time' },
  ],
  [
    'a record with no time is placed by its neighbours',
    ['{"msg":"a"} → 2025-05-04 10:00:00', '{"time":"2025-05-04T10:00:00Z","msg":"b"} → 2025-05-04 10:00:00'],
    ['placed'],
  ],
])('%s', (_, rows, notices, mapping = {}) => {
  const [lines, times] = [0, 1].map((side) => rows.map((row) => row.split(' → ')[side]));
  expect(read(lines, mapping)).toMatchObject({ times, codes: notices });
});

test.each([
  ['{"t":"2025-05-04T10:00:00Z","msg":"a"}'],
  ['{"t":1746352800,"msg":"a"}'],
  ['{"t":{"$date":"2025-05-04T12:00:00.000+02:00"},"msg":"a"}'],
  ['{"t":1500000000,"time":"2025-05-04T10:00:00Z","msg":"a"}'],
])('the time of %s is found', (line) => expect(read([line]).times).toEqual(['2025-05-04 10:00:00']));

test('a field t that holds no time is not taken for one', () =>
  expect(read(['{"t":21.5,"msg":"a"}']).codes).toEqual(['untimed']));

test.each([
  ['Notes on the ovens', '1 line left out: no usable time in b.txt.'],
  [
    '{"lit":"2025-05-04T10:00:00Z"}',
    '1 line left out: no usable time in b.txt. Name the right field with timestampField, perhaps "lit".',
  ],
])('the file of %s, which is left out, is named', (text, notice) => {
  const { lines } = readFiles([
    { path: 'a.log', text: '2025-05-04 10:00:00 a' },
    { path: 'b.txt', text },
  ]);
  const { notices } = finish(new RecordReader({}, lineReader).read(lines));
  expect(notices.find(({ code }) => code === 'no-time').text).toBe(notice);
});

test('in a store, its time settles the repeated hour', () => {
  const ms = Date.UTC(2025, 9, 26, 1, 5);
  const raw = {
    id: 'a',
    ms: ms + 2000,
    ns: 0,
    labels: {},
    text: '{"time":"2025-10-26 02:05:00"}',
    origin: { name: 'A' },
  };
  expect(lineReader(OSLO)(raw).ms).toBe(ms);
});

test('a log with no times keeps its order', () => {
  const { lines } = readFiles([{ path: 'a.log', text: 'zebra\nElapsed 0:00:05\napple\nzebra' }]);
  const { records, notices } = finish(new RecordReader({}, lineReader).read(lines));
  expect(records.map(({ message }) => message)).toEqual(['zebra', 'Elapsed 0:00:05', 'apple', 'zebra']);
  expect(codes({ notices })).toContain('untimed');
});

test("a line with no time is its own if the user's mapping knows it, but not inside a stack trace", () => {
  const trace = ['Traceback (most recent call last):', '  File "a.py", line 1, in f', '    f()', 'OSError: lost'];
  const lines = ['2025-05-04 10:00:00 start', 'banner', '[1/2] Fetching a', ...trace, 'b is lost'];
  const mapping = {
    patterns: ['[<n>/<of>] <message>', '<message>'],
    rules: [{ match: { message: '<_> lost' }, means: 'failed' }],
    itemField: 'n',
  };
  expect(read(lines, mapping).texts.map((text) => text.split('\n').length)).toEqual([2, 5, 1]);
  expect(read(lines).texts).toHaveLength(1);
});

test('a file that begins with a banner is not joined backwards', () => {
  const { texts } = read(['banner', '2025-05-04 10:00:00 a', 'more of a', '2025-05-04 10:00:01 b']);
  expect(texts).toEqual(['banner', '2025-05-04 10:00:00 a\nmore of a', '2025-05-04 10:00:01 b']);
});

test.each(['\r 50%|#  | 1/2 [00:01<00:01, 1it/s]\r   \r', '\r 50%|#  | 1/2 [00:01<00:01, 1it/s]', '3 kB\r9 kB\r'])(
  'a line after the progress bar %j is its own',
  (bar) => {
    const { texts, times } = read(['2025-05-04 10:00:00 a', `${bar}2025-05-04 10:00:09 b`]);
    expect([texts.at(-1), times.at(-1)]).toEqual(['2025-05-04 10:00:09 b', '2025-05-04 10:00:09']);
  }
);

test.each([
  [
    '<time> <level> job=<run> <message>',
    'It fits "2025-05-04 10:00:00 ", and then wants "<level> job=" where the line has "INFO run=r1 a"',
  ],
  ['[<time>] <message>', 'A line should begin with "[" where the line has "2025-05-04 10:00:00 INFO run=r1 a"'],
])('%s, which fits no line, is shown where it stops fitting', (pattern, words) => {
  const { notices } = read(['2025-05-04 10:00:00 INFO run=r1 a'], { patterns: [pattern], runIdField: 'run' });
  expect(notices.find(({ code }) => code === 'no-pattern').text).toContain(words);
});

test('rules that give no line a meaning are pointed out', () => {
  const codesWith = (message) =>
    read(['2025-05-04T10:00:00Z opened'], {
      patterns: ['<time> <message>'],
      rules: [{ match: { message }, means: 'started' }],
    }).codes;
  expect(codesWith('opnened')).toContain('no-meaning');
  expect(codesWith('opened')).not.toContain('no-meaning');
});
