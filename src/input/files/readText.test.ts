import fc from 'fast-check';
import { unwrap } from '../unwrap';
import { linesOfObjects } from './objects';
import { readText } from './readText';

const RECORDS = [
  { time: '2026-03-10T09:15:00Z', msg: 'first } "{', tags: ['a', { b: 'c\\' }] },
  { time: '2026-03-10T09:15:01Z', msg: 'again' },
  { time: '2026-03-10T09:15:01Z', msg: 'again' },
];
const [ONE, TWO, THREE] = RECORDS.map((record) => JSON.stringify(record));
const PRETTY = RECORDS.map((record) => JSON.stringify(record, null, 4));

const read = (text: string, name = 'in.log') => readText(text, name);
const plain = ({ lines, notices }) => [
  lines.map(({ id, ms, labels, text, origin }) => [id, ms, labels, text, origin]),
  notices,
];
const labelsOf = (text: string, name?: string) => read(text, name).lines.map((line) => line.labels);
const messagesOf = (text: string) => read(text).notices.map((notice) => `${notice.severity}: ${notice.text}`);

describe('JSON records', () => {
  test.each([
    ['JSON Lines', `${ONE}\n${TWO}\n${THREE}\n`],
    ['BOM, CRLF and blank lines', `\ufeff\r\n${ONE}\r\n  \r\n  ${TWO}  \r\n${THREE}`],
    ['CR alone', `${ONE}\r${TWO}\r${THREE}\r`],
    ['joined and truncated files', `\0\0\0\0${ONE}\n\ufeff${TWO}\n\x1e${THREE}\n\x1a`],
    ['one line', `${ONE}${TWO} ${THREE}`],
    ['lines that end in commas', `${ONE},\n${TWO},\n${THREE},\n`],
    ['an array', JSON.stringify(RECORDS)],
    ['an indented array', JSON.stringify(RECORDS, null, '\t')],
    ['an array with a trailing comma', `[\n${ONE},\n${TWO},\n${THREE},\n]\n`],
    ['an array a line', `[${ONE},${TWO}]\n[${THREE}]\n`],
    ['indented objects', PRETTY.join('\n')],
    ['indented objects with nothing between', PRETTY.join('')],
  ])('give the same lines and ids from %s', (_form, text) => {
    expect(plain(read(text))).toEqual(plain(linesOfObjects(RECORDS, 'in.log')));
  });

  test('have no store time, and a real repeat has an id of its own', () => {
    const { lines, notices } = linesOfObjects(RECORDS, 'logs');
    expect(lines).toMatchObject(RECORDS.map((labels) => ({ labels, text: '', ms: NaN })));
    expect([new Set(lines.map((line) => line.id)).size, notices]).toEqual([3, []]);
  });

  test("are mended where they have Python's NaN or a trailing comma", () => {
    expect(labelsOf('{"a": NaN, "b": [-Infinity, ], "c": "NaN,]",}')).toEqual([
      { a: 'NaN', b: ['-Infinity'], c: 'NaN,]' },
    ]);
  });

  test('keep the digits of long integers', () => {
    expect(labelsOf('{"id":9007199254740993}\n{"id":7}')).toEqual([{ id: '9007199254740993' }, { id: 7 }]);
  });

  test.each([
    [`> npm start\n\n[nodemon] go\n${ONE}\n${TWO}`, '2 lines with no log record, such as a banner (first at line 1)'],
    [`${ONE}\n${TWO}\n${THREE.slice(0, 30)}`, '1 record cut off by the end of the file (at line 3)'],
    [`${ONE}\n{"time":\n${TWO}\n`, '1 record of invalid JSON (at line 2)'],
    [`${ONE}\n{"msg":"half a str\n${TWO}\n`, '1 record of invalid JSON (at line 2)'],
    [`${PRETTY[0]}\n{\n    "a": [1,\n${PRETTY[1]}\n`, '1 record of invalid JSON (at line 11)'],
    [`[${ONE},{"a":oops},${TWO}]`, '1 record of invalid JSON (at line 1)'],
    [JSON.stringify(RECORDS, null, 2).slice(0, -20), '1 record cut off by the end of the file (at line 16)'],
    [`[${ONE},null,${TWO},7]`, '2 values where a log record should be (first at item 2)'],
  ])('survive damage, which is named: %#', (text, skipped) => {
    expect(labelsOf(text)).toEqual(RECORDS.slice(0, 2));
    expect(messagesOf(text)).toEqual([`warning: in.log: skipped ${skipped}.`]);
  });

  test('say so when an array never closes', () => {
    expect(labelsOf(`[\n${ONE},\n${TWO},`)).toEqual(RECORDS.slice(0, 2));
    expect(messagesOf(`[\n${ONE},\n${TWO},`)).toEqual([expect.stringContaining('array is cut off at line 3')]);
  });
});

