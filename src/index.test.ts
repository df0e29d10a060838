import fc from 'fast-check';
import { call, forestOf, iso, run, T0 } from '../tests/support/logs';
import { transformLogs } from './index';
import { otlpJson, spanToOtlp, toOtlp } from './output/otlp';
import { textTree } from './output/textTree';
import { clockOf } from './spans/judge/state';

const spansOf = (traces) => traces.resourceSpans.flatMap(({ scopeSpans }) => scopeSpans.flatMap(({ spans }) => spans));
const attributesOf = (holder) =>
  Object.fromEntries(holder.attributes.map(({ key, value }) => [key, Object.values(value)[0]]));

const JOB = run(
  ['inv-1'],
  (t, id) => call(t + 1, t + 9, 'post', { id }, { error: 'HTTP 500', peer_service: 'SYS1', trace_id: 'own' }),
  { trace_id: '4BF92F35-77B3-4DA6-A3CE-929D0E0E4736' }
);

test('a job becomes one OTLP trace, with a span event for each line', () => {
  const traces = transformLogs(JOB);
  const [job, item, transaction] = spansOf(traces);
  expect(
    [job, item, transaction].map((span) => [span.traceId, span.parentSpanId, span.status.code, span.events.length])
  ).toEqual([
    ['4bf92f3577b34da6a3ce929d0e0e4736', undefined, 1, 2],
    ['4bf92f3577b34da6a3ce929d0e0e4736', job.spanId, 2, 1],
    ['4bf92f3577b34da6a3ce929d0e0e4736', item.spanId, 2, 2],
  ]);
  expect(attributesOf(job)).toMatchObject({ 'waterfall.role': 'job', 'waterfall.state': 'completed' });
  expect(attributesOf(transaction)).toMatchObject({
    'waterfall.trace_id': 'own',
    'waterfall.evidence': 'key',
    'peer.service': 'SYS1',
  });
  expect(transaction).toMatchObject({
    kind: 3,
    startTimeUnixNano: `${T0 + 101}000000`,
    status: { message: 'HTTP 500' },
  });
  expect(attributesOf(transaction.events[0])).toMatchObject({
    event_id: JOB[2].event_id,
    input_json: '{"id":"inv-1"}',
  });
  expect(Object.keys(traces)).toEqual(['resourceSpans']);
  expect(traces.notices[0].text).toBe('Read as: sovdev (5).');
});

test('the export in pieces, and of one span, equal the whole', () => {
  const forest = forestOf([JOB, call(0, 1, 'other', {}, { service_name: 'b' })]);
  const whole = toOtlp(forest, clockOf(forest));
  expect(JSON.parse([...otlpJson(forest, clockOf(forest))].join(''))).toEqual(whole);
  expect(spansOf(whole)).toContainEqual(
    spanToOtlp(
      forest.spans.find((span) => span.role === 'item'),
      clockOf(forest)
    )
  );
});

test('the text waterfall has bars and durations, and log text cannot reach the terminal', () => {
  const forest = forestOf(run(['a\u001b[2J\nb'], (t, id) => call(t, t + 50, 'post', { id })));
  expect([...textTree(forest, clockOf(forest))]).toEqual([
    '2026-03-10T09:00:00.000Z',
    '━━━━━━━━━━━━━━━━━━━━━━━━     200 ms  Import [svc] completed, 1 item',
    '            ━━━━━━            50 ms    a\\u001b[2J\\nb (1/1)',
    '            ━━━━━━            50 ms      post',
  ]);
});

test('a wrong argument is refused by name', () => {
  expect(() => transformLogs('logs')).toThrow('array of log lines');
  expect(() => transformLogs([], { durationUnit: 'days' })).toThrow('durationUnit must be one of');
});

