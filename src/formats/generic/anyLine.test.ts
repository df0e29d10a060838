import { codes, forestOf, iso, T0 } from '../../../tests/support/logs';
import { finish } from '../../base/work/slices';
import { readText } from '../../input/files/readText';
import { buildForest } from '../../spans/buildForest';
import { durationMs, type Forest } from '../../spans/model/span';
import type { Mapping } from '../mapping';
import { lineReader } from '../read/readLine';

const TRACE = '0af7651916cd43dd8448eb211c80319c';
const ofText = (lines: string[], mapping?: Mapping): Forest =>
  finish(buildForest(readText(lines.join('\n'), 'test').lines, { mapping }));
const rows = ({ spans }: Forest) => spans.map((span) => [span.role, span.lines.length, durationMs(span), span.outcome]);
const stored = (text: string, labels = {}) =>
  lineReader({})({ id: '1', ms: T0 + 250, ns: 0, labels, text, origin: { name: 'A' } });

describe('ids', () => {
  test.each(['TraceId', 'TRACE_ID', 'Trace Id', 'trace-id', 'request_id', 'X-Request-ID', 'CorrelationId'])(
    '%s makes one span of the lines of a service',
    (name) => {
      const lines = [0, 40].map((ms) => ({ Time: iso(ms), [name]: 'r-1', Message: `at ${ms}` }));
      expect(rows(forestOf(lines))).toEqual([['span', 2, 40, 'ok']]);
    }
  );

  test.each([
    TRACE.slice(1),
    TRACE.toUpperCase(),
    `projects/shop/traces/${TRACE}`,
    BigInt(`0x${TRACE.slice(16)}`).toString(),
    `00-${TRACE}-b7ad6b7169203331-01`,
  ])('%s is the same trace', (other) => {
    const { roots } = forestOf([TRACE, other].map((trace_id, i) => ({ time: iso(i), trace_id, msg: 'x' })));
    expect(roots.map(({ traceId }) => traceId)).toEqual([TRACE]);
  });

  test.each(['-', '', 'null', '0', '0'.repeat(32)])('%j is no id', (trace_id) =>
    expect(rows(forestOf([{ time: iso(0), trace_id }]))).toEqual([['untraced', 1, 0, 'ok']])
  );

  test('a request id stands in for a trace id of "-"', () =>
    expect(stored('{"trace_id":"-","request_id":"r-1"}').traceId).toBe('r-1'));

  test('each operation of a trace is a span', () => {
    const lines = ['pay', 'ask', 'ask', 'pay'].map((operation, i) => ({ time: iso(i), trace_id: TRACE, operation }));
    expect(forestOf(lines).spans.map((span) => [span.name, durationMs(span), span.parent?.name])).toEqual([
      ['pay', 3, undefined],
      ['ask', 1, 'pay'],
    ]);
  });

  test.each([0, 2])('.NET has them in scope %d', (position) => {
    const Scopes: object[] = [{ ConnectionId: 'c' }, { RequestId: 'r' }];
    Scopes.splice(position, 0, { TraceId: TRACE, SpanId: 'b7ad6b7169203331', ParentId: '0'.repeat(16) });
    const line = stored(JSON.stringify({ LogLevel: 'Error', Category: 'Shop', Message: 'x', Scopes }));
    expect(line).toMatchObject({ traceId: TRACE, spanId: 'b7ad6b7169203331', isError: true, facts: { parentId: '' } });
  });
});

describe('errors', () => {
  test.each([
    ['INFO battery level=50', {}],
    ['deployed', { stack: 'prod' }],
    ['{"msg":"up","exc_info":false}', {}],
    ['INFO got {"error":{"type":"Quota"}}', {}],
    ['INFO no error', { detected_level: 'error' }],
  ])('%s is none', (text, labels) => expect(stored(text, labels).isError).toBe(false));

  test.each([
    'ERROR battery level=30',
    'java.io.IOException: full\n\tat shop.App.main(App.java:3)',
    '{"errorMessage":"full","errorType":"errorString"}',
    '{"msg":"x","stack":"Error: full\\n    at main"}',
  ])('%j is one', (text) => expect(stored(text).isError).toBe(true));
});

describe('times and durations', () => {
  test.each([
    ['2026-03-10', '09:00:00.250'],
    ['2026/3/10', '9:00:00.25 AM'],
    ['10 Mar 2026', '"09:00:00,250"'],
  ])('Date %s and Time %s', (date, time) =>
    expect(ofText(['Date,Time,Level,Content', `${date},${time},INFO,up`]).lines[0].ms).toBe(T0 + 250)
  );

  test("the store's time refines one in whole seconds", () =>
    expect(['09:00:00', '08:59:59', '09:00:00.100'].map((time) => stored(`2026-03-10 ${time} up n=1`).ms - T0)).toEqual(
      [250, -1000, 100]
    ));

  test('a guessed year gets a notice', () =>
    expect(codes(ofText(['Apr  2 10:00:00 web cron[7]: up', 'Apr  2 10:00:01 web cron[7]: down']))).toContain(
      'no-year'
    ));

  test.each([
    [{ duration_ms: '1,250.5' }, 1250.5, []],
    [{ duration: '1.5s' }, 1500, []],
    [{ duration: 12 }, 0, ['no-unit']],
    [{ duration: 'long' }, 0, ['no-duration']],
    [{ duration_ms: '1,250' }, 1250, ['ambiguous-number']],
  ])('%j', (fields, ms, notices) => {
    const forest = forestOf([{ time: iso(0), trace_id: TRACE, ...fields }]);
    expect([durationMs(forest.spans[0]), codes(forest)]).toEqual([ms, ['detected', ...notices]]);
  });
});

test("a name in a sentence is not the service's", () =>
  expect([stored('INFO added name=Ada job=cook').service, stored('INFO up', { job: 'shop' }).service]).toEqual([
    'unknown-service',
    'shop',
  ]));

test.each([
  '2026-03-10T09:00:00.000Z\tmain\tINFO\tstart',
  '[INFO]\t2026-03-10T09:00:00.000Z\t20\tstart',
  '2026-03-10 09:00:00 INFO Task build[3] received',
  '2026-03-10T09:00:00.000Z pid=7 tid=8 worker: start',
  '2026-03-10 09:00:00.000 7 INFO shop [req-17 ada] start',
  'Submitted batch (Job ID: 17) to cluster',
  '10.0.0.5 - - [10/Mar/2026:09:00:00 +0000] "GET / HTTP/1.1" 200 5 "-" "curl"',
])('no format claims %j', (text) => expect(stored(text).format).toBe('plain text'));