describe('lines of text', () => {
  test('are passed on as they are', () => {
    const lines = ['[INFO] ready, set', '{main} started, at last', 'plain'];
    expect(read(lines.join('\r\n')).lines).toMatchObject(lines.map((text) => ({ text, labels: {}, ms: NaN })));
  });

  test('stay among JSON if they are logfmt or begin with a time', () => {
    const { lines, notices } = read(`${ONE}\nlevel=info msg="a, b"\n2026-03-10 09:15:00 ready\n`);
    expect([lines.map((line) => line.text), notices]).toEqual([
      ['', 'level=info msg="a, b"', '2026-03-10 09:15:00 ready'],
      [],
    ]);
  });

  test.each([
    ['I, [2026-03-10T09:15:00.000000 #4]  INFO -- : one', 'E, [2026-03-10T09:15:01.000000 #4] ERROR -- : two'],
    ['Starting up, please wait', '2026-03-10 09:15:00,000 INFO ready'],
    ['[2026-03-10 09:15:00] query', 'select id, time, name', '  from parcels'],
    ['\x1b[32m[INFO]\x1b[0m one, two', '[WARN] three, four'],
    ['2026-03-10T09:15:00.000Z\tINFO\tsynced\t{"a": 1, "b": 2}', '2026-03-10T09:15:01.000Z\tINFO\tdone\t{"a": 1}'],
  ])('are neither CSV nor broken JSON: %s', (...lines) => {
    expect(read(lines.join('\n'))).toMatchObject({ lines: lines.map((text) => ({ text })), notices: [] });
  });

  test('keep a payload that is printed below them', () => {
    const text = '2026-03-10 09:15:00 sent\n{\n  "a": 1\n}';
    expect(read(text)).toMatchObject({ lines: [{ text }], notices: [] });
  });

  test.each([
    ["Grafana's text download", `1773134100123\t2026-03-10T09:15:00.123Z\t${TWO}`, 0],
    ['kubectl', `2026-03-10T09:15:00.123000045Z ${TWO}`, 45],
    ['a container runtime', `2026-03-10T10:15:00.123000045+01:00 stdout F ${TWO}`, 45],
  ])('take the time that %s puts in front', (_source, text, ns) => {
    expect(read(text).lines.map(unwrap)).toMatchObject([{ text: TWO, ms: 1773134100123, ns }]);
  });
});

describe("a store's entries as text", () => {
  test("have Grafana's common labels, further lines, and the zone that is given", () => {
    const text = 'Common labels: {"app":"post"}\nLine limit: 1000\n\n\n2026-03-10 10:15:00.123\tlost\nparcel 7\n';
    expect(readText(text, 'a.txt', { timeZone: 'Europe/Oslo' })).toMatchObject({
      lines: [{ text: 'lost\nparcel 7', ms: 1773134100123, labels: { app: 'post' } }],
      notices: [],
    });
    expect(read(text).notices).toMatchObject([{ code: 'no-zone' }]);
  });

  test("have logcli's labels", () => {
    const text = [
      '2026/03/10 09:20:00 Common labels: {app="post"}',
      '2026-03-10T10:15:01+01:00 {note="a \\"}\\"", pod="b"} second',
      `2026-03-10T10:15:00+01:00 {}                        ${TWO}`,
    ];
    expect(read(text.join('\n')).lines).toMatchObject([
      { text: 'second', ms: 1773134101000, labels: { app: 'post', note: 'a "}"', pod: 'b' } },
      { text: TWO, labels: { app: 'post' } },
    ]);
  });
});

