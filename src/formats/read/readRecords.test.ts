import { batchJob } from '../../../demo';
import { codes, draw, fixtureForest, fixtureLines, forestOf, iso, line, T0 } from '../../../tests/support/logs';
import { parseJson } from '../../base/json/json';
import { readPath } from '../../base/json/paths';
import { finish } from '../../base/work/slices';
import { readFrames } from '../../input/frames';
import { buildForest } from '../../spans/buildForest';
import { parseMapping } from '../mapping/parseMapping';
import { exceptionOf } from '../record/exceptions';
import { normalizeTraceId } from '../record/ids';
import { parseLogfmt } from './logfmt';
import { lineReader } from './readLine';
import { RecordReader } from './readRecords';

const FORMATS = [
  ['otel-logs.json', 'OpenTelemetry'],
  ['loki-exporter.log', 'OpenTelemetry (Loki exporter)'],
  ['python-console.log', 'Python (OpenTelemetry console)'],
  ['python-json.log', 'Python (otelTraceID)'],
  ['rust-tracing.log', 'Rust tracing'],
  ['pino.log', 'pino'],
  ['winston.log', 'records'],
  ['ecs.log', 'ECS'],
  ['logfmt.log', 'logfmt'],
];

describe('detection', () => {
  test.each(FORMATS)('%s is read as %s with no mapping', (file, format) => {
    const { roots, notices } = fixtureForest(`formats/${file}`);
    expect(notices[0].text).toContain(`Read as: ${format} (`);
    expect(roots.map((root) => root.role)).toEqual(['untraced', 'span', 'span']);
    expect(
      roots.slice(1).map(({ service, children }) => [service, children.map((child) => [child.service, child.outcome])])
    ).toEqual(
      ['ok', 'error'].map((outcome) => [
        expect.stringContaining('checkout'),
        [[expect.stringContaining('payments'), outcome]],
      ])
    );
    expect(JSON.stringify(roots[2].children[0].lines.map(exceptionOf))).toMatch(/insufficient funds/i);
  });

  test("Serilog's compact JSON is read with no mapping", () => {
    const forest = forestOf([
      { '@t': iso(0), '@m': 'GET /orders', '@tr': 'a1', '@sp': '1' },
      { '@t': iso(5), '@mt': 'Query failed', '@l': 'Error', '@tr': 'a1', '@sp': '2', '@ps': '1' },
    ]);
    expect(forest.notices[0].text).toBe('Read as: Serilog (2).');
    expect(forest.spans.map((span) => [span.name, span.parent?.name, span.outcome])).toEqual([
      ['GET /orders', undefined, 'ok'],
      ['Query failed', 'GET /orders', 'error'],
    ]);
  });

  test('one input may mix formats', () => {
    const forest = finish(
      buildForest(
        ['formats/pino.log', 'formats/logfmt.log', 'sovdev/company-lookup-camel/dev.log'].flatMap(fixtureLines)
      )
    );
    expect(forest.notices[0].text).toBe('Read as: sovdev (17), logfmt (9), pino (9).');
  });

  test('ready-made traces are drawn as they are', () => {
    expect(draw(fixtureForest('formats/otel-traces.json')).split('\n').slice(3)).toEqual([
      'POST /orders [checkout]',
      '  charge card → payments <parent-id>',
      '    POST /charges [payments] ✕ Insufficient funds <parent-id>',
    ]);
  });

  test.each([
    '4bf92f3577b34da6a3ce929d0e0e4736',
    '0x4BF92F3577B34DA6A3CE929D0E0E4736',
    '4bf92f35-77b3-4da6-a3ce-929d0e0e4736',
    '1-4bf92f35-77b34da6a3ce929d0e0e4736',
    'Root=1-4bf92f35-77b34da6a3ce929d0e0e4736;Parent=53995c3f42cd8ad8;Sampled=1',
    '00-4bf92f3577b34da6a3ce929d0e0e4736-00f067aa0ba902b7-01',
  ])('the id %s', (id) => expect(normalizeTraceId(id)).toBe('4bf92f3577b34da6a3ce929d0e0e4736'));

  test('a traceparent gives the span id too', () => {
    expect(
      forestOf([{ time: iso(0), traceparent: '00-4bf92f3577b34da6a3ce929d0e0e4736-00f067aa0ba902b7-01' }]).lines[0]
        .spanId
    ).toBe('00f067aa0ba902b7');
  });

  test('logfmt with quotes, escapes and stray words', () => {
    expect(parseLogfmt('INFO a=1 msg="say \\"x=2\\"" stray b= c="cut')).toEqual({
      a: '1',
      msg: 'say "x=2"',
      b: '',
      c: 'cut',
    });
  });
});

