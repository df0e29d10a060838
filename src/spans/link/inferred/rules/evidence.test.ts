// Evidence that a program leaves in other places than a field with the item's id.
import { call, draw, forestOf, line, progress, run, status, thrown } from '../../../../../tests/support/logs';
import { clockOf } from '../../../judge/state';
import { warningsOf } from '../../../judge/warnings';
import { isUncertain } from '../../../model/uncertainty';
import { explain } from '../../../text/explain';

const IDS = ['ORD-a1', 'ORD-b2', 'ORD-c3', 'ORD-d4'];
const WORKER = { service_name: 'worker', session_id: 'w' };

/** What each span of that name is under, with a question mark where that is uncertain. */
const homes = (forest, name) =>
  forest.spans
    .filter((span) => span.name === name)
    .sort((a, b) => a.start.ms - b.start.ms)
    .map((span) => (span.parent?.name ?? 'none') + (isUncertain(span) ? '?' : ''));
const outcomes = (forest) => forest.spans.filter(({ role }) => role === 'item').map(({ outcome }) => outcome);

function handing(from, to, fn, input, response, more = {}) {
  const [request, answer] = call(from, to, fn, input, more);
  return [request, { ...answer, response_json: response }];
}

/** All items are under way at once, so time tells nothing. */
const pool = (work, more = {}) => [
  status(0, 'Started', { input: { totalItems: IDS.length }, ...more }),
  IDS.map((id, i) => [progress(1 + i, id, i + 1, IDS.length, more), work(10 + i, id, i)]),
  status(900, 'Completed', more),
];

describe('an id that a response hands out', () => {
  test('ties calls to the item through any number of steps, also from within a URL', () => {
    const forest = forestOf(
      pool((t, id, i) => [
        handing(t, t + 20, 'hold', { order: id }, { hold: { id: `h_9${i}x` } }),
        handing(t + 30, t + 50, 'pay', { url: `/holds/h_9${i}x/pay` }, { paymentId: 70 + i }),
        call(t + 60, t + 80, 'ship', { paymentId: 70 + i }, { error: i === 2 && 'no stock' }),
      ])
    );
    expect([homes(forest, 'pay'), homes(forest, 'ship')]).toEqual([IDS, IDS]);
    expect(outcomes(forest)).toEqual(['ok', 'ok', 'error', 'ok']);
    expect(explain(forest.spans.find(({ name }) => name === 'ship')).text).toBe(
      '`paymentId` = 70 matches an id that `pay` returned for this item.'
    );
  });

  test('is followed into a worker, and on from there', () => {
    const forest = forestOf(
      pool((t, id, i) => [
        handing(t, t + 20, 'enqueue', { order: id }, { taskId: `task-${i}77` }),
        handing(t + 2000, t + 2010, 'render', { task: `task-${i}77` }, { fileId: `f${i}55` }, WORKER),
        call(t + 2020, t + 2030, 'upload', { fileId: `f${i}55` }, WORKER),
      ])
    );
    expect([homes(forest, 'render'), homes(forest, 'upload')]).toEqual([IDS, IDS]);
  });

  test('ties nothing if one item fetched it and all use it', () => {
    const forest = forestOf(
      pool((t, id, i) => [
        handing(t, t + 5, 'read', { order: id }, i === 0 ? { sessionId: 'sess-4411' } : {}),
        call(t + 30, t + 50, 'audit', { sessionId: 'sess-4411' }),
      ])
    );
    expect(homes(forest, 'audit')).not.toContain('ORD-a1');
  });

  test('is uncertain if two items were handed it', () => {
    const customerId = (i) => `cust-${Math.min(i, 2)}00`;
    const forest = forestOf(
      pool((t, id, i) => [
        handing(t, t + 5, 'read', { order: id }, { customerId: customerId(i) }),
        call(t + 30, t + 50, 'mail', { customerId: customerId(i) }),
      ])
    );
    expect(homes(forest, 'mail')).toEqual(['ORD-a1', 'ORD-b2', 'ORD-d4?', 'ORD-d4?']);
  });

  test('is not a small number under another name', () => {
    const forest = forestOf(
      pool((t, id, i) => [
        handing(t, t + 5, 'read', { order: id }, { rowId: 40 - i }),
        i < 2 ? call(t + 30, t + 50, 'restock', { quantity: 40 - i }) : [],
      ])
    );
    expect(homes(forest, 'restock')).toEqual(['none', 'none']);
  });

  test("goes before another item's id that it equals by chance", () => {
    const ids = ['1001', '1002', '1003', '1004'];
    const work = (t, id) => [
      handing(t + 1, t + 5, 'create', { legacyId: id }, { accountId: Number(id) + 1 }),
      call(t + 10, t + 20, 'activate', { accountId: Number(id) + 1 }),
    ];
    expect(homes(forestOf(run(ids, work)), 'activate')).toEqual(ids);
  });

  test('counts anew in each run', () => {
    const work = (t, id, n) => [
      handing(t, t + 5, 'read', { order: id }, { customerId: `cust-${n}00` }),
      call(t + 130, t + 150, 'mail', { customerId: `cust-${n}00` }),
    ];
    const forest = forestOf([run(IDS, work), run(IDS, work, { start: 60_000 })]);
    expect(homes(forest, 'mail')).toEqual([...IDS, ...IDS]);
  });
});