describe('replies', () => {
  const ENTRY = { ms: 1773134100123, ns: 456789, text: 'hello', labels: { app: 'shop', trace_id: 'ab' } };
  const NANOS = '1773134100123456789';
  const fields = [{ name: 'labels' }, { name: 'timestamp', type: 'time' }, { name: 'body' }];
  const frame = {
    schema: { fields },
    data: { values: [[ENTRY.labels], [ENTRY.ms], ['hello']], nanos: [null, [456789]] },
  };
  const loki = (stream: object, ...extra: object[]) => ({
    status: 'success',
    data: { resultType: 'streams', result: [{ stream, values: [[NANOS, 'hello', ...extra]] }] },
  });

  test.each([
    ["Grafana's query reply", { results: { A: { status: 200, frames: [frame] } } }],
    ["the inspector's query tab", { request: {}, response: { results: { A: { frames: [frame] } } } }],
    ["the inspector's frame JSON", [frame]],
    [
      "the inspector's panel data",
      {
        series: [
          { fields: fields.map((f, i) => ({ ...f, values: frame.data.values[i], nanos: frame.data.nanos[i] })) },
        ],
      },
    ],
    [
      "Grafana's JSON download",
      [{ line: 'hello', timestamp: NANOS, date: '2026-03-10T09:15:00.123Z', fields: ENTRY.labels }],
    ],
    ["Loki's reply", loki(ENTRY.labels)],
    ["Loki's reply with metadata", loki({ app: 'shop' }, { trace_id: 'ab' })],
    ["Loki's reply with categories", loki({}, { structuredMetadata: { app: 'shop' }, parsed: { trace_id: 'ab' } })],
    ['a push to Loki', { streams: loki(ENTRY.labels).data.result }],
    ['logcli', { labels: ENTRY.labels, line: 'hello', timestamp: '2026-03-10T10:15:00.123456789+01:00' }],
  ])('are read from %s', (_form, value) => {
    const { id } = read(JSON.stringify(loki(ENTRY.labels))).lines[0];
    expect(read(JSON.stringify(value))).toMatchObject({ lines: [{ ...ENTRY, id }], notices: [] });
    expect(read(`HTTP/1.1 200 OK\n\n${JSON.stringify(value, null, 2)}`).lines).toMatchObject([ENTRY]);
  });

  test('keep long integers in a table frame', () => {
    const table = '{"schema":{"fields":[{"name":"id"}]},"data":{"values":[[9007199254740993]]}}';
    expect(labelsOf(`{"results":{"A":{"frames":[${table}]}}}`)).toEqual([{ id: '9007199254740993' }]);
  });

  test('report a failed query beside the rows of the others', () => {
    const text = JSON.stringify({ results: { A: { frames: [frame] }, B: { status: 400, error: 'parse error' } } });
    expect([read(text).lines.length, messagesOf(text)]).toEqual([1, ['error: in.log: query B failed: parse error']]);
  });

  test('are not mistaken for a record that has such a field', () => {
    const records = [{ results: { A: 1 } }, { data: { result: [] } }, { streams: [1] }, { line: 12, timestamp: NANOS }];
    expect(labelsOf(JSON.stringify(records))).toEqual(records);
  });
});