describe('frames', () => {
  const entries = batchJob({ start: T0, items: 3, failures: [2], dialect: 'snake' });
  const labels = entries.map(({ stream, metadata }) => ({ ...stream, ...metadata }));
  const column = (name, values, more = {}) => ({ name, values, ...more });
  const [times, texts, ids] = [entries.map((e) => e.ms), entries.map((e) => e.line), entries.map((_, i) => `id${i}`)];
  const legacy = {
    fields: [column('labels', labels), column('Time', times), column('Line', texts), column('id', ids)],
  };
  const show = (...frames) => draw(finish(buildForest(finish(readFrames(frames)).lines)));
  const json = labels.map((fields, i) =>
    JSON.stringify({ ...fields, message: texts[i], input_json: JSON.parse(fields.input_json) })
  );
  const exported = labels.map((attributes, i) => JSON.stringify({ body: texts[i], attributes }));
  const stream = entries.map(() => ({ job: 'docker' }));

  test.each([
    [
      'dataplane',
      [{ fields: [column('labels', labels), column('timestamp', times), column('body', texts), column('id', ids)] }],
    ],
    [
      'per stream',
      [
        {
          fields: [
            column(
              'ts',
              times.map((ms) => new Date(ms).toISOString())
            ),
            column('line', json, { labels: stream[0] }),
            column(
              'tsNs',
              times.map((ms) => `${ms}000000`)
            ),
          ],
        },
      ],
    ],
    ['a JSON line', [{ fields: [column('labels', stream), column('Time', times), column('Line', json)] }]],
    [
      "the old exporter's line",
      [{ fields: [column('labels', stream), column('Time', times), column('Line', exported)] }],
    ],
    [
      'two queries with the same lines under other ids',
      [legacy, { refId: 'B', fields: [column('labels', stream), column('Time', times), column('Line', json)] }],
    ],
    [
      'a table',
      [
        {
          fields: [
            column('message', texts),
            ...[...new Set(labels.flatMap(Object.keys))].map((key) =>
              column(
                key,
                labels.map((fields) => fields[key] ?? null)
              )
            ),
          ],
        },
      ],
    ],
  ])('%s gives the same waterfall as the legacy frame', (_, frames) => {
    expect(show(legacy)).toContain('3 items, 1 failed');
    expect(show(...frames)).toBe(show(legacy));
  });

  test('nanoseconds are kept', () => {
    const frame = {
      fields: [column('labels', [{}]), column('Time', [T0], { nanos: [123_456] }), column('Line', ['x'])],
    };
    expect(finish(readFrames([frame])).lines[0]).toMatchObject({ ms: T0, ns: 123_456 });
  });

  test('a line fetched twice counts once, and a real repeat stays', () => {
    const frame = {
      fields: [column('labels', [{}, {}]), column('Time', [T0, T0]), column('Line', ['retry', 'retry'])],
    };
    expect(finish(buildForest(finish(readFrames([frame, frame])).lines)).lines).toHaveLength(2);
  });

  test('and so does one that a second query has parsed, but not that of another pod', () => {
    const query = (refId, ...cells) => ({
      refId,
      meta: { executedQueryString: 'Expr: {}' },
      fields: [
        column('labels', cells),
        column(
          'Time',
          cells.map(() => T0)
        ),
        column(
          'Line',
          cells.map(() => 'a=1 b=2')
        ),
      ],
    });
    const count = (...frames) => finish(buildForest(finish(readFrames(frames)).lines)).lines.length;
    expect(count(query('A', { pod: '1' }, { pod: '1' }), query('B', { pod: '1', a: '1' }, { pod: '1', a: '1' }))).toBe(
      2
    );
    expect(count(query('A', { pod: '1' }), query('B', { pod: '2' }))).toBe(2);
  });

  test('an event id that is used again for another line loses nothing', () => {
    expect(
      forestOf([line(0, 'a', 'one', { event_id: 'e' }), line(0, 'a', 'two', { event_id: 'e' })]).lines
    ).toHaveLength(2);
  });
});

describe('paths', () => {
  test.each([
    [{ a: { b: [{ c: 7 }] } }, 'a.b.0.c'],
    [{ a: { b: [{ c: 7 }] } }, 'a.b[0].c'],
    [{ a: '{"b":"{\\"c\\":7}"}' }, 'a.b.c'],
    [{ 'a.b': { c: 7 } }, 'a.b.c'],
    [{ a_b_c: 7 }, 'a.b-c'],
    [{ a_b: '{"c":7}' }, 'a.b.c'],
    [{ a: { 'b.c': 7 } }, 'a_b_c'],
    [JSON.parse('{"__proto__":{"x":7}}'), '__proto__.x'],
  ])('%j has %s', (fields, path) => expect(readPath(fields, path)).toBe(7));

  test('nothing is found on the prototype', () =>
    expect(['constructor', 'a.length', '__proto__'].map((path) => readPath({ a: 'text' }, path))).toEqual([
      undefined,
      undefined,
      undefined,
    ]));

  test('long integers keep their digits, and nothing else changes', () => {
    expect(
      parseJson(
        '{"a":12345678901234567890,"b":[-9007199254740993,1.2345678901234567e5,9007199254740991],"c":"x:12345678901234567890"}'
      )
    ).toEqual({
      a: '12345678901234567890',
      b: ['-9007199254740993', 123456.78901234567, 9007199254740991],
      c: 'x:12345678901234567890',
    });
  });
});

