import { codes, forestOf, iso, T0 } from '../../../tests/support/logs';
import { finish } from '../../base/work/slices';
import { timeLines } from '../../cli/timeLines';
import { linesOfObjects } from '../../input/files/objects';
import { buildForest } from '../../spans/buildForest';
import { lineReader } from '../read/readLine';

const TRACE = '0af7651916cd43dd8448eb211c80319c';
const UUID = '0b1c2d3e-1111-4222-8333-444455556666';
const read = (fields: object, mapping: object) =>
  lineReader(mapping)({ id: '1', ms: T0, ns: 0, labels: {}, text: JSON.stringify(fields), origin: { name: 'A' } });

describe('a path through an envelope', () => {
  const inner = JSON.stringify({ ticket: 't1', message: 'printed' });
  const docker = { log: `${inner}\n`, stream: 'stdout', time: iso(0) };

  describe.each([
    ['log.ticket', docker],
    ['log.ticket', { date: T0 / 1000, log: inner, _p: 'F' }],
    ['message.ticket', { timestamp: T0, message: inner }],
    ['@message.log.ticket', { '@timestamp': iso(0), '@message': JSON.stringify(docker) }],
    ['attrs.tag', { ...docker, attrs: { tag: 't1' } }],
    ['logStreamName', { timestamp: T0, message: 'printed', logStreamName: 't1' }],
  ])('%s in %j', (traceIdField, envelope) => {
    const mapping = { traceIdField };
    const { lines } = linesOfObjects([envelope], 'test');
    const result = (forest) => [forest.lines.map(({ traceId, message }) => [traceId, message]), codes(forest)];
    const linked = [[['t1', 'printed']], ['detected']];

    test('is read from a file', () => expect(result(forestOf([envelope], mapping))).toEqual(linked));
    test("is read from the preview's store", () =>
      expect(result(finish(buildForest(timeLines(lines, mapping).lines, { mapping })))).toEqual(linked));
  });

  test('is read from Loki', () => expect(read(docker, { traceIdField: 'log.ticket' }).traceId).toBe('t1'));

  test('serves in a rule', () =>
    expect(
      read(docker, { itemField: 'ticket', rules: [{ match: { 'log.ticket': 't1' }, means: 'failed' }] }).isError
    ).toBe(true));

  test("gives way to the line's own field", () =>
    expect(read({ ...docker, log: `{"time":"${iso(5)}"}\n` }, { timestampField: 'time' }).ms).toBe(T0 + 5));

  test('to the text itself leaves a joined stack trace as it is', () => {
    const lines = ['Error: full\n', '    at main (a.js:1:1)\n'].map((log, i) => ({ ...docker, log, time: iso(i) }));
    expect(forestOf(lines, { messageField: 'log' }).lines[0].message).toBe('Error: full\n    at main (a.js:1:1)');
  });
});

describe.each([
  ['Airflow', { dag_id: 'etl', run_id: 'r1', task_id: 'load' }],
  ['dbt', { info: { invocation_id: 'r1', code: 'A001', msg: 'Running with dbt=1.9', level: 'info', ts: iso(0) } }],
  ['Spring Boot', { logger: 'org.springframework.batch.Step', message: 'Executing step: [load]' }],
  ['go test', { Action: 'run', Package: 'shop', Test: 'TestPay' }],
  ['GitHub Actions', { message: '##[group]Run make' }],
  ['Celery', { message: `Task mail.send[${UUID}] received` }],
  ['Sidekiq', { ts: iso(0), pid: 1, tid: 'a', lvl: 'INFO', msg: 'start', ctx: { class: 'Mail', jid: 'j1' } }],
  ['Active Job', { message: `Performing Mail (Job ID: ${UUID}) from Async(default)` }],
  ['AWS Lambda', { function_request_id: UUID, message: 'hello' }],
  ['controller-runtime', { reconcileID: UUID, controller: 'cache', msg: 'hello' }],
  ['OpenStack', { context: { request_id: `req-${UUID}` }, message: 'hello' }],
  ['Envoy', { response_code: 200, response_flags: '-', start_time: iso(0), duration: 5, method: 'GET', path: '/' }],
  ['Application Insights', { operation_Id: 'o1', itemType: 'request', name: 'GET /', duration: 5, success: true }],
])('a line of %s', (format, fields) => {
  test.each([
    ['spanNameField', 'pay', { name: 'pay' }],
    ['serviceNameField', 'shop', { service: 'shop' }],
    ['messageField', 'paid', { message: 'paid' }],
    ['levelField', 'error', { level: 'error' }],
    ['statusCodeField', 503, { isError: true, facts: { badStatus: '503' } }],
    ['timestampField', iso(7000), { ms: T0 + 7000 }],
    ['endTimeField', iso(9000), { facts: { end: { ms: T0 + 9000 } } }],
    ['durationField', 250, { facts: { end: { ms: T0 + 250 } } }],
  ])("is read by the user's %s, and is still of its format", (key, mine, expected) => {
    const line = { ...fields, mine };
    expect(read(line, { [key]: 'mine' })).toMatchObject({ format, traceId: read(line, {}).traceId, ...expected });
  });

  test('is read as before by a key whose field it lacks', () => {
    const { ms, name, message, level, traceId } = read({ ...fields, trace_id: TRACE }, {});
    const mapping = { spanNameField: 'mine', messageField: 'mine', timestampField: 'mine', levelField: 'mine' };
    expect(read({ ...fields, trace_id: TRACE }, mapping)).toMatchObject({ format, ms, name, message, level, traceId });
  });

  test("stays in its own trace where it has a field of the user's", () => {
    const line = read({ ...fields, mine: 'pay', trace_id: TRACE }, { spanNameField: 'mine' });
    expect([line.traceId, line.name, line.format === format]).toEqual([TRACE, 'pay', format === 'Envoy']);
  });
});
