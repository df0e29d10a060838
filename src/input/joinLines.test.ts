import fc from 'fast-check';
import { finish } from '../base/work/slices';
import { timeLines } from '../cli/timeLines';
import { lineReader } from '../formats/read/readLine';
import { RecordReader } from '../formats/read/readRecords';
import { readText } from './files/readText';
import { joinLines } from './joinLines';
import type { RawLine } from './rawLine';
import { unwrap } from './unwrap';

const T0 = 1773134100000;
const AT = '2026-03-10T09:15:00.000000000Z';
const HEAD = '2026-03-10 09:15:00 ERROR could not post';
const NEXT = '2026-03-10 09:15:01 INFO going on';
const origin = { name: 'A', expr: '{app="post"}' };

const fromLoki = (texts: string[], pod = 'a', step = 1): RawLine[] =>
  texts
    .map((text, i) => ({
      id: `${pod}${i}`,
      ms: T0 + i * step,
      ns: 0,
      labels: { pod, detected_level: i ? 'unknown' : 'error' },
      text,
      origin,
    }))
    .reverse();
const fromFile = (texts: string[]): RawLine[] => readText(texts.join('\n'), 'in.log').lines;
const textsOf = (lines: RawLine[]): string[] => finish(joinLines(lines)).map((line) => unwrap(line).text);

const TRACES = {
  Java: ['java.io.IOException: shut', '\tat post.Van.load(Van.java:4)', 'Caused by: post.Jam', '\t... 3 more'],
  Python: [
    ...['Traceback (most recent call last):', '  File "van.py", line 4, in load', '    door()', 'post.Jam: shut'],
    ...['During handling of the above exception, another exception occurred:', 'Traceback (most recent call last):'],
    ...['  File "van.py", line 6, in load', 'KeyboardInterrupt'],
  ],
  Ruby: ["van.rb:4:in `load'", "\tfrom post.rb:9:in 'Post#run'"],
  Go: ['goroutine 1 [running]:', 'main.load(0x1, {0x2, 0x3})', '\t/src/van.go:4 +0x1d', 'created by main.run'],
  '.NET': ['System.IO.IOException: shut', ' ---> Post.Jam: stuck', '   at Post.Van.Load() in Van.cs:line 4'],
  Node: ['Error: shut', '    at load (/src/van.js:4:2) {', "  code: 'EJAM'", '}'],
};

describe.each(Object.entries(TRACES))('a trace of %s', (_name, trace) => {
  const whole = [HEAD, ...trace].join('\n');

  test('joins its line in a file', () => {
    expect(textsOf(fromFile([HEAD, ...trace, NEXT]))).toEqual([whole, NEXT]);
  });

  test.each([1, 0])('joins it from Loki, %d ms apart, among another stream', (step) => {
    const lines = [...fromLoki([HEAD, ...trace], 'a', step), ...fromLoki([NEXT, 'plain'], 'b')];
    expect(textsOf(lines.sort((a, b) => b.ms - a.ms)).sort()).toEqual([whole, NEXT, 'plain']);
  });
});

test('only a plain file joins any line with no time', () => {
  expect(textsOf(fromFile([HEAD, 'more words']))).toHaveLength(1);
  expect(textsOf(fromLoki([HEAD, 'more words']))).toHaveLength(2);
});

test('nothing joins late, to JSON, or as an exception to a line that tells of none', () => {
  expect(textsOf(fromLoki([HEAD, '\tat a.b(C.java:1)'], 'a', 5000))).toHaveLength(2);
  expect(textsOf(fromLoki(['{"msg":"error"}', '\tat a.b(C.java:1)']))).toHaveLength(2);
  expect(textsOf(fromLoki([NEXT, 'Error: shut']))).toHaveLength(2);
});

test('a part that was delivered twice counts once', () => {
  const texts = [HEAD, '\tat a.b(C.java:1)'];
  expect(textsOf([...fromLoki(texts), ...fromLoki(texts)])).toEqual([texts.join('\n')]);
});

test('split lines join by stream, wherever they were cut', () => {
  const cri = (text: string, stream: string, isLast: boolean) => `${AT} ${stream} ${isLast ? 'F' : 'P'} ${text}`;
  const docker = (text: string, stream: string, isLast: boolean) =>
    JSON.stringify({ log: isLast ? `${text}\n` : text, stream, time: AT });
  const text = 'post-1 | \x1b[31m{"msg": "a  b"}\x1b[0m';
  for (const wrap of [cri, docker]) {
    for (let cut = 1; cut < text.length; cut++) {
      const texts = [
        wrap(text.slice(0, cut), 'stdout', false),
        wrap('other', 'stderr', true),
        wrap(text.slice(cut), 'stdout', true),
      ];
      expect(textsOf(fromFile(texts))).toEqual(['{"msg": "a  b"}', 'other']);
      expect(textsOf(fromLoki(texts, 'a', 0))).toEqual(['other', '{"msg": "a  b"}']);
    }
  }
});

test("a refresh reuses a joined line's record, which keeps the first part's id as it grows", () => {
  const lines = fromLoki([HEAD, ...TRACES.Java]);
  const reader = new RecordReader({}, lineReader);
  const read = (given: RawLine[]) => finish(reader.read(given)).records;
  const [early] = read(lines.slice(1));
  const [first] = read(lines);
  expect([early.raw.id, first.raw.id, first.message]).toEqual(['a0', 'a0', [HEAD, ...TRACES.Java].join('\n')]);
  expect(read([...lines, ...fromLoki([NEXT], 'b')])).toContain(first);
});

test('a crash among JSON lines takes the time of the line above, also for the preview', () => {
  const { lines, notices } = timeLines(fromFile([`{"time":${T0},"msg":"a"}`, ...TRACES.Node]), {});
  expect(lines.map(({ ms, text }) => [ms, text]).sort()).toEqual([
    [T0, ''],
    [T0, TRACES.Node.join('\n')],
  ]);
  expect(notices).toContainEqual(expect.objectContaining({ code: 'placed', count: 1 }));
});

test('no line is lost or repeated', () => {
  const start = fc.constantFrom(
    HEAD,
    '',
    '\t',
    'Error: ',
    `${AT} stdout P `,
    `${AT} stdout F `,
    'a-1 | ',
    'a=1 b=',
    ...TRACES.Python
  );
  fc.assert(
    fc.property(fc.array(start, { maxLength: 20 }), fc.constantFrom(fromFile, fromLoki), (starts, deliver) => {
      const marks = starts.map((_, i) => `<${i}>`);
      const found =
        textsOf(deliver([NEXT, ...starts.map((text, i) => text + marks[i])]))
          .join()
          .match(/<\d+>/g) ?? [];
      expect([...found].sort()).toEqual(marks.sort());
    }),
    { seed: 4, numRuns: 500 }
  );
});

test.each(['\tat a.b(C.java:1)', `${AT} stdout P x`])('gets through very many lines of %j', (text) => {
  expect(textsOf(fromLoki([...Array<string>(30_000).fill(text), `${AT} stdout F x`])).length).toBeLessThan(3);
});

test.each([' ', 'a.', 'at ', '1:', 'a=', 'a="'])('gets through very long lines of %j', (unit) => {
  expect(textsOf(fromFile([HEAD, `${unit.repeat(300_000)}!`, NEXT])).at(-1)).toBe(NEXT);
});
