import { call, draw, forestOf, line, picture, run, thrown } from '../../../../../tests/support/logs';

const show = (...lines) => draw(forestOf(lines));
const T = { trace_id: 't' };

test('a request and its response are one transaction, with its peer', () => {
  expect(show(call(0, 9, 'lookup', {}, { peer_service: 'SYS1' }))).toBe('lookup → SYS1');
});

test('lines with one span id are one transaction, whatever their functions', () => {
  const span = { ...T, span_id: 's' };
  const forest = forestOf([call(0, 9, 'lookup', {}, span), line(4, 'parse', 'Parsing', span)]);
  expect(forest.spans.map(({ name, lines }) => [name, lines.length])).toEqual([['lookup', 3]]);
});

test('a request with no response is open, but a remark is not', () => {
  expect(
    show(
      line(0, 'main', 'Service started'),
      call(1, 2, 'get', {}),
      call(3, undefined, 'get', {}),
      call(4, undefined, 'post', {}, { peer_service: 'SYS1' })
    )
  ).toBe(picture`
    main
    get
    get … no response
    post → SYS1 … no response`);
});

test('an integration session nests under its own first and last line', () => {
  expect(
    show(
      line(0, 'session', 'Integration Started', T),
      call(1, 5, 'validate', {}, T),
      call(5, 8, 'store', {}, T),
      line(9, 'session', 'Integration Completed', T)
    )
  ).toBe(picture`
    session
      validate <enclosed>
      store <enclosed>`);
});

test('a trace nests across services, also while it is under way', () => {
  const hop = (from, to, name) => call(from, to, name, {}, { ...T, service_name: name, peer_service: 'next' });
  expect(show(hop(0, undefined, 'gateway'), hop(1, undefined, 'orders'), hop(2, 3, 'payments'))).toBe(picture`
    gateway [gateway] → next … no response
      orders [orders] → next … no response <enclosed>
        payments [payments] → next <enclosed>`);
});

test('a trace with no span around the others gets a root', () => {
  expect(show(call(0, 5, 'a', {}, T), call(6, 9, 'b', {}, T))).toBe(picture`
    trace t
      a <same-trace>
      b <same-trace>`);
});

test('parallel calls of one function on one trace id stay apart, and each gets its own downstream call', () => {
  const down = (from, id) => call(from, from + 1, 'query', { id }, { ...T, service_name: 'db' });
  const forest = forestOf([
    call(0, 50, 'get', { id: 1 }, T),
    call(1, 40, 'get', { id: 2 }, T),
    down(10, 1),
    down(20, 2),
  ]);
  expect(
    forest.roots[0].children.map((span) => [
      span.end.ms - span.start.ms,
      span.children[0].lines[0].fields.input_json.id,
    ])
  ).toEqual([
    [50, 1],
    [39, 2],
  ]);
});

test.each([12, 10])('a retry on the same trace id, at %d ms, shows each attempt', (retryAt) => {
  expect(
    show(call(0, 10, 'post', { attempt: 1 }, { ...T, error: 'HTTP 503' }), call(retryAt, 20, 'post', { attempt: 2 }, T))
  ).toBe(picture`
    post ↻ retried
      post ✕ HTTP 503 <same-trace>
      post <same-trace>`);
});

test('an error followed by a response is a success', () => {
  expect(show(call(0, 20, 'post', {}, T), line(10, 'post', 'Retrying', { ...T, ...thrown('busy') }))).toBe(
    'post ↻ retried'
  );
});

test("calls that all carry the job's trace id still go to their own items", () => {
  expect(show(run(['a', 'b'], (t) => call(t, t + 100, 'put', {}, T), T))).toBe(picture`
    Import completed, 2 items
      a (1/2)
        put <time-before>
      b (2/2)
        put <time-before>`);
});

test("the rest of an item's trace follows it, nested or not", () => {
  const work = (t, id) => [
    ...call(t + 1, t + 50, 'handle', { id }, { trace_id: id }),
    ...call(t + 5, t + 9, 'sign', {}, { trace_id: id }),
    ...call(t + 900, t + 910, 'consume', {}, { trace_id: id, service_name: 'queue' }),
  ];
  expect(show(run(['doc-1'], work))).toBe(picture`
    Import completed, 1 item
      doc-1 (1/1)
        handle <key>
          sign <enclosed>
        consume [queue] <same-trace>`);
});

test('a line of another format joins a sovdev trace, whichever way the id is written', () => {
  const pino = {
    level: 30,
    time: Date.UTC(2026, 2, 10, 9) + 5,
    name: 'db',
    msg: 'query',
    trace_id: '4BF92F3577B34DA6A3CE929D0E0E4736',
  };
  expect(show(call(0, 9, 'get', {}, { trace_id: '4bf92f35-77b3-4da6-a3ce-929d0e0e4736' }), [pino])).toBe(picture`
    get
      query [db] <enclosed>`);
});