describe('whatever comes in', () => {
  const KEYS = [
    ...[
      '__proto__',
      'constructor',
      'toString',
      '',
      'a.b',
      'trace_id',
      'span_id',
      'parent_id',
      'timestamp',
      'level',
      'message',
    ],
    ...[
      'log_type',
      'function_name',
      'event_id',
      'input_json',
      'item_id',
      'job_status',
      'exception',
      'attributes',
      'spans',
      'target',
      'duration',
    ],
  ];
  const leaf = fc.oneof(
    fc.jsonValue({ maxDepth: 1 }),
    fc.constantFrom(
      'job.status',
      'job.progress',
      'transaction',
      'Started',
      'error',
      '1',
      iso(0),
      iso(5),
      1e308,
      '{"item_id":1'
    )
  );
  const objectOf = (value) =>
    fc.array(fc.tuple(fc.constantFrom(...KEYS), value), { maxLength: 12 }).map(Object.fromEntries);
  const anyLine = fc.oneof(
    { weight: 8, arbitrary: objectOf(fc.oneof(leaf, objectOf(leaf))) },
    { weight: 1, arbitrary: fc.jsonValue() }
  );
  const timed = fc
    .tuple(anyLine, fc.nat(5), fc.constantFrom('job.status', 'job.progress', 'transaction', undefined))
    .map(([line, ms, log_type]) => ({ ...line, log_type, timestamp: iso(ms) }));
  const path = fc.constantFrom(...KEYS);
  const mapping = fc.record(
    {
      traceIdField: path,
      spanIdField: path,
      parentSpanIdField: path,
      statusCodeField: path,
      durationField: path,
      spanGroupFields: fc.array(path, { maxLength: 2 }),
      parentSpanLookupFields: path,
    },
    { requiredKeys: [] }
  );

  function expectSound(traces, lineCount) {
    const spans = spansOf(traces);
    const ids = new Set(spans.map((span) => span.traceId + span.spanId));
    expect(ids.size).toBe(spans.length);
    expect(
      spans.filter(
        (span) =>
          !/^[0-9a-f]{48}$/.test(span.traceId + span.spanId) ||
          (span.parentSpanId && !ids.has(span.traceId + span.parentSpanId))
      )
    ).toEqual([]);
    expect(spans.filter((span) => BigInt(span.endTimeUnixNano) < BigInt(span.startTimeUnixNano))).toEqual([]);
    const leftOut = traces.notices
      .filter(({ text }) => /left out|skipped/i.test(text))
      .reduce((sum, { count }) => sum + count, 0);
    expect(spans.reduce((sum, span) => sum + span.events.length, leftOut)).toBe(lineCount);
  }

  test('every line is placed or counted, and the result is sound OTLP', () => {
    fc.assert(
      fc.property(fc.array(fc.oneof(anyLine, timed), { maxLength: 25, size: 'max' }), mapping, (lines, config) => {
        const distinct = lines.map((line, n) =>
          typeof line === 'object' && line && !Array.isArray(line)
            ? { ...line, event_id: `e${n}` }
            : line === ''
              ? null
              : line
        );
        expectSound(transformLogs(distinct, config), lines.length);
        expect(Object.keys(Object.prototype)).toEqual([]);
      }),
      { seed: 3, numRuns: 250 }
    );
  });

  test('any graph of parents becomes one tree with every line', () => {
    const node = fc.record({
      id: fc.nat(12),
      parent: fc.option(fc.nat(14)),
      ms: fc.nat(6),
      app: fc.nat(2),
      caller: fc.option(fc.nat(3)),
    });
    const base = {
      traceIdField: 'req',
      spanIdField: 'id',
      parentSpanIdField: 'parent',
      parentSpanLookupFields: 'caller',
    };
    fc.assert(
      fc.property(
        fc.array(node, { minLength: 1, maxLength: 30, size: 'max' }),
        fc.constantFrom([], ['app', 'id']),
        (nodes, spanGroupFields) => {
          const traces = transformLogs(
            nodes.map((each) => ({ ...each, req: 'r', time: iso(each.ms) })),
            { ...base, spanGroupFields }
          );
          expectSound(traces, nodes.length);
          expect(spansOf(traces).filter((span) => !span.parentSpanId)).toHaveLength(1);
        }
      ),
      { seed: 4, numRuns: 300 }
    );
  });
});

