import fc from 'fast-check';
import type { RawLine } from './rawLine';
import { unwrap } from './unwrap';

const AT = '2026-03-10T09:15:00.123000045Z';
const TIME = { ms: 1773134100123, ns: 45 };
const raw = (text: string, more: Partial<RawLine> = {}): RawLine => ({
  id: 'a',
  ms: NaN,
  ns: 0,
  labels: {},
  text,
  origin: { name: 'in' },
  ...more,
});

test.each([
  ['\x1b[1;31mhello\x1b[0m\x1b[K\x1b]8;;file:///a\x07', {}],
  ['\x1b[36mpost-1  | \x1b[0mhello', { labels: { container: 'post-1' } }],
  [`shop_post_1 | ${AT} hello`, { ...TIME, labels: { container: 'shop_post_1' } }],
  [`[pod/post-0/web] ${AT} hello`, { ...TIME, labels: { pod: 'post-0', container: 'web' } }],
  [`${AT} stderr F hello`, { ...TIME, labels: { stream: 'stderr' } }],
  [JSON.stringify({ log: 'hello\r\n', stream: 'stdout', time: AT }), { ...TIME, labels: { stream: 'stdout' } }],
])('unwraps %j', (text, expected) => {
  expect(unwrap(raw(text))).toMatchObject({ text: 'hello', ...expected });
});

test.each([
  [{ timestamp: '1773134100123', message: 'hello\n', logStreamName: 's' }, { stream: 's' }],
  [{ date: 1773134100.123, log: 'hello', _p: 'F' }, {}],
  [
    { log: 'hello', stream: 'stdout', time: AT, cluster: 'north' },
    { stream: 'stdout', cluster: 'north' },
  ],
])('opens the envelope %j', (labels, kept) => {
  const line = unwrap(raw('', { labels }));
  expect([line.text, line.ms, line.labels]).toEqual(['hello', TIME.ms, kept]);
});

test("leaves an envelope's time as a field if it needs a zone", () => {
  const line = unwrap(raw('', { labels: { time: '2026-03-10 09:15:00', message: 'hello' } }));
  expect([line.ms, line.labels]).toEqual([NaN, { time: '2026-03-10 09:15:00' }]);
});

test("keeps the store's time and labels", () => {
  const line = raw(`${AT} stdout F hello`, { ms: 5, labels: { stream: 'mine' } });
  expect(unwrap(line)).toMatchObject({ ms: 5, labels: { stream: 'mine' } });
});

test.each([
  raw('2026-03-10T09:15:00.1230000Z {"a":1}'),
  raw('2026-03-10T09:15:00.123Z INFO hello'),
  raw('INFO  | hello'),
  raw('cat | sort'),
  raw('{"log":"hello","level":"info"}'),
  raw('', { labels: { timestamp: AT, message: 'hello', trace_id: 'ab' } }),
])('gives back %j itself', (line) => {
  expect(unwrap(line)).toBe(line);
});

test('any nesting of wrappers gives the line back', () => {
  const wrapper = fc.constantFrom<Array<(text: string) => string>>(
    (text) => `post-1  | ${text}`,
    (text) => `[pod/a/b] ${text}`,
    (text) => `${AT} ${text}`,
    (text) => `${AT} stdout F ${text}`,
    (text) => `\x1b[32m${text}\x1b[0m`,
    (text) => JSON.stringify({ log: `${text}\n`, stream: 'stdout', time: AT })
  );
  fc.assert(
    fc.property(fc.string(), fc.array(wrapper, { maxLength: 5 }), (tail, wrappers) => {
      const text = `> ${tail}`;
      expect(unwrap(raw(wrappers.reduce((inner, wrap) => wrap(inner), text))).text).toBe(text);
    }),
    { seed: 3, numRuns: 500 }
  );
});

test.each(['\x1b[', '\x1b]', 'a-1 | ', `${AT} `, '[pod/', 'a ', '{"log":'])('gets through very many of %j', (unit) => {
  expect(typeof unwrap(raw(unit.repeat(200_000))).text).toBe('string');
});
