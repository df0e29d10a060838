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
} from '../../../../tests/support/logs';
import { explain } from '../../text/explain';

const show = (...lines) => draw(forestOf(lines));
const numbers = (count) => Array.from({ length: count }, (_, i) => String(i + 1));
/** For each call of a function, the item or job that it is under. */
const homes = (lines, fn) =>
  forestOf(lines)
    .spans.filter((span) => span.name === fn)
    .sort((a, b) => a.start.ms - b.start.ms)
    .map((span) => span.parent?.name);

describe('by key', () => {
  test('an input field that equals the item id', () => {
    const forest = forestOf(
      run(['17', '42'], (t, id) => call(t + 1, t + 9, 'push', { order: { id: Number(id) }, attempt: 1 }))
    );
    expect(draw(forest)).toBe(picture`
      Import completed, 2 items
        17 (1/2)
          push <key>
        42 (2/2)
          push <key>`);
    expect(explain(named(forest, 'push'))).toEqual({
      strength: 'inferred',
      text: '`order.id` = 17 matches the item id.',
    });
  });

  test.each([
    ['a token of the id', (id) => ({ customerId: id.slice(-3) })],
    ['that token as a number', (id) => ({ customerId: Number(id.slice(-3)) })],
    ['the id in a URL', (id) => ({ url: `https://crm.example/v1/customers/${id}?page=1` })],
    ['a token of the id in a URL', (id) => ({ url: `/v1/customers/${id.slice(-3)}` })],
    ['the input itself', (id) => id],
    ['an argument list', (id) => ({ args: [id, true] })],
  ])('%s, although the calls overlap', (_, input) => {
    const ids = ['customer-001', 'customer-002', 'customer-003', 'customer-004'];
    expect(
      homes(
        run(ids, (t, id) => call(t + 1, Math.min(499, t + 250), 'get', input(id))),
        'get'
      )
    ).toEqual(ids);
  });

  test('another value on the progress line', () => {
    const lines = [
      status(0, 'Started'),
      ...['a', 'b'].map((id, i) =>
        progress(i + 1, `row ${id}`, i + 1, 2, { input: { mail: `${id}@example.org`, region: 'EU' } })
      ),
      call(3, 9, 'send', { region: 'EU', to: 'b@example.org' }),
      call(4, 9, 'send', { region: 'EU', to: 'a@example.org' }),
    ];
    expect(homes(lines, 'send')).toEqual(['row b', 'row a']);
  });

  test('the id in the message, when there is no input', () => {
    const lines = run(['SKU-10', 'SKU-20'], (t, id) => [line(t + 150, 'check', `Shelf of ${id} is empty`)], {
      ended: false,
    });
    expect(homes(lines, 'check')).toEqual(['SKU-10', 'SKU-20']);
  });

  test('an integer too long for a number', () => {
    const ids = ['9007199254740993', '9007199254740992'];
    expect(
      homes(
        run(ids, (t, id) => call(t + 1, t + 150, 'get', `{"id":${id}}`), { ended: false }),
        'get'
      )
    ).toEqual(ids);
  });

  test('not a field that hits small ids by chance', () => {
    const ids = numbers(12);
    expect(
      homes(
        run(ids, (t, id) => call(t + 1, t + 9, 'push', { lines: ((id * 5) % 12) + 1, order: Number(id) })),
        'push'
      )
    ).toEqual(ids);
  });

  test.each([
    ['case', ['Ann@Example.no', 'Bo@Example.no', 'Cy@Example.no'], (id) => id.toLowerCase()],
    ['leading zeros', ['98', '99', '100'], (id) => id.padStart(6, '0')],
  ])('an id that differs only in %s', (_, ids, spell) => {
    const forest = forestOf(run(ids, (t, id) => call(t + 1, t + 99, 'get', { userId: spell(id) })));
    const calls = forest.spans.filter((span) => span.name === 'get');
    expect(calls.map((span) => span.parent.name)).toEqual(ids);
    expect(explain(calls[0]).text).toBe(`\`userId\` = ${spell(ids[0])} matches the item id.`);
  });

  test('two fields that make the id together', () => {
    const get = (t, id) => call(t + 1, t + 250, 'get', { tenant: id.split(':')[0], number: Number(id.split(':')[1]) });
    const forest = forestOf(run(['north:17', 'south:17', 'north:18'], get));
    expect(draw(forest)).toBe(picture`
      Import completed, 3 items
        north:17 (1/3)
          get <key>
        south:17 (2/3)
          get <key>
        north:18 (3/3)
          get <key>`);
    expect(explain(named(forest, 'get')).text).toBe('`tenant` with `number` = north:17 matches the item id.');
  });

  test("a call stays itself when a stray line takes its span's ids in its first millisecond", () => {
    const ids = { trace_id: 't', span_id: 's' };
    const work = (t, id) => [
      line(t, 'metrics', 'Memory', { ...ids, event_id: '0' }),
      call(t, t + 9, 'get', { id }, ids),
    ];
    expect(show(run(['id-1'], work))).toBe(picture`
      Import completed, 1 item
        id-1 (1/1)
          get <key>`);
  });

  test.each([
    ['before', 0, 99],
    ['after', -99, 0],
  ])('an id that two items in a row have, with progress %s the work', (_, from, to) => {
    const forest = forestOf(run(['id-1', 'id-1', 'id-2', 'id-2'], (t, id) => call(t + from, t + to, 'get', { id })));
    expect(forest.roots[0].children.map((item) => item.children.length)).toEqual([1, 1, 1, 1]);
  });

  test('small ids, while parallel workers are ahead of the progress lines', () => {
    const get = (id, to) => call(id, to, 'get', { userId: id });
    const done = [1, 2, 3].map((id) => [get(id, 100 * id), progress(100 * id, String(id), id, 9)]);
    expect(homes([status(0, 'Started'), done, get(4), get(5)], 'get')).toEqual(['1', '2', '3', 'Import', 'Import']);
  });

  test('not a quantity that happens to rise', () => {
    const quantities = [1, 3, 4, 3, 4, 5, 7, 5];
    const lines = run(numbers(8), (t, _, n) => call(t + 1, t + 9, 'put', { quantity: quantities[n - 1] }));
    expect(homes(lines, 'put')).toEqual(numbers(8));
  });

  test('not a set-up call with a 1 in it', () => {
    const work = run(numbers(2), (t) => call(t + 1, t + 9, 'put', {}));
    expect(show(work, call(10, 20, 'login', { tenantId: 1 }))).toBe(picture`
      Import completed, 2 items
        1 (1/2)
          put <time-before>
        2 (2/2)
          put <time-before>
      login`);
  });

  test('work after the last progress line of a sparse job goes under the job', () => {
    const get = (t, id) => call(t, t + 5, 'get', { id });
    const lines = [status(0, 'Started'), get(10, 'id-1'), progress(20, 'id-2', 2, 3), get(21, 'id-2'), get(30, 'id-3')];
    expect(homes([lines, status(40, 'Completed')], 'get')).toEqual(['Import', 'id-2', 'Import']);
  });

  test('not an index that counts from zero', () => {
    const ids = numbers(6);
    expect(
      homes(
        run(ids, (t, id) => call(t + 1, t + 9, 'push', { index: id - 1 })),
        'push'
      )
    ).toEqual(ids);
  });

  test('a call for several items goes under the job', () => {
    expect(
      homes([run(['id-a1', 'id-b2'], () => []), call(210, 220, 'bulk', { ids: ['id-a1', 'id-b2'] })], 'bulk')
    ).toEqual(['Import']);
  });

  test('work whose item has no progress line goes under the job', () => {
    const lines = [
      status(0, 'Started'),
      ...['u-701', 'u-702', 'u-703'].map((id, i) => call(i * 10 + 1, i * 10 + 5, 'add', { id })),
      progress(26, 'u-703', 3, 3),
      status(30, 'Completed'),
    ];
    expect(show(lines)).toBe(picture`
      Import completed, 1 of 3 items seen
        add for u-701, which has no progress line <key-without-item>
        add for u-702, which has no progress line <key-without-item>
        u-703 (3/3)
          add <key>`);
  });

  test('a call for another id stays outside a job whose items are all known', () => {
    const lines = [
      run(['u-701', 'u-702'], (t, id) => call(t + 1, t + 9, 'add', { id })),
      call(150, 160, 'add', { id: 'u-999' }),
    ];
    expect(homes(lines, 'add')).toEqual(['u-701', undefined, 'u-702']);
  });

  test.each([
    ['the same function', 'save'],
    ['functions of their own', 'store'],
  ])('where two jobs offer the id to %s, timing decides', (_, fn) => {
    const job = (name, start, callee) =>
      run(numbers(5), (t, id) => call(t + 1, t + 60, callee, { id, job: name }), { name, fn: name, start });
    const calls = forestOf([job('A', 0, 'save'), job('B', 30, fn)]).spans.filter((span) => span.role === 'transaction');
    expect(calls.map((span) => [span.parent.parent.name, span.parent.name])).toEqual(
      calls.map(({ lines: [{ fields }] }) => [fields.input_json.job, fields.input_json.id])
    );
  });

  test("a line that picked up another item's span id goes to its own item", () => {
    const span = { trace_id: 't', span_id: 's' };
    const lines = [
      run(['o-101', 'o-102'], () => []),
      call(101, 290, 'push', { id: 'o-101' }, span),
      line(250, 'run', 'Item failed', { ...span, ...thrown('bad row'), input_json: { id: 'o-102' } }),
    ];
    expect(show(lines)).toBe(picture`
      Import completed, 2 items, 1 failed
        o-101 (1/2)
          push <key>
        o-102 (2/2) ✕ bad row
          run ✕ bad row <key>`);
  });
});

