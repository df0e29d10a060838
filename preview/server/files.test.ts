import type { RawLine } from '../../src/input/rawLine';
import { siteForFiles, siteForFollowed } from './files';

const AT = Date.UTC(2026, 0, 15, 9);
const line = (id: string, more: Partial<RawLine>): RawLine => ({
  id,
  ms: AT,
  ns: 0,
  labels: {},
  text: '',
  origin: { name: 'a.log' },
  ...more,
});

function show(lines: RawLine[], mapping?: object) {
  const { standIn, dashboards } = siteForFiles(lines, mapping);
  const [{ time, title, panels }] = dashboards;
  const { results } = standIn.query({
    from: Date.parse(time.from),
    to: Date.parse(time.to),
    queries: panels[0].targets,
  });
  return { time, title, options: panels[0].options, results };
}

test('every line is served once, whatever its service, in a range that fits', () => {
  const nested = line('1', { labels: { service: { name: 'shop' }, ok: false } });
  const plain = line('2', { ms: AT + 4500, text: 'hello', labels: { 'http.status': 200, user: { id: 1 } } });
  const { time, title, options, results } = show([nested, plain, plain, line('3', { ms: NaN, text: 'when?' })], {
    a: 1,
  });
  expect(time).toEqual({ from: '2026-01-15T08:59:59.000Z', to: '2026-01-15T09:00:06.000Z' });
  expect([title, options]).toEqual(['a.log', { version: 1, mapping: { a: 1 } }]);
  const [labels, , texts] = results.A.frames[0].data.values;
  expect(texts).toEqual(['{"service":{"name":"shop"},"ok":false}', 'hello', 'when?']);
  expect(labels.slice(0, 2)).toEqual([
    { service_name: 'shop' },
    { service_name: 'unknown_service', http_status: '200', user: '{"id":1}' },
  ]);
});

test('ready-made spans are served as a trace frame', () => {
  const origin = { name: 'trace.json', holdsSpans: true };
  const root = { traceID: 't', spanID: 'a', startTime: AT, duration: 9000 };
  const child = { ...root, spanID: 'b', parentSpanID: 'a', tags: [{ key: 'k', value: 1 }] };
  const { time, results } = show([line('1', { origin, labels: root }), line('2', { origin, labels: child })]);
  expect(time.to).toBe('2026-01-15T09:00:10.000Z');
  expect(Object.keys(results)).toEqual(['B']);
  const [{ schema, data }] = results.B.frames;
  expect(schema.fields.map(({ name, type }) => `${name}:${type}`).join(' ')).toBe(
    'traceID:string spanID:string startTime:number duration:number parentSpanID:string tags:other'
  );
  expect(data.values[4]).toEqual([null, 'a']);
});

test('a followed range holds the first line and ends now, or after lines whose clock is ahead', () => {
  const rangeAt = (nowMs: number) => siteForFollowed([line('1', { text: 'a' })], undefined, nowMs).dashboards[0].time;
  expect(rangeAt(AT + 1e9)).toEqual({ from: '2026-01-15T08:59:59.000Z', to: 'now' });
  expect(rangeAt(AT - 3_600_000)).toEqual({ from: '2026-01-15T08:00:00.000Z', to: 'now+3601s' });
});
