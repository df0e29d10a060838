import fc from 'fast-check';
import { codes, draw, forestOf, iso, named, picture, T0 } from '../../../../tests/support/logs';
import { transformLogs } from '../../../index';
import { compareSpans, durationMs, encloses } from '../../model/span';
import { EnclosureIndex } from './enclosureIndex';

const BASE = { traceIdField: 'req', spanNameField: 'op', serviceNameField: 'app', timestampField: 'at' };
const BY_ID = { ...BASE, spanIdField: 'sid', parentSpanIdField: 'pid', endTimeField: 'until' };
const BY_GROUP = { ...BASE, spanGroupFields: ['app', 'op'], parentSpanLookupFields: 'caller', endTimeField: 'until' };
const row = (from, to, op, more = {}) => ({ req: 'r', app: 'svc', op, at: iso(from), until: iso(to), ...more });

test('without span ids or group fields, each line is a span, under one root', () => {
  expect(draw(forestOf([row(0, 0, 'a'), row(1, 1, 'b')], BASE))).toBe(picture`
    trace r
      a <same-trace>
      b <same-trace>`);
});

test('lines with one span id are one span, named by their commonest name', () => {
  const forest = forestOf(
    [row(0, 0, 'x', { sid: 1 }), row(4, 4, 'y', { sid: 1 }), row(9, 9, 'y', { sid: '1' })],
    BY_ID
  );
  expect(forest.spans.map((span) => [span.name, span.lines.length, durationMs(span)])).toEqual([['y', 3, 9]]);
});

test('a missing parent gets one marked stand-in, below the real root', () => {
  const forest = forestOf(
    [row(0, 9, 'root', { sid: 1 }), row(1, 2, 'a', { sid: 2, pid: 7 }), row(3, 4, 'b', { sid: 3, pid: 7 })],
    BY_ID
  );
  expect(draw(forest)).toBe(picture`
    root
      missing parent 7 <same-trace>
        a <parent-id>
        b <parent-id>`);
  expect(codes(forest)).toContain('missing-parent');
});

test('a cycle is cut at its earliest span, with a notice', () => {
  const forest = forestOf([row(1, 9, 'b', { sid: 'b', pid: 'a' }), row(0, 9, 'a', { sid: 'a', pid: 'b' })], BY_ID);
  expect(draw(forest)).toBe('a\n  b <parent-id>');
  expect(codes(forest)).toContain('cycle');
});

test('clock skew is flagged, and the times stay as logged', () => {
  const forest = forestOf([row(10, 50, 'a', { sid: 1 }), row(4, 20, 'b', { sid: 2, pid: 1 })], BY_ID);
  expect(draw(forest)).toBe('a\n  b (starts 6 ms before its parent) <parent-id>');
  expect([named(forest, 'a').start.ms, named(forest, 'b').start.ms, forest.roots[0].reach.start.ms]).toEqual([
    T0 + 10,
    T0 + 4,
    T0 + 4,
  ]);
  expect(codes(forest)).toContain('clock-skew');
});

test('lookup takes the innermost enclosing span, or else the last earlier one, with a notice', () => {
  const db = (from, op) => row(from, from + 1, op, { app: 'db', caller: 'svc' });
  const forest = forestOf(
    [row(0, 50, 'outer'), row(10, 20, 'inner', { caller: 'svc' }), db(12, 'q1'), db(30, 'q2'), db(60, 'q3')],
    BY_GROUP
  );
  expect(draw(forest)).toBe(picture`
    outer
      inner <lookup-enclosing>
        q1 [db] <lookup-enclosing>
        q3 [db] <lookup-earlier>
      q2 [db] <lookup-enclosing>`);
  expect(codes(forest)).toContain('guessed-parent');
});

test('a parent id works with several group fields, and one that dangles does not block the lookup', () => {
  const lines = [
    row(0, 9, 'a', { sid: 1 }),
    row(1, 2, 'b', { sid: 2, pid: 1 }),
    row(3, 4, 'c', { app: 'db', pid: 99, caller: 'svc' }),
  ];
  expect(draw(forestOf(lines, { ...BY_ID, ...BY_GROUP }))).toBe('a\n  b <parent-id>\n  c [db] <lookup-enclosing>');
});

