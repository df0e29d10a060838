import {
  call,
  codes,
  draw,
  forestOf,
  line,
  named,
  picture,
  progress,
  run,
  status,
  T0,
} from '../../../../../tests/support/logs';
import { clockOf, stateOf } from '../../../judge/state';

const idle = () => [];
const show = (...lines) => draw(forestOf(lines));
const evidenceOfItems = (forest) =>
  forest.spans.filter((span) => span.role === 'item').map((span) => span.evidence.kind);

describe('progress lines find their job', () => {
  test('by a shared trace id, even from another function', () => {
    const forest = forestOf([
      status(0, 'Started', { name: 'A', trace_id: 'a' }),
      status(1, 'Started', { name: 'B', trace_id: 'b' }),
      progress(2, 'x', 1, 1, { trace_id: 'a', fn: 'helper' }),
      progress(3, 'y', 1, 1, { trace_id: 'b' }),
    ]);
    expect(draw(forest)).toBe(picture`
      A running, 1 item
        x (1/1)
      B running, 1 item
        y (1/1)`);
    expect(evidenceOfItems(forest)).toEqual(['job-trace', 'job-trace']);
  });

  test('by function, when every line has a trace id of its own', () => {
    expect(
      show(run(['a1', 'a2'], idle, { name: 'A', fn: 'fa' }), run(['b1'], idle, { name: 'B', fn: 'fb', start: 50 }))
    ).toBe(picture`
      A completed, 2 items
        a1 (1/2)
        a2 (2/2)
      B completed, 1 item
        b1 (1/1)`);
  });

  test("not by the trace id of another job's span that happened to be open", () => {
    const leaked = { trace_id: 'open', span_id: 's' };
    expect(
      show(
        status(0, 'Started', { name: 'A', fn: 'fa' }),
        status(1, 'Started', { name: 'B', fn: 'fb', ...leaked }),
        progress(2, 'a1', 1, 2, { fn: 'fa', ...leaked })
      )
    ).toBe(picture`
      A running, 1 of 2 items seen
        a1 (1/2)
      B running, 0 items`);
  });

  test('by total, among runs of one function', () => {
    const forest = forestOf([
      run(['a1', 'a2'], idle, { name: 'A' }),
      run(['b1', 'b2', 'b3'], idle, { name: 'B', start: 10 }),
    ]);
    expect(forest.roots.map((job) => job.children.map((item) => item.name))).toEqual([
      ['a1', 'a2'],
      ['b1', 'b2', 'b3'],
    ]);
  });

  test('by counter, among runs with one total', () => {
    const forest = forestOf([
      run(['a1', 'a2', 'a3'], idle, { name: 'A' }),
      run(['b1', 'b2', 'b3'], idle, { name: 'B', start: 150 }),
    ]);
    expect(forest.roots.map((job) => job.children.map((item) => item.name))).toEqual([
      ['a1', 'a2', 'a3'],
      ['b1', 'b2', 'b3'],
    ]);
  });

  test('and where nothing tells two runs apart, that is said', () => {
    const forest = forestOf([run(['a1'], idle, { name: 'A' }), run(['b1'], idle, { name: 'B', start: 1 })]);
    expect(codes(forest)).toContain('ambiguous-run');
  });

  test('within one session', () => {
    const forest = forestOf([
      run(['a', 'b'], idle, { session_id: '1' }),
      run(['a', 'b'], idle, { session_id: '2', start: 1 }),
    ]);
    expect(forest.roots.map((job) => job.children.map((item) => item.lines[0].session))).toEqual([
      ['1', '1'],
      ['2', '2'],
    ]);
  });

  test('by its total, when a helper function logs them', () => {
    expect(
      show(
        status(0, 'Started', { input: { totalRows: 2 } }),
        progress(1, 'a', 1, 2, { fn: 'row' }),
        progress(2, 'b', 2, 2, { fn: 'row' }),
        status(3, 'Completed')
      )
    ).toBe(picture`
      Import completed, 2 items
        a (1/2)
        b (2/2)`);
  });

  test('from the message, when the input is cut off', () => {
    const cut = (each) => ({ ...each, input_json: '{"job_na' });
    expect(show(run(['a b'], idle).map(cut))).toBe(picture`
      Import completed, 1 item
        a b (1/1)`);
  });
});