describe('without a key', () => {
  const blob = (from, to) => call(from, to, 'put', { bytes: 40_960 });

  test("by the trace id on the item's progress line", () => {
    const lines = [
      status(0, 'Started'),
      ...['a', 'b'].flatMap((id, i) => [
        progress(i + 1, id, i + 1, 2, { trace_id: id }),
        ...call(5 - i, 9, 'put', {}, { trace_id: id }),
      ]),
    ];
    expect(homes(lines, 'put')).toEqual(['b', 'a']);
  });

  test('by time, with progress before the work', () => {
    expect(show(run(['a', 'b'], (t) => blob(t + 1, t + 9)))).toBe(picture`
      Import completed, 2 items
        a (1/2)
          put <time-before>
        b (2/2)
          put <time-before>`);
  });

  test('by time, with progress after the work', () => {
    expect(
      homes(
        run(['a', 'b', 'c'], (t) => blob(t - 99, t - 50)),
        'put'
      )
    ).toEqual(['a', 'b', 'c']);
  });

  test('by time, when work and progress lines share their milliseconds', () => {
    expect(
      homes(
        run(['a', 'b', 'c'], (t) => blob(t, t + 100)),
        'put'
      )
    ).toEqual(['a', 'b', 'c']);
    expect(
      homes(
        run(['a', 'b', 'c'], (t) => blob(t - 100, t)),
        'put'
      )
    ).toEqual(['a', 'b', 'c']);
    expect(
      homes(
        run(['a', 'b', 'c'], (t) => blob(t, t)),
        'put'
      )
    ).toEqual(['a', 'b', 'c']);
  });

  const six = [...'abcdef'];

  test('by time, when every item makes two calls', () => {
    const lines = run(six, (t) => [blob(t + 1, t + 9), blob(t + 10, t + 19)]);
    expect(homes(lines, 'put').join('')).toBe('aabbccddeeff');
  });

  test("by time, when every item's own call has one within it", () => {
    const lines = run(six, (t, id) => [call(t + 1, t + 50, 'handle', { id }), blob(t + 10, t + 19)]);
    expect(homes(lines, 'put')).toEqual(six);
  });

  test('by time, when the items that failed skip the step', () => {
    const steps = (t, id) =>
      'be'.includes(id)
        ? call(t + 1, t + 9, 'check', {}, { error: 'no' })
        : [call(t + 1, t + 9, 'check', {}), blob(t + 10, t + 19)];
    expect(homes(run(six, steps), 'put').join('')).toBe('acdf');
  });

  test('by time, when progress is logged between two steps', () => {
    const lines = run(['id-1', 'id-2'], (t, id) => [call(t - 20, t - 1, 'load', { id }), blob(t + 1, t + 9)]);
    expect(show(lines)).toBe(picture`
      Import completed, 2 items
        id-1 (1/2)
          load <key>
          put <time-before>
        id-2 (2/2)
          load <key>
          put <time-before>`);
  });

  test('by time, in runs that follow each other within a millisecond', () => {
    const lines = [0, 400].map((start) => run(['a', 'b', 'c'], (t) => blob(t - 100, t - 1), { start }));
    expect(homes(lines, 'put').join('')).toBe('abcabc');
  });

  test('to no item, when the last one cannot be told from a tear-down call', () => {
    const lines = [run(['a', 'b', 'c'], (t) => blob(t + 1, t + 9)), blob(350, 360)];
    expect(homes(lines, 'put')).toEqual(['a', 'b', 'Import', 'Import']);
  });

  test('a timer that misses some items and hits others twice stays outside', () => {
    const ticks = [110, 190, 370, 450, 530, 610].map((t) => call(t, t + 1, 'refresh', {}));
    expect(homes([run(six, () => []), ticks], 'refresh')).toEqual(Array(6).fill(undefined));
  });

  test('to no item, when the calls overlap', () => {
    expect(
      new Set(
        homes(
          run(numbers(5), (t) => blob(t + 1, Math.min(599, t + 250))),
          'put'
        )
      )
    ).toEqual(new Set(['Import']));
  });

  test('a health check stays outside, even at one for each item', () => {
    expect(
      homes(
        run(numbers(4), (t, id) => call(t + 20, t + 22, 'healthCheck', { seq: Number(id) })),
        'healthCheck'
      )
    ).toEqual(Array(4).fill(undefined));
  });

  test('a function that also runs when no job does stays outside', () => {
    const lines = [
      run(numbers(3), (t) => call(t + 20, t + 22, 'poll', {})),
      call(-200, -198, 'poll', {}),
      call(-100, -98, 'poll', {}),
    ];
    expect(homes(lines, 'poll')).toEqual(Array(5).fill(undefined));
  });

  test('a function that runs now and then stays outside', () => {
    expect(
      homes(
        [run(numbers(9), () => []), call(310, 320, 'flush', { size: 3 }), call(710, 720, 'flush', { size: 3 })],
        'flush'
      )
    ).toEqual([undefined, undefined]);
  });
});