describe('CSV', () => {
  const ROWS = [
    { time: '2026-03-10 09:15:00', msg: 'a, "b"; c\n{"d":1}', id: '007' },
    { time: '2026-03-10 09:15:01', id: '9007199254740993' },
  ];
  const table = (d: string) =>
    `time${d}msg${d}id\n${ROWS[0].time}${d}"a, ""b""; c\n{""d"":1}"${d}007\n${ROWS[1].time}${d}${d}${ROWS[1].id}`;

  test.each([
    ['commas', table(',')],
    ['semicolons and CRLF', table(';').replaceAll('\n', '\r\n')],
    ['tabs and empty rows', `\n${table('\t')}\n\t\t\n\n`],
    ["Excel's hint", `\ufeffsep=;\r\n${table(';')}`],
  ])('is read with %s, whatever the name of the file', (_form, text) => {
    expect(plain(read(text))).toEqual(plain(linesOfObjects(ROWS, 'in.log')));
  });

  test.each([
    [`Export of logs,,\n\n${table(',')}`, '1 line with no log record, such as a banner (at line 1)'],
    [`${table(',')}\n2026-03-10 09:15:02,"cut`, '1 record cut off by the end of the file (at line 5)'],
    [`${table(',')}\n1,2,3,4\n`, '1 row with an unclosed quote, or more cells than the header has (at line 5)'],
  ])('survives damage, which is named: %#', (text, skipped) => {
    expect([labelsOf(text), messagesOf(text)]).toEqual([ROWS, [`warning: in.log: skipped ${skipped}.`]]);
  });

  test("takes Loki's time from the id when a spreadsheet has rounded tsNs", () => {
    const text = 'Time;Line;tsNs;id;app\n10.03.2026 10:15;hello;1,77313E+18;1773134100123456789_9f;shop';
    expect(read(text).lines).toMatchObject([{ ms: 1773134100123, ns: 456789, text: 'hello' }]);
    expect(labelsOf(text)).toEqual([{ app: 'shop' }]);
  });

  test("keeps Application Insights' name for the time", () => {
    expect(labelsOf('timestamp [UTC],name\n"3/10/2026, 9:15:00.000 AM",GET')).toEqual([
      { 'timestamp [UTC]': '3/10/2026, 9:15:00.000 AM', name: 'GET' },
    ]);
  });

  test("is Loki's in upper case too, and says when its labels were lost", () => {
    const text = 'LABELS,LINE,TSNS\n[object Object],hello,1773134100123456789';
    expect(read(text)).toMatchObject({
      lines: [{ ms: 1773134100123, text: 'hello' }],
      notices: [{ code: 'unread-labels' }],
    });
  });

  test('holds spans if it has the columns of a trace frame', () => {
    const [line] = read('traceID,spanID,startTime,duration,tags\nab,01,1773134100123.5,2.5,"[{""key"":""k""}]"').lines;
    expect(line.origin.holdsSpans).toBe(true);
    expect(line.labels).toEqual({
      traceID: 'ab',
      spanID: '01',
      startTime: 1773134100123.5,
      duration: 2.5,
      tags: [{ key: 'k' }],
    });
  });
});

describe('refusals', () => {
  const nested = (levels: number) => `${'{"a":'.repeat(levels)}1${'}'.repeat(levels)}`;

  test.each([
    [' \n', 'in.log is empty'],
    ['{"results": {"A" 1}}', 'in.log: this is not valid JSON: '],
    ['[]', 'in.log holds no log lines'],
    ['{"results":{"A":{"frames":[]}}}', 'in.log holds no log lines'],
    ['{"results":{"A":{"frames":[{"schema":{"fie', 'cut off by the end of the file'],
    ['{"status":"success","data":{"resultType":"matrix","result":[]}}', 'the result of a metric query'],
    ['{"status":"error","errorType":"bad_data","error":"bad range"}', 'the query failed: bad range'],
    ['\x7fELF\x02\x01\x01\0\0\0\x03\0>', 'in.log is binary'],
    [nested(257), 'deeper than the limit of 256 levels'],
    [nested(50_000), 'deeper than the limit of 256 levels'],
    ['['.repeat(300) + ']'.repeat(300), 'deeper than the limit of 256 levels'],
  ])('name the cause: %#', (text, cause) => {
    expect(read(text)).toMatchObject({
      lines: [],
      notices: [{ severity: 'error', text: expect.stringContaining(cause) }],
    });
  });

  test('spare what is within the limits', () => {
    expect(read(nested(256)).lines).toHaveLength(1);
  });

  test('count every one of many broken lines', () => {
    expect(read(`${'{"a":[\n'.repeat(20_000)}${ONE}`).notices).toMatchObject([{ code: 'broken-json', count: 20_000 }]);
  });
});