describe('runs', () => {
  test('a second Started begins a new run, and leaves the first unfinished', () => {
    expect(show(run(['a', 'b', 'c'], idle).slice(0, 2), run(['a', 'b', 'c'], idle, { start: 500 }))).toBe(picture`
      Import unfinished, 1 of 3 items seen
        a (1/3)
      Import completed, 3 items
        a (1/3)
        b (2/3)
        c (3/3)`);
  });

  test('a run may end, and the next begin, within one millisecond', () => {
    const lines = [
      status(0, 'Started'),
      progress(1, 'a', 1, 2),
      progress(5, 'b', 2, 2),
      status(5, 'Completed'),
      status(5, 'Started'),
      progress(5, 'c', 1, 2),
      progress(6, 'd', 2, 2),
      status(6, 'Completed'),
    ];
    expect(show(lines)).toBe(picture`
      Import completed, 2 items
        a (1/2)
        b (2/2)
      Import completed, 2 items
        c (1/2)
        d (2/2)`);
  });

  test('progress with no Started is a job that began earlier, named by its end if it has one', () => {
    const lines = run(['a', 'b', 'c'], idle);
    expect(show(lines.slice(2))).toMatch(/^Import completed, began earlier, 2 of 3 items seen/);
    expect(show(lines.slice(2, -1))).toMatch(/^run running, began earlier, 2 of 3 items seen/);
  });

  test('without status lines, a counter that starts again is a new run', () => {
    const forest = forestOf([0, 1000].flatMap((start) => run(['a', 'b', 'c'], idle, { start }).slice(1, -1)));
    expect(forest.roots.map((job) => job.children.length)).toEqual([3, 3]);
  });

  test.each([
    ['COMPLETED', 'completed'],
    ['finished', 'completed'],
    ['Success', 'completed'],
    ['CompletedWithErrors', 'completed'],
    ['Fullført', 'completed'],
    ['FAILED', 'failed'],
    ['Aborted', 'failed'],
    ['timed_out', 'failed'],
    ['Failed to start', 'failed'],
    ['Validating', 'running'],
  ])('the status word %s means %s, and is kept as written', (word, state) => {
    const forest = forestOf([status(0, 'started'), status(9, word)]);
    expect(
      forest.roots.map((job) => [
        stateOf(job, { ...clockOf(forest), nowMs: T0 + 9, stallMs: 1000 }),
        job.run.statusWord,
      ])
    ).toEqual([[state, word]]);
  });

  test('an end logged from a catch block in another function still ends the run', () => {
    expect(show(status(0, 'Started'), status(5, 'Failed', { fn: 'main', level: 'error' }))).toBe(
      'Import failed, 0 items'
    );
  });

  test('a restarted job that logs progress before and after keeps both lines of each item', () => {
    const twice = (t, id, position) => [progress(t, id, position, 2), progress(t + 5, id, position, 2)];
    const forest = forestOf([
      [status(0, 'Started'), twice(10, 'a', 1)],
      [status(100, 'Started'), twice(110, 'a', 1), twice(120, 'b', 2), status(130, 'Completed')],
    ]);
    expect(forest.roots.map((job) => job.children.map((item) => item.lines.length))).toEqual([[2], [2, 2]]);
  });

  test('a count of items done, logged before and after each, makes one item of the two lines', () => {
    const lines = ['a', 'b'].map((id, i) => [progress(10 * i + 1, id, i, 2), progress(10 * i + 9, id, i + 1, 2)]);
    expect(show(status(0, 'Started'), lines, status(20, 'Completed'))).toBe(picture`
      Import completed, 2 items
        a (1/2)
        b (2/2)`);
  });

  test('the word that opened a run, soon after its end, opens the next', () => {
    const lines = [0, 500].map((t) => [status(t, 'Running'), progress(t + 1, 'a', 1, 1), status(t + 9, 'Success')]);
    expect(show(lines)).toBe(picture`
      Import completed, 1 item
        a (1/1)
      Import completed, 1 item
        a (1/1)`);
  });

  test('runs of one item each, logged from a helper, stay apart', () => {
    const once = (t, id) => [
      status(t, 'Started'),
      progress(t + 1, id, 1, 1, { fn: 'step' }),
      status(t + 9, 'Completed'),
    ];
    expect(show(once(0, 'a'), once(100, 'b'))).toBe(picture`
      Import completed, 1 item
        a (1/1)
      Import completed, 1 item
        b (1/1)`);
  });

  test("a progress line with a span's ids goes by its total, although another run started in that span", () => {
    const leaked = { trace_id: 'open', span_id: 'open' };
    const forest = forestOf([
      status(0, 'Started', { name: 'A', input: { total: 2 } }),
      status(1, 'Started', { name: 'B', input: { total: 3 }, ...leaked }),
      progress(2, 'a', 1, 2, leaked),
    ]);
    expect(named(forest, 'a').parent.name).toBe('A');
  });

  test('a second line for an item joins it, and the same id with a new counter does not', () => {
    expect(
      show(
        status(0, 'Started'),
        progress(1, 'a', 1, 2),
        progress(2, 'a', 1, 2, { level: 'error', input: { error: 'no' } }),
        progress(3, 'a', 2, 2)
      )
    ).toBe(picture`
      Import running, 2 items, 1 failed
        a (1/2) ✕ no
        a (2/2)`);
  });
});

describe('a job with no end', () => {
  const open = run(['a', 'b'], idle, { ended: false, session_id: '1' });
  const stateAt = (lines, ms, more = {}) => {
    const forest = forestOf(lines);
    return stateOf(forest.roots[0], { ...clockOf(forest), nowMs: T0 + ms, ...more });
  };

  test('is running, then stalled', () => {
    expect([300_199, 300_200].map((ms) => stateAt(open, ms))).toEqual(['running', 'stalled']);
  });

  test('is stalled although a call keeps failing', () => {
    expect(
      stateAt(
        [
          open,
          call(201, 202, 'save', { id: 'b' }, { session_id: '1', error: 'x' }),
          call(290_000, 290_001, 'save', { id: 'b' }, { session_id: '1', error: 'x' }),
        ],
        301_000
      )
    ).toBe('stalled');
  });

  test('is cut off, not stalled, when its newest lines are not loaded', () => {
    expect(stateAt(open, 900_000, { isLoaded: () => false })).toBe('cut off');
  });

  test('is not replaced by a replica that starts between two of its lines', () => {
    const replica = status(210, 'Started', { session_id: '2' });
    expect([220, 60_000].map((ms) => stateAt([open, replica], ms))).toEqual(['running', 'unfinished']);
  });
});

test("lines with the job's trace id or function go under the job, but only while it runs", () => {
  const forest = forestOf([
    line(-5, 'run', 'Warming up'),
    run(['a'], idle, { trace_id: 'job' }),
    call(10, 20, 'fetchList', {}, { trace_id: 'job' }),
    line(30, 'run', 'List fetched'),
  ]);
  expect(draw(forest)).toBe(picture`
    run
    Import completed, 1 item
      fetchList <own-trace>
      run <own-function>
      a (1/1)`);
  expect(named(forest, 'Import').failures).toBe(0);
});