test('a retry within one group is not merged into one bar', () => {
  const step = (ms, msg, code = 0) => row(ms, ms, 'pay', { msg, code });
  expect(
    draw(
      forestOf([step(0, 'Paying'), step(5, 'Refused', 502), step(9, 'Paying'), step(12, 'Paid')], {
        ...BY_GROUP,
        statusCodeField: 'code',
      })
    )
  ).toBe(picture`
    pay ↻ retried
      attempt 1 ✕ status 502: Refused <attempt>
      attempt 2 <attempt>`);
});

test.each([
  [
    [0, '0', 0.0, '0.0', false, 'false', '', null, 'OK', 'success', 'STATUS_CODE_OK', 100, 200, '204', '301 Moved'],
    'auto',
    'ok',
  ],
  [[1, -1, 2, 404, '500', true, 'ERROR', 'timeout'], 'auto', 'error'],
  [[0, '0', false, '', null], 'nonZero', 'ok'],
  [[200, 'OK', 1], 'nonZero', 'error'],
])('the statuses %j under the rule %s are %s', (values, statusRule, outcome) => {
  const outcomes = values.map(
    (code) => forestOf([row(0, 0, 'a', { code })], { ...BASE, statusCodeField: 'code', statusRule }).roots[0].outcome
  );
  expect(outcomes).toEqual(values.map(() => outcome));
});

test('of the kind rules, the first that one line meets in full wins', () => {
  const spanKindRules = [
    { match: { app: 'svc', verb: 'send' }, kind: 'SPAN_KIND_PRODUCER' },
    { match: { verb: 'get' }, kind: 3 },
  ];
  const lines = [
    row(0, 0, 'a', { verb: 'get' }),
    row(1, 1, 'a', { verb: 'send' }),
    row(2, 2, 'b', { verb: 'get' }),
    row(3, 3, 'c', { app: 'db', verb: 'send' }),
  ];
  const forest = forestOf(lines, { ...BY_GROUP, spanKindRules, defaultSpanKind: 'Internal' });
  expect(['a', 'b', 'c'].map((name) => named(forest, name).kind)).toEqual(['producer', 'client', 'internal']);
});

test.each([
  [{ durationUnit: 's' }, 1.5, 0, 1500],
  [{ durationUnit: 'us' }, '2500', 0, 2.5],
  [{}, '1m30s', 0, 90_000],
  [{ durationAnchor: 'end' }, 40, -40, 40],
])('a duration with %j of %j', (more, took, startsAt, ms) => {
  const [span] = forestOf([row(0, 0, 'a', { took })], { ...BASE, durationField: 'took', ...more }).roots;
  expect([span.start.ms - T0, durationMs(span)]).toEqual([startsAt, ms]);
});

test('a duration that cannot be read is named', () => {
  expect(forestOf([row(0, 0, 'a', { took: 'n/a' })], { ...BASE, durationField: 'took' }).notices.at(-1).text).toContain(
    'such as "n/a"'
  );
});

test('a chain 20,000 deep is linked and exported', () => {
  const lines = Array.from({ length: 20_000 }, (_, i) => row(i, 50_000 - i, 'step', { sid: i + 1, pid: i }));
  const { spans } = transformLogs(lines, BY_ID).resourceSpans[0].scopeSpans[0];
  expect(spans.every((span, i) => span.parentSpanId === spans[i - 1]?.spanId)).toBe(true);
  expect(spans).toHaveLength(20_000);
});

test('the enclosure index agrees with a plain search', () => {
  const span = fc
    .tuple(fc.nat(30), fc.nat(30), fc.uuid())
    .map(([ms, length, id]) => ({ id, name: '', lines: [], start: { ms, ns: 0 }, end: { ms: ms + length, ns: 0 } }));
  fc.assert(
    fc.property(fc.array(span, { maxLength: 60, size: 'max' }), span, (spans, inner) => {
      spans.sort(compareSpans);
      expect(new EnclosureIndex(spans).enclosing(inner, false)).toBe(spans.findLast((outer) => encloses(outer, inner)));
    }),
    { seed: 7, numRuns: 300 }
  );
});