describe("an item's outcome", () => {
  const oneItem = (...work) => forestOf([run(['INV-1'], () => []), ...work]);
  const input = { invoice: 'INV-1' };

  test('a retry that succeeds makes it fine, and marked', () => {
    const forest = oneItem(
      call(101, 110, 'post', { ...input, attempt: 1 }, { error: 'HTTP 503' }),
      call(120, 130, 'post', { ...input, attempt: 2 })
    );
    expect(draw(forest)).toBe(picture`
      Import completed, 1 item
        INV-1 (1/1) ↻ retried
          post ✕ HTTP 503 <key>
          post <key>`);
    expect(forest.roots[0].failures).toBe(0);
  });

  test('the last attempt decides, and the item counts once', () => {
    const forest = oneItem(
      call(101, 110, 'post', input, { error: 'first' }),
      call(120, 130, 'post', input, { error: 'last' })
    );
    expect(draw(forest)).toContain('INV-1 (1/1) ✕ last');
    expect(forest.roots[0].failures).toBe(1);
  });

  test("another function's success does not make a failure good", () => {
    expect(
      named(oneItem(call(101, 110, 'post', input, { error: 'no' }), call(120, 130, 'audit', input)), 'INV-1').outcome
    ).toBe('error');
  });

  test('nor does the next page of a function that every item calls twice', () => {
    const pages = (t, id) =>
      [1, 2].flatMap((page) =>
        call(t + page * 10, t + page * 10 + 5, 'get', { id, page }, { error: id === 'id-2' && page === 1 && 'no' })
      );
    expect(named(forestOf(run(['id-1', 'id-2', 'id-3'], pages)), 'id-2').outcome).toBe('error');
  });

  test('nor does the next order line, where only some items have several', () => {
    const skus = { 'id-1': ['x'], 'id-2': ['x', 'y'], 'id-3': ['y'], 'id-4': ['gone', 'x'] };
    const reserve = (t, id) =>
      skus[id].map((sku, i) =>
        call(t + i * 10, t + i * 10 + 5, 'reserve', { id, sku }, { error: sku === 'gone' && 'no' })
      );
    expect(named(forestOf(run(Object.keys(skus), reserve)), 'id-4').outcome).toBe('error');
  });

  test('an exception at level info is a failure', () => {
    expect(
      named(
        oneItem(line(110, 'post', 'Failed', { input_json: input, exception: { type: 'Error', message: 'x' } })),
        'INV-1'
      ).outcome
    ).toBe('error');
  });

  test('an error in another service that the call survived shows, but does not fail it', () => {
    const forest = oneItem(
      call(101, 150, 'post', input, { trace_id: 't' }),
      call(110, 120, 'cache', {}, { trace_id: 't', service_name: 'other', error: 'miss' })
    );
    expect(named(forest, 'INV-1')).toMatchObject({ outcome: 'ok', failures: 1 });
    expect(named(forest, 'cache').parent.name).toBe('post');
  });
});