test.each([
  ['in a URL', (id) => ({ url: `https://api.example.org/v1/orders/${id}?full=1` })],
  ['in a nested field', (id) => ({ message: { body: { ref: id } } })],
  ['in a file name', (id) => ({ path: `out/${id}.pdf` })],
])("an item's id counts %s, in its own process and in a worker", (_, inputOf) => {
  const forest = forestOf(
    pool((t, id) => [call(t, t + 20, 'read', inputOf(id)), call(t + 2000, t + 2020, 'print', inputOf(id), WORKER)])
  );
  expect([homes(forest, 'read'), homes(forest, 'print')]).toEqual([IDS, IDS]);
});

describe('a job in another process', () => {
  const child = (t, i, more) => {
    const own = { name: 'Render', fn: 'render', service_name: 'child', session_id: `c${i}`, ...more };
    return [status(t + 30, 'Started', own), status(t + 90, i === 1 ? 'Failed' : 'Completed', own)];
  };

  test('is under the item whose id it has, and fails it', () => {
    const forest = forestOf(pool((t, id, i) => child(t, i, { input: { shard: id } })));
    expect(homes(forest, 'Render')).toEqual(IDS);
    expect(outcomes(forest)).toEqual(['ok', 'error', 'ok', 'ok']);
  });

  test('is under the item whose call handed on its trace id', () => {
    const forest = forestOf(
      pool((t, id, i) => [call(t, t + 100, 'spawn', { id }, { trace_id: `t${i}` }), child(t, i, { trace_id: `t${i}` })])
    );
    expect(homes(forest, 'Render')).toEqual(IDS);
  });

  test('is under its item also where no other item starts one', () => {
    const forest = forestOf(pool((t, id, i) => (i === 1 ? child(t, i, { input: { path: `in/${id}.mp4` } }) : [])));
    expect([homes(forest, 'Render'), outcomes(forest)]).toEqual([['ORD-b2'], ['ok', 'error', 'ok', 'ok']]);
  });

  test('stays apart if it has neither', () => {
    expect(homes(forestOf(pool((t, _, i) => child(t, i, {}))), 'Render')).toEqual(Array(4).fill('none'));
  });

  test('two that name each other’s items do not both nest', () => {
    const job = (name, own, other) => {
      const more = { name, service_name: name, input: { about: other } };
      return [status(0, 'Started', more), progress(1, own, 1, 1, { service_name: name }), status(9, 'Completed', more)];
    };
    expect(forestOf([job('A', 'a-100', 'b-100'), job('B', 'b-100', 'a-100')]).roots).toHaveLength(1);
  });
});

test('a second pass that is a job gets its own calls, and makes good what it gets through', () => {
  const again = { name: 'Leftovers', fn: 'again' };
  const forest = forestOf([
    run(IDS, (t, id, n) => call(t + 1, t + 20, 'pay', { id }, { error: n > 2 && 'busy' }), { ended: false }),
    status(500, 'Started', { ...again, input: { totalItems: 2 } }),
    IDS.slice(2).map((id, i) => [
      progress(510 + 50 * i, id, i + 1, 2, again),
      call(511 + 50 * i, 530 + 50 * i, 'pay', { id }, { error: i === 1 && 'busy' }),
    ]),
    status(700, 'Completed', again),
    status(701, 'Completed', { input: { successful: 3, failed: 1 } }),
  ]);
  expect(homes(forest, 'Leftovers')).toEqual(['Import']);
  expect(outcomes(forest)).toEqual(['ok', 'ok', 'retried', 'error', 'ok', 'error']);
  expect(warningsOf(forest.roots[0], clockOf(forest))).toEqual([]);
});

