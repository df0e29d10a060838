import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { linesOfOtlpDocument } from './otlp';

const recorded = (name: string) => readFileSync(join(__dirname, '../../../tests/fixtures/formats', name), 'utf8');
const pair = (key: string, value: object) => ({ key, value });
const text = (key: string, stringValue: string) => pair(key, { stringValue });

const logs = (...logRecords: unknown[]) => ({
  resourceLogs: [
    {
      resource: { attributes: [text('service.name', 'shop'), text('region', 'north')] },
      scopeLogs: [{ scope: { name: 'orders', version: '2.0', attributes: [text('team', 'web')] }, logRecords }],
    },
  ],
});

describe('logs', () => {
  test('become lines with flat, typed labels and exact times', () => {
    const document = logs({
      timeUnixNano: '1773134100123456789',
      traceId: '7C1F0B5E2A9D4C38B6E1F4A07D92C3E5',
      spanId: 'a1c4e7092b5d8f36',
      severityNumber: 'SEVERITY_NUMBER_ERROR',
      severityText: 'ERROR',
      eventName: 'order.failed',
      body: { stringValue: 'No stock' },
      attributes: [
        pair('count', { intValue: '3' }),
        pair('order.id', { intValue: '9007199254740993' }),
        pair('paid', { boolValue: false }),
        pair('skus', { arrayValue: { values: [{ stringValue: 'a' }, { doubleValue: 1.5 }] } }),
        pair('buyer', { kvlistValue: { values: [text('__proto__', 'x')] } }),
        pair('unset', {}),
      ],
    });
    const [line] = linesOfOtlpDocument(document, 'A').lines;
    expect(line).toMatchObject({ ms: 1773134100123, ns: 456789, text: 'No stock', origin: { holdsSpans: false } });
    expect(line.labels).toEqual({
      'service.name': 'shop',
      region: 'north',
      team: 'web',
      count: 3,
      'order.id': '9007199254740993',
      paid: false,
      skus: ['a', 1.5],
      buyer: JSON.parse('{"__proto__":"x"}'),
      unset: null,
      trace_id: '7c1f0b5e2a9d4c38b6e1f4a07d92c3e5',
      span_id: 'a1c4e7092b5d8f36',
      severity_text: 'ERROR',
      severity_number: 17,
      scope_name: 'orders',
      scope_version: '2.0',
      event_name: 'order.failed',
    });
  });

  test("keep an attribute's value, and the one that it hides under a longer name", () => {
    const attributes = [text('trace_id', 'own'), text('span_id', 'kept'), text('region', 'south')];
    const { lines } = linesOfOtlpDocument(logs({ traceId: 'ab'.repeat(16), spanId: '0'.repeat(16), attributes }), 'A');
    expect(lines[0].labels).toMatchObject({ trace_id: 'own', trace_id_record: 'ab'.repeat(16), span_id: 'kept' });
    expect(lines[0].labels).toMatchObject({ region: 'south', region_resource: 'north' });
    expect(lines[0].labels).not.toHaveProperty('span_id_record');
  });

  test('fall back to the observed time, keep repeats, and count what is no record', () => {
    const record = { timeUnixNano: '0', observedTimeUnixNano: '1773134100000000005' };
    const { lines, notices } = linesOfOtlpDocument(logs(record, record, {}, 7), 'A');
    expect(lines.map(({ ms, ns }) => `${ms} ${ns}`)).toEqual(['1773134100000 5', '1773134100000 5', 'NaN 0']);
    expect(lines[0].id).not.toBe(lines[1].id);
    expect(notices).toMatchObject([{ code: 'malformed-otlp', count: 1 }]);
  });
});

describe('spans', () => {
  test("of Tempo's reply take the columns of a trace frame", () => {
    const span = {
      traceId: 'fB8LXiqdTDi24fSgfZLD5Q==',
      spanId: 'ocTnCStdjzY=',
      name: 'charge',
      kind: 'SPAN_KIND_CLIENT',
      startTimeUnixNano: '1773134100000000001',
      endTimeUnixNano: '1773134100002500001',
      status: { code: 'STATUS_CODE_ERROR', message: 'declined' },
      attributes: [text('peer.service', 'bank')],
      events: [{ timeUnixNano: '1773134100001500000', name: 'retry', attributes: [pair('n', { intValue: 2 })] }],
      links: [{ traceId: 'ab'.repeat(16), spanId: 'cd'.repeat(8) }],
    };
    const resource = { attributes: [text('service.name', 'shop')] };
    const instrumentationLibrarySpans = [{ instrumentationLibrary: { name: 'http', version: '1' }, spans: [span] }];
    const [line] = linesOfOtlpDocument({ batches: [{ resource, instrumentationLibrarySpans }] }, 'A').lines;
    expect(line).toMatchObject({ ms: 1773134100000, ns: 1, origin: { holdsSpans: true } });
    expect(line.labels).toEqual({
      traceID: '7c1f0b5e2a9d4c38b6e1f4a07d92c3e5',
      spanID: 'a1c4e7092b5d8f36',
      parentSpanID: '',
      operationName: 'charge',
      serviceName: 'shop',
      serviceTags: [{ key: 'service.name', value: 'shop' }],
      startTime: 1773134100000,
      duration: 2.5,
      endTimeUnixNano: '1773134100002500001',
      tags: [{ key: 'peer.service', value: 'bank' }],
      logs: [
        {
          timestamp: 1773134100001.5,
          timeUnixNano: '1773134100001500000',
          name: 'retry',
          fields: [{ key: 'n', value: 2 }],
        },
      ],
      references: [{ traceID: 'ab'.repeat(16), spanID: 'cd'.repeat(8), tags: [] }],
      kind: 'client',
      statusCode: 2,
      statusMessage: 'declined',
      instrumentationLibraryName: 'http',
      instrumentationLibraryVersion: '1',
    });
  });

  const json = recorded('otel-traces.json');
  const document = JSON.parse(json);
  const snakeCase = json.replace(/"\w+":/g, (key) => key.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`));

  test.each([
    ['JSON in a string', json],
    ['snake case', JSON.parse(snakeCase)],
    ["Tempo's wrapper", { trace: document }],
    ['a cell', { id: 1, payload: document }],
    ['a cell of text', { id: 1, payload: json }],
    ['a column of text', { resourceSpans: JSON.stringify(document.resourceSpans) }],
  ])('are the same from %s', (_form, value) => {
    expect(linesOfOtlpDocument(document, 'A').lines).toHaveLength(6);
    expect(linesOfOtlpDocument(value, 'A')).toEqual(linesOfOtlpDocument(document, 'A'));
  });
});

test.each([
  null,
  7,
  'text',
  {},
  { batches: 3 },
  { batches: [] },
  { input: { batches: [{ size: 5 }] } },
  { trace: 'x' },
])('%j is no OTLP document', (value) => expect(linesOfOtlpDocument(value, 'A')).toBeUndefined());
