import {
  call,
  draw,
  forestOf,
  line,
  named,
  picture,
  progress,
  run,
  status,
  thrown,
} from '../../../../../tests/support/logs';
import { callersOf, inputOf, loggedResponse } from '../../../../formats/record/payload';
import { isUncertain } from '../../../model/uncertainty';
import { explainPairing } from '../../../text/explain';

const show = (...lines) => draw(forestOf(lines));
const spanOf = (id) => ({ trace_id: `t-${id}`, span_id: `s-${id}` });
const to = (peer, more = {}) => ({ peer_service: peer, ...more });
/** A job of one item, with a span around it. */
const oneItem = (work) => [
  status(0, 'Started'),
  progress(1, 'V-1', 1, 1, spanOf(1)),
  work.flat().map((each) => ({ ...each, ...spanOf(1) })),
  status(999, 'Completed'),
];
/** Without a span, each line gets a trace id of its own. */
const spanless = (lines) => lines.flat().map((each) => ({ ...each, trace_id: `own-${each.event_id}` }));
const callsOf = (lines) =>
  forestOf(lines)
    .spans.filter(({ role }) => role === 'transaction')
    .map((span) => `${span.lines.map(({ ms }) => ms % 1000).join('-')}${isUncertain(span) ? '?' : ''}`)
    .sort();

describe('one span around an item', () => {
  test('each call has its own row, peer and outcome, and a later note forgives nothing', () => {
    const work = [
      call(2, 9, 'read', { id: 'V-1' }, to('CRM')),
      call(9, 20, 'summarise', { chars: 900 }, to('AI', { error: 'HTTP 500' })),
      line(21, 'run.release', 'Lock released', { response_json: { released: true } }),
      line(22, 'run', 'Moving on'),
    ];
    expect(show(oneItem(work))).toBe(picture`
      Import completed, 1 item, 1 failed
        V-1 (1/1) ✕ HTTP 500
          read → CRM <item-trace>
          summarise → AI ✕ HTTP 500 <item-trace>
          run.release <item-trace>
          run <item-trace>`);
  });

  test('one function that calls several peers makes a call of each', () => {
    const work = [
      call(2, 9, 'handle', { id: 1 }, to('CRM', { error: 'no' })),
      call(10, 20, 'handle', { id: 1 }, to('Mail')),
    ];
    expect(show(oneItem(work))).toContain('V-1 (1/1) ✕ no\n    handle → CRM ✕ no <item-trace>\n    handle → Mail');
  });

  test.each([
    ['a DEBUG line', { level: 'debug', response_json: { hit: true } }],
    ['a fallback at WARN', { level: 'warn', response_json: { cached: true } }],
    ['a remark', {}],
  ])('%s from the same function and peer is no retry', (_, more) => {
    const work = [
      call(2, 9, 'get', {}, to('CRM', { error: 'no' })),
      line(12, 'get', 'Using the cache', to('CRM', more)),
    ];
    expect(named(forestOf(oneItem(work)), 'V-1').outcome).toBe('error');
  });

  test('DEBUG and TRACE lines within a call are part of it', () => {
    const details = ['debug', 'trace'].map((level, i) =>
      line(4 + i, 'get', 'Cache miss', { level, response_json: {} })
    );
    expect(callsOf(oneItem([call(2, 9, 'get', {}, to('CRM')), details]))).toEqual(['2-4-5-9']);
  });

  test('a retry forgives once it has succeeded, and not while it waits', () => {
    const outcome = (end) =>
      named(
        forestOf(oneItem([call(2, 9, 'get', {}, to('A', { error: 'no' })), call(9, end, 'get', {}, to('A'))])),
        'V-1'
      ).outcome;
    expect([outcome(undefined), outcome(20)]).toEqual(['error', 'retried']);
  });

  test('the success of a call for another record forgives nothing', () => {
    const work = [call(2, 9, 'put', { sku: 'a' }, { error: 'no' }), call(10, 20, 'put', { sku: 'b' })];
    expect(named(forestOf(oneItem(work)), 'V-1').outcome).toBe('error');
  });
});

test('in a request with no job, each call is a row under the handler', () => {
  const ids = { ...spanOf(1), client_name: 'portal', acting_user: 'u-7' };
  const forest = forestOf([
    call(0, 50, 'handle', {}, ids),
    call(1, 9, 'read', {}, to('CRM', ids)),
    call(10, 20, 'send', {}, to('Mail', { ...ids, error: 'no' })),
  ]);
  expect(draw(forest)).toBe(picture`
    handle
      read → CRM <enclosed>
      send → Mail ✕ no <enclosed>`);
  expect(callersOf(forest.lines)).toEqual([
    ['Client', 'portal'],
    ['Acting user', 'u-7'],
    ['Service principal', ''],
  ]);
});

test('calls that are started together are siblings', () => {
  const work = [call(2, 90, 'a', {}, to('A')), call(2, 50, 'b', {}, to('B')), call(3, 20, 'c', {}, to('C'))];
  expect(named(forestOf(oneItem(work)), 'V-1').children.map(({ name }) => name)).toEqual(['a', 'b', 'c']);
});