test("a call in the millisecond in which one run ends and the next starts is the next one's", () => {
  const again = { name: 'Retry', fn: 'again' };
  const forest = forestOf([
    run(IDS, (t, id) => call(t + 1, t + 20, 'pay', { id })),
    [status(500, 'Started', again), progress(500, IDS[0], 1, 1, again), status(520, 'Completed', again)],
    call(500, 510, 'pay', { id: IDS[0] }, { error: 'busy' }),
  ]);
  expect(forest.runs.map(({ failures, strayErrors }) => [failures, strayErrors])).toEqual([
    [0, undefined],
    [1, undefined],
  ]);
});

describe('two runs at once with the same item ids', () => {
  const homeRuns = (forest) =>
    forest.spans.filter(({ name }) => name === 'save').map((span) => [span.parent.parent.lines[0].ms % 10, span]);
  test.each([
    ['a tenant in a URL', (key) => ({ input: { tenant: key } }), (key, id) => ({ url: `/t/${key}/orders/${id}` })],
    [
      'a base URL',
      (key) => ({ input: { base: `https://${key}.example.org/` } }),
      (key, id) => ({ url: `https://${key}.example.org/${id}` }),
    ],
    ['the name of the job', (key) => ({ name: key, fn: key }), (key, id) => ({ job: key, id })],
  ])('are told apart by %s', (_, ofRun, inputOf) => {
    const one = (key, at) => [
      status(at, 'Started', ofRun(key)),
      IDS.map((id, i) => [
        progress(10 + at + 100 * i, id, i + 1, 4, ofRun(key)),
        call(30 - at + 100 * i, 50 + 100 * i, 'save', inputOf(key, id), { error: key === 'south' && 'down' }),
      ]),
      status(900 + at, 'Completed', ofRun(key)),
    ];
    const placed = homeRuns(forestOf([one('north', 0), one('south', 1)]));
    expect(placed.map(([at, span]) => `${at} ${span.outcome} ${span.evidence.kind}`).sort()).toEqual([
      ...Array(4).fill('0 ok key'),
      ...Array(4).fill('1 error key'),
    ]);
  });
});

test('a call that names its job belongs to it', () => {
  const forest = forestOf([
    pool(() => []),
    call(50, 60, 'checkpoint', { job: 'Import', last: IDS[3] }),
    call(70, 80, 'other', {}),
  ]);
  expect([homes(forest, 'checkpoint'), homes(forest, 'other')]).toEqual([['Import'], ['none']]);
});

describe('a call in the millisecond of its message', () => {
  const orders = [(lines) => lines, (lines) => [...lines].reverse()];
  describe.each([0, 20])('that takes %d ms', (ms) => {
    test.each(orders)('belongs to the item, with a key or without', (inOrder) => {
      const lines = IDS.flatMap((id, i) => [
        progress(1000 * i, id, i + 1, undefined),
        ...call(1000 * i, 1000 * i + ms, 'handle', { id }),
        ...call(1000 * i, 1000 * i + ms, 'ack', { queue: 'orders' }),
      ]);
      const forest = forestOf(inOrder(lines));
      expect([homes(forest, 'handle'), homes(forest, 'ack')]).toEqual([IDS, IDS.map((id) => `${id}?`)]);
    });

    test.each(orders)('belongs to the run, where each message is one', (inOrder) => {
      const lines = IDS.flatMap((id, i) => [
        status(1000 * i, 'Started', { input: { messageId: id } }),
        ...call(1000 * i, 1000 * i + ms, 'run', { step: 'parse' }),
        ...call(1000 * i, 1000 * i + ms, 'store', { messageId: id }),
        status(1000 * i + ms, 'Completed', { input: { messageId: id } }),
      ]);
      const forest = forestOf(inOrder(lines));
      expect([homes(forest, 'run'), homes(forest, 'store')]).toEqual(Array(2).fill(Array(4).fill('Import')));
    });
  });
});