describe('times', () => {
  const at = (...times) => times.map((time, i) => ({ time, trace_id: 't', msg: `line ${i}` }));
  const stamps = (forest) => forest.lines.map(({ ms }) => new Date(ms).toISOString());

  test('one date that can only be day-first settles the others', () => {
    expect(stamps(forestOf(at('02/03/2026 10:00:00', '25/03/2026 10:00:00')))).toEqual([
      '2026-03-02T10:00:00.000Z',
      '2026-03-25T10:00:00.000Z',
    ]);
  });

  test('where none does, it is said to be ambiguous, and an option settles it', () => {
    expect(forestOf(at('02/03/2026 10:00:00')).notices[0].text).toMatch(
      /1 line left out: the date is ambiguous, such as "02\/03\/2026/
    );
    expect(stamps(forestOf(at('02/03/2026 10:00:00'), { dateOrder: 'mdy', timeZone: 'Europe/Oslo' }))).toEqual([
      '2026-02-03T09:00:00.000Z',
    ]);
  });

  test("a line with no usable time takes Loki's, or is left out, and never lands in 1970", () => {
    const raw = (id, ms) => ({ id, ms, ns: 0, labels: {}, text: '{"time":"soon"}', origin: { name: 'A' } });
    const { records, notices } = finish(new RecordReader({}, lineReader).read([raw('a', T0), raw('b', NaN)]));
    expect(records.map(({ ms }) => ms)).toEqual([T0]);
    expect(notices.filter(({ code }) => code === 'no-time').map(({ count }) => count)).toEqual([1, 1]);
  });

  test('plain text may begin with its time, and a time may be an hrtime pair', () => {
    expect(stamps(forestOf(['2026-03-10 09:00:00,123 INFO started', { timestamp: [T0 / 1000 + 1, 0] }]))).toEqual([
      iso(123),
      iso(1000),
    ]);
  });
});

describe('a mapping', () => {
  test('field that no line has is named, with the nearest names', () => {
    const forest = forestOf([{ time: iso(0), text: { requestId: 1, user: 2 }, zone: 3 }], {
      traceIdField: 'requestID',
    });
    expect(forest.notices.find(({ code }) => code === 'missing-field').text).toMatch(
      /^No line has the field "requestID" \(traceIdField\)\. Nearest names: "text.requestId"/
    );
  });

  test('for one format leaves the others to detection', () => {
    const forest = forestOf([{ time: iso(0), req: 'r' }, line(1, 'get', 'x')], { traceIdField: 'req' });
    expect(forest.lines.map(({ format }) => format)).toEqual(['mapped', 'sovdev']);
  });

  test('is checked key by key', () => {
    const result = parseMapping({
      traceIdField: ' req ',
      traceIdFeild: 'x',
      durationUnit: 'days',
      spanKindRules: [{ match: {}, kind: 'db' }],
    });
    expect(result.mapping).toEqual({ traceIdField: 'req' });
    expect(codes(result)).toEqual(['unknown-mapping-key', 'bad-mapping', 'bad-mapping']);
    expect(result.notices[0].text).toContain('"traceIdField"');
  });
});

test.each([
  '[2026-03-20 02:00:08] production.ERROR: No request_id=r1',
  { message: 'No', level: 400, level_name: 'ERROR', datetime: iso(0), extra: { request_id: 'r1' } },
  { short_message: 'No', timestamp: T0 / 1000, level: 3, _request_id: 'r1' },
  { msg: 'No', time: T0, level: 'info', status: 'failed', requestId: 'r1' },
])('%j is an error of its request', (each) => {
  expect(forestOf([each]).lines).toMatchObject([{ isError: true, traceId: 'r1' }]);
});

test('with no mapping, a status of 500 to 599 fails a line that is no warning', () => {
  const lines = [
    { statusCode: 503 },
    { level: 'info', res: { statusCode: 500 } },
    { level: 'warn', status: 503 },
    { status: 404 },
    { status: 'failed over' },
  ].map((fields, i) => ({ time: T0 + i, requestId: `r-${i}`, ...fields }));
  expect(forestOf(lines).lines.map(({ isError }) => isError)).toEqual([true, true, false, false, false]);
});