describe('linesOfObjects', () => {
  test('takes strings as text and counts other values', () => {
    const { lines, notices } = linesOfObjects(['a=1 b=2', null, 7, undefined, [], () => 1], 'logs');
    expect(lines).toMatchObject([{ text: 'a=1 b=2' }]);
    expect(notices).toMatchObject([{ code: 'not-an-object', count: 5 }]);
  });

  test('cuts cycles and keeps the digits of a BigInt', () => {
    const record = { id: 9007199254740993n, count: 2n, self: undefined };
    record.self = record;
    const [{ labels }] = linesOfObjects([record], 'logs').lines;
    expect(labels).toEqual({ id: '9007199254740993', count: 2, self: '[repeated object]' });
  });
});

describe('any input', () => {
  function expectAccounted({ lines, notices }) {
    expect(lines.length > 0 || notices.some((notice) => notice.severity === 'error')).toBe(true);
    for (const { id, ms, ns, text, labels } of lines) {
      expect([id, ms, ns, text, labels].map((value) => typeof value).join()).toBe('string,number,number,string,object');
    }
  }

  test('of JSON and CSV fragments gives lines or an error', () => {
    const fragment = fc.constantFrom(...'{}[]",:;\\\n\r\t 1a=', ONE, PRETTY[0], '{"', 'time,id\n', 'sep=', '\ufeff');
    const texts = fc.oneof(fc.string({ unit: fragment, maxLength: 30, size: 'max' }), fc.string({ unit: 'binary' }));
    fc.assert(
      fc.property(texts, fc.constantFrom('a.log', 'a.csv'), (text, name) => expectAccounted(read(text, name))),
      { seed: 1, numRuns: 2000 }
    );
  });

  test('that resembles a document gives lines or an error', () => {
    const { value } = fc.letrec((tie) => {
      const any = tie('value');
      const list = fc.oneof(any, fc.array(any, { maxLength: 2 }));
      const object = (...keys: string[]) => fc.dictionary(fc.constantFrom(...keys, '__proto__', 'toString'), list);
      return {
        value: fc.oneof(
          { maxDepth: 3 },
          fc.constantFrom(null, 0, 'labels', 'Time', 'Line', '1773134100123456789'),
          object('schema', 'data', 'fields', 'values', 'nanos', 'meta', 'name', 'notices', 'stream'),
          object('attributes', 'key', 'value', 'arrayValue', 'events', 'status', 'body', 'traceId')
        ),
      };
    });
    const documents = fc
      .array(value, { maxLength: 3 })
      .chain((list) =>
        fc.constantFrom<unknown>(
          list,
          { results: { A: { frames: list } } },
          { schema: { fields: list }, data: { values: list, nanos: list } },
          { data: { resultType: 'streams', result: [...list, { stream: {}, values: [...list, list] }] } },
          { resourceLogs: [{ scopeLogs: [{ logRecords: list }] }], resourceSpans: [{ scopeSpans: [{ spans: list }] }] }
        )
      );
    fc.assert(
      fc.property(documents, (document) => expectAccounted(read(JSON.stringify(document)))),
      { seed: 2, numRuns: 300 }
    );
  });

  test('cut anywhere keeps every whole record, and reports a part of one', () => {
    for (const [parts, open, separator] of [
      [[ONE, TWO], '', '\n'],
      [PRETTY, '', '\n'],
      [PRETTY, '[', ','],
    ] as const) {
      const text = open + parts.join(separator);
      const ends = parts.map((_, index) => (open + parts.slice(0, index + 1).join(separator)).length);
      for (let length = ends[0]; length <= text.length; length++) {
        const { lines, notices } = read(text.slice(0, length));
        expect(lines.map((line) => line.labels)).toEqual(RECORDS.filter((_, index) => ends[index] <= length));
        const isWhole = open === '' && ends.some((end) => end === length || end + 1 === length);
        expect(notices.map((notice) => notice.code)).toEqual(isWhole ? [] : ['cut-off']);
      }
    }
  });
});