test('in a pool, a closing progress line that counts the items done is still of its item', () => {
  const ids = [...IDS, 'ORD-e5', 'ORD-f6'];
  const finishing = [0, 1, 2, 4, 3, 5];
  const forest = forestOf([
    status(0, 'Started', { input: { totalItems: 6 } }),
    ids.map((id, i) => progress(1 + i, id, i + 1, 6)),
    finishing.map((i, done) => progress(100 + done, ids[i], done + 1, 6)),
    status(200, 'Completed'),
  ]);
  expect(forest.roots[0].children.map(({ name, position, lines }) => [name, position, lines.length])).toEqual(
    ids.map((id, i) => [id, i + 1, 2])
  );
});

describe('an answer that comes after the caller gave up', () => {
  const request = (t, input) => line(t, 'score', 'Calling score', { input_json: input, peer_service: 'SYS1' });
  const timeout = (t, input) => ({ ...request(t, input), message: 'score failed', ...thrown('timed out') });
  const answer = (t, input) => ({ ...request(t, input), message: 'score done', response_json: { ok: true } });
  const withThird = (work) =>
    forestOf(run(IDS, (t, id, n) => (n === 3 ? work(t, id) : [request(t + 1, { id }), answer(t + 60, { id })])));

  test('stays with its call, which has failed and is no longer for it', () => {
    const forest = withThird((t, id) => [request(t + 1, { id }), timeout(t + 50, { id }), answer(t + 130, { id })]);
    const [late] = forest.roots[0].children[2].children;
    expect([late.lines.length, late.end.ms - late.start.ms, outcomes(forest)]).toEqual([
      3,
      49,
      ['ok', 'ok', 'error', 'ok'],
    ]);
  });

  test.each([
    [answer, 'retried'],
    [timeout, 'error'],
  ])('does not speak for the next attempt', (ends, outcome) => {
    const forest = withThird((t, id) => {
      const [first, second] = [1, 2].map((attempt) => ({ id, attempt }));
      return [
        request(t + 1, first),
        timeout(t + 20, first),
        request(t + 21, second),
        answer(t + 30, first),
        ends(t + 60, second),
      ];
    });
    expect(forest.roots[0].children[2].children.map(({ lines }) => lines.length)).toEqual([3, 2]);
    expect(outcomes(forest)[2]).toBe(outcome);
    expect(draw(forest)).not.toContain('no response');
  });

  test.each([
    ['both attempts time out', [request, timeout, request, answer, timeout, answer], 'error'],
    ['it comes after the retry has worked', [request, timeout, request, answer, answer], 'retried'],
  ])('is told from that of a retry with the same input, where %s', (_, steps, outcome) => {
    const forest = withThird((t, id) => steps.map((step, i) => step(t + 1 + 10 * i, { id })));
    expect([forest.roots[0].children[2].children.length, outcomes(forest)[2]]).toEqual([2, outcome]);
  });
});

test("in a pool with a span around each item, another item's progress line does not part a call", () => {
  const ids = { trace_id: 't1', span_id: 's1' };
  const attempt = (t, error) => call(t, t + 20, 'post', { url: '/hook' }, { ...ids, error });
  const work = [call(2, 5, 'read', { id: IDS[0] }, ids), attempt(10, 'busy'), attempt(40)];
  const others = [100, 200, 300, 400].map((t) => call(t, t + 20, 'post', { url: '/hook' }));
  const lines = IDS.slice(0, 3).map((id, i) => progress([1, 20, 50][i], id, i + 1, 3, i === 0 ? ids : {}));
  const posts = forestOf([status(0, 'Started'), lines, work, others]).spans.filter(({ name }) => name === 'post');
  expect(posts.map((span) => span.lines.length)).toEqual(Array(6).fill(2));
});

test('in a pool, a retry in the millisecond of its error makes that good', () => {
  const apart = (lines) => lines.map((each) => ({ ...each, trace_id: each.event_id }));
  const work = (t, id, i) =>
    i === 0
      ? [call(t, 20, 'save', { id }, { error: 'busy' }), call(20, 40, 'save', { id })].map(apart)
      : apart(call(t, t + 20, 'save', { id }));
  expect(outcomes(forestOf(pool(work)))).toEqual(['retried', 'ok', 'ok', 'ok']);
});

test("in a pool, a failed repeat of a call that had worked may be another item's, and is marked", () => {
  const forest = forestOf([
    pool((t, id) => call(t, t + 20, 'get', { id })),
    call(50, 60, 'get', { id: IDS[0] }, { error: 'busy' }),
  ]);
  expect(homes(forest, 'get')).toEqual([...IDS, 'ORD-a1?']);
});