describe('calls with no span', () => {
  const bare = ([request, answer], message = answer.message) => [
    request,
    { ...answer, message, input_json: undefined },
  ];

  test.each([
    ['input', (from, end, id) => call(from, end, 'get', { id }, to('A'))],
    ['message', (from, end, id) => bare(call(from, end, 'get', { id }, to('A')), `Found ${id}`)],
  ])('are paired by %s although they overlap', (pairing, get) => {
    const lines = spanless([get(1, 30, 'M-2201'), get(2, 20, 'M-2202'), get(3, 40, 'M-2203')]);
    expect(callsOf(lines)).toEqual(['1-30', '2-20', '3-40']);
    expect(forestOf(lines).roots[1].pairing).toBe(pairing);
  });

  test('by peer, or as the only one open', () => {
    const lines = spanless([
      bare(call(1, 30, 'get', {}, to('A'))),
      bare(call(2, 20, 'get', {}, to('B'))),
      bare(call(30, 40, 'get', {}, to('A'))),
    ]);
    expect(callsOf(lines)).toEqual(['1-30', '2-20', '30-40']);
  });

  test('where nothing tells, a response is a marked guess and an error goes to no call', () => {
    const lines = spanless([
      bare(call(1, 30, 'get', { id: 1 }, to('A', { error: 'no' }))),
      bare(call(2, 20, 'get', { id: 2 }, to('A'))),
    ]);
    expect(callsOf(lines)).toEqual(['1-20?', '2?', '30?']);
    expect(explainPairing(forestOf(lines).roots[2]).text).toMatch(/Nothing tells whose it is/);
  });

  test('an error that is logged after its span was closed finds its request', () => {
    const [request, error] = call(1, 9, 'get', { id: 1 }, to('A', { error: 'no' }));
    expect(callsOf([{ ...request, ...spanOf(1) }, error, call(20, 29, 'get', { id: 2 }, to('A', spanOf(2)))])).toEqual([
      '1-9',
      '20-29',
    ]);
  });

  test('a remark is not the request of a later error', () => {
    expect(show(line(0, 'main', 'Service started'), line(9, 'main', 'Crashed', thrown('no')))).toBe('main\nmain ✕ no');
  });

  test('a function that logs no response ends its call with a second line', () => {
    const mail = (t, id) =>
      ['Sending', 'Sent'].map((word, i) => line(t + 5 * i, 'mail', word, to('Mail', { input_json: { id } })));
    expect(callsOf([mail(1, 'a'), mail(10, 'b')])).toEqual(['1-6', '10-15']);
  });
});

describe('outcomes below ERROR', () => {
  const push = (response, level) => (t, id) => {
    const [request, answer] = call(t + 1, t + 9, 'push', { id });
    return [request, id === 'dev-2' ? { ...answer, level, response_json: response } : answer];
  };
  const showWith = (response, level) =>
    show(run(['dev-1', 'dev-2'], push(response, level)))
      .split('\n')
      .filter((_, i) => i === 0 || i > 2);

  test.each(['warn', 'info'])('failed at %s fails the call and its item', (level) => {
    expect(showWith({ outcome: 'failed', reason: 'gone' }, level)).toEqual([
      'Import completed, 2 items, 1 failed',
      '  dev-2 (2/2) ✕ push done: gone',
      '    push ✕ push done: gone <key>',
    ]);
  });

  test('skipped is counted apart', () => {
    expect(showWith('{"outcome":"skipped","reason":"opted out"}', 'warn')).toEqual([
      'Import completed, 2 items, 1 skipped',
      '  dev-2 (2/2) ⊘ skipped: opted out',
      '    push ⊘ skipped: opted out <key>',
    ]);
  });

  test('a bare WARN is shown, and fails nothing', () => {
    expect(showWith({ slow: true }, 'warn')).toEqual([
      'Import completed, 2 items',
      '  dev-2 (2/2)',
      '    push ⚠ push done <key>',
    ]);
  });
});

test('payloads that are spread over labels link, and read as one input and one response', () => {
  const spread = ({ input_json = {}, response_json = {}, ...rest }) => ({
    ...rest,
    ...Object.fromEntries(Object.entries(input_json).map(([key, value]) => [`input_json_${key}`, String(value)])),
    ...Object.fromEntries(Object.entries(response_json).map(([key, value]) => [`response_json_${key}`, String(value)])),
  });
  const forest = forestOf(
    run(['u-701', 'u-702'], (t, id) => call(t + 1, t + 150, 'get', { unit: id, kind: 'x' }), { ended: false }).map(
      spread
    )
  );
  const get = named(forest, 'u-701').children[0];
  expect([inputOf(get.lines[0]), loggedResponse(get.lines[1])]).toEqual([{ kind: 'x', unit: 'u-701' }, { ok: 'true' }]);
});

test.each([spanOf(1), {}])('a response that is stamped before its request is flagged, with ids %j', (ids) => {
  const lines = [call(9, 4, 'get', { id: 1 }, to('A', ids)), spanless(call(20, 29, 'get', { id: 2 }, to('A')))];
  expect(show(ids.span_id ? lines : spanless(lines))).toBe(
    'get → A (response stamped 5 ms before the request)\nget → A'
  );
});

test('a warning with no response ends a call, unless it says that the call goes on', () => {
  const lookUp = (t, message) => {
    const [request] = call(t, undefined, 'get', { id: t }, to('A'));
    return [request, { ...line(t + 5, 'get', message, to('A')), level: 'warn', trace_id: request.trace_id }];
  };
  const forest = forestOf([
    call(0, 5, 'get', { id: 0 }, to('A')),
    lookUp(10, 'Not found'),
    lookUp(20, 'Still waiting'),
  ]);
  expect(forest.roots.map(({ open }) => open)).toEqual([false, false, true]);
});