test('an Error, a Date, a Map and a Set keep what they hold', () => {
  const at = new Date(1.8e12);
  const [err, cyclic] = [Object.assign(new RangeError('boom'), { code: 7 }), new Error('again')];
  cyclic.cause = cyclic;
  const shared = { n: 1 };
  const more = { sizes: new Map([['a', 1]]), tags: new Set(['x']), shared, too: shared };
  const traces = transformLogs([
    { timestamp: at, trace_id: 'a', message: 'x', err, ...more },
    { timestamp: at, trace_id: 'b', message: 'y', err: cyclic },
  ]);
  const spans = spansOf(traces);
  expect(spans.map(({ status }) => status.message)).toEqual(['boom', 'again']);
  expect(attributesOf(spans[0].events[0])).toMatchObject({
    timestamp: '2027-01-15T08:00:00.000Z',
    'err.type': 'RangeError',
    'err.stack': err.stack,
    'err.code': '7',
    'sizes.a': '1',
    'tags.0': 'x',
    'too.n': '1',
  });
});

test('a nested record is not written out as JSON', () => {
  const nested = { time: 1.8e12, trace_id: 'a', msg: 'x', user: { tags: ['new'] } };
  const stringify = jest.spyOn(JSON, 'stringify');
  const [span] = spansOf(transformLogs([nested]));
  const written = stringify.mock.calls.map(([value]) => value);
  stringify.mockRestore();
  expect(written).not.toContain(nested);
  expect(attributesOf(span.events[0])).toMatchObject({ 'user.tags.0': 'new' });
});

describe('an odd object', () => {
  const line = (more: object) => ({ time: 1.8e12, trace_id: 'a', msg: 'x', ...more });
  const fail = () => {
    throw new Error('closed');
  };
  const revoked = Proxy.revocable({}, {});
  revoked.revoke();

  test.each([
    ['a getter that throws', Object.defineProperty(line({}), 'traceId', { get: fail, enumerable: true })],
    ['such a getter further in', line({ v: Object.defineProperty({}, 'a', { get: fail, enumerable: true }) })],
    ['a revoked proxy', line({ v: revoked.proxy })],
    ['a toJSON that throws, beside a Date', line({ at: new Date(0), v: { toJSON: fail } })],
  ])('with %s is skipped and told of', (_, odd) => {
    const traces = transformLogs([line({}), odd]);
    expect(spansOf(traces).flatMap(({ events }) => events)).toHaveLength(1);
    expect(traces.notices).toContainEqual(expect.objectContaining({ code: 'unreadable', count: 1 }));
  });

  test('keeps NaN and Infinity beside a Date', () => {
    const [span] = spansOf(transformLogs([line({ rate: NaN, most: Infinity, at: new Date(0) })]));
    expect(attributesOf(span.events[0])).toMatchObject({ rate: 'NaN', most: 'Infinity' });
  });

  test('fails by an Error whose toJSON leaves the message out', () => {
    const err = Object.assign(new Error('boom'), { secret: 's', toJSON: () => ({ code: 5 }) });
    const [span] = spansOf(transformLogs([line({ err })]));
    expect(span.status).toEqual({ code: 2, message: 'boom' });
    expect(Object.keys(attributesOf(span.events[0])).filter((key) => key.startsWith('err.'))).toEqual([
      'err.type',
      'err.message',
      'err.stack',
      'err.code',
    ]);
  });
});

test('<time> in a pattern takes a time with a space in it', () => {
  const traces = transformLogs(['2026-03-20 09:15:00,123 ERROR r17 too cold'], {
    patterns: ['<time> <level> <run> <message>'],
    traceIdField: 'run',
  });
  expect(spansOf(traces)).toMatchObject([
    { startTimeUnixNano: '1773998100123000000', status: { code: 2, message: 'too cold' } },
  ]);
});
