// What becomes of errors that are not simply a call's failure.
import { auditWorkload } from '../../bench/audit';
import { PLAIN_HABITS } from '../../demo/mixed/habits';
import { mixedWorkload } from '../../demo/mixed/workload';
import { finish } from '../../src/base/work/slices';
import { readText } from '../../src/input/files/readText';
import { countStates, urgencyOf } from '../../src/insights/stateGroups';
import { reportMarkdown, reportOf } from '../../src/output/report';
import { buildForest } from '../../src/spans/buildForest';
import { clockOf } from '../../src/spans/judge/state';
import { call, draw, forestOf, iso, line, named, progress, run, T0, thrown } from '../support/logs';

const MAPPING = {
  runIdField: 'run',
  itemField: 'item',
  callKeyField: 'for',
  spanNameField: 'op',
  outcomeField: 'event',
};
const ofRun = (...lines) =>
  [{ event: 'started' }, ...lines, { event: 'done' }].map((own, i) => ({ time: iso(10 * i), run: 'r1', ...own }));
const forestOfText = (rows, mapping) => finish(buildForest(readText(rows.join('\n'), 'test').lines, { mapping }));
const states = (forest) => countStates(forest.roots, clockOf(forest));

test('error lines with no id are each counted, and grouped by cause', () => {
  const causes = ['Disk 7 is full', 'Disk 12 is full', 'Certificate expired'];
  const forest = forestOfText(Array.from({ length: 12 }, (_, i) => `${iso(1000 * i)} ERROR ${causes[i % 3]}`));
  expect(states(forest)).toEqual([['unlinked-errors', 12]]);
  expect(forest.roots[0].children.map(({ failures }) => failures)).toEqual([8, 4]);
});

test.each([
  ['INFO', 'work', 1],
  ['WARNING', 'work', 0],
  ['WARNING', '<module>', 1],
])('a traceback under %s that begins in %s is %d errors', (level, frame, count) => {
  const trace = ['Traceback (most recent call last):', `  File "job.py", line 3, in ${frame}`, 'KeyError: 7'];
  expect(forestOfText([`${iso(0)} ${level} Reading row 7`, ...trace]).roots[0].failures).toBe(count);
});

test("a retry helper's warning is forgiven with the retry, and not without it", () => {
  const work = (t, id, n) => [
    call(t + 1, t + 10, 'save', { id }, { error: 'busy', peer_service: 'db' }),
    line(t + 11, 'withRetry', 'Waiting 20 ms', { ...thrown('busy'), level: 'warn', input_json: { id } }),
    n === 1 ? call(t + 30, t + 40, 'save', { id }, { peer_service: 'db' }) : [],
  ];
  const { children } = forestOf(run(['A-100', 'B-200'], work)).roots[0];
  expect(children.map((item) => [item.outcome, ...item.children.map(({ outcome }) => outcome)].join())).toEqual([
    'retried,forgiven,forgiven,ok',
    'error,error,error',
  ]);
});

test.each([
  [
    '"finished" makes no failure good',
    [
      { item: 'a', event: 'failed' },
      { item: 'a', event: 'finished' },
    ],
    'with-failures',
  ],
  [
    '"done" with no new start makes none good',
    [
      { item: 'a', event: 'failed' },
      { item: 'a', event: 'done' },
    ],
    'with-failures',
  ],
  [
    'a negative exit code fails a run',
    [
      { item: 'a', event: 'done' },
      { event: 'finished', returncode: -9 },
    ],
    'failed',
  ],
  [
    'nested counts count',
    [
      { item: 'a', event: 'done' },
      { event: 'finished', stats: { failed: 2 } },
    ],
    'with-failures',
  ],
  [
    'a line after a fatal one changes nothing',
    [{ level: 'fatal', message: 'db gone' }, { message: 'closing' }],
    'failed',
  ],
  ['"finished" alone is fine', [{ item: 'a', event: 'finished' }], 'fine'],
  ['`success: false` fails an item', [{ item: 'a', event: 'done', success: false }], 'with-failures'],
  [
    'an exit code fails a run',
    [
      { item: 'a', event: 'done' },
      { event: 'finished', exitCode: 1 },
    ],
    'failed',
  ],
  [
    'a count of failures counts',
    [
      { item: 'a', event: 'done' },
      { event: 'finished', failed: 1 },
    ],
    'with-failures',
  ],
  ['a fatal last line fails a run', [{ level: 'fatal', message: 'db gone' }], 'failed'],
])('in mapped lines, %s', (_, lines, state) => {
  const all = ofRun({ item: 'a', event: 'started' }, ...lines);
  expect(states(forestOf(lines.at(-1).item ? all : all.slice(0, -1), MAPPING))).toEqual([[state, 1]]);
});

test.each([
  ['Traceback (most recent call last):', 'failed-trace'],
  ['java.lang.RuntimeException: boom', 'failed-trace'],
  ['Processed 10 rows: 10 OK, 0 ERROR', 'fine'],
  ['No ERROR found', 'fine'],
  ['shard 0 ERROR could not write', 'failed-trace'],
  ['TypeError: x is not a function', 'failed-trace'],
])('a Lambda invocation that prints "%s" is %s', (text, state) => {
  const id = 'RequestId: 11111111-aaaa-4bbb-8ccc-000000000001';
  const rows = [`START ${id} Version: 1`, text, `END ${id}`].map((row, i) => `${iso(100 * i)} ${row}`);
  expect(states(forestOfText(rows))).toEqual([[state, 1]]);
});

test('a response that tells of a failure is a warning on its run', () => {
  const poll = (t, id) =>
    call(t + 1, t + 9, 'poll', { id }).map((each, i) => (i ? { ...each, response_json: { status: 'failed' } } : each));
  expect(states(forestOf(run(['A-100'], poll)))).toEqual([['in-doubt', 1]]);
});

test('`success: false` on a progress line outweighs its outcome', () => {
  const closing = (t, id) => [progress(t + 9, id, 1, 1, { input: { outcome: 'done', success: false } })];
  expect(states(forestOf(run(['A-100'], closing)))).toEqual([['with-failures', 1]]);
});

test('a task that failed is more urgent than one that is fine', () => {
  const rows = ['done', 'failed'].flatMap((event, i) =>
    ['started', event].map((word, at) => ({ time: iso(10 * i + at), task: event, event: word }))
  );
  const forest = forestOf(rows, { traceIdField: 'task', outcomeField: 'event' });
  const [fine, failed] = forest.roots.map((root) => urgencyOf(root, clockOf(forest)));
  expect(failed).toBeLessThan(fine);
});

test("the report has a task's warning", () => {
  const rows = [{ event: 'started' }, { event: 'done' }, { level: 'error', message: 'cache down' }];
  const mapping = { traceIdField: 'task', outcomeField: 'event' };
  const forest = forestOf(
    rows.map((own, i) => ({ time: iso(i), task: 't1', ...own })),
    mapping
  );
  expect(reportMarkdown(reportOf(forest, clockOf(forest)))).toMatch(/1 task with a warning: .*cache down/);
});

test('a call that works for another order makes no failure good', () => {
  const charge = (order, event) => ({ for: 'a', op: 'charge', order, event });
  const lines = [charge(17, 'started'), charge(17, 'failed'), charge(18, 'started'), charge(18, 'done')];
  expect(named(forestOf(ofRun({ item: 'a', event: 'processing' }, ...lines), MAPPING), 'a').outcome).toBe('error');
});

test('the error of a call whose item has no line counts for its run', () => {
  const forest = forestOf(ofRun({ for: 'a', op: 'charge', event: 'failed' }), MAPPING);
  expect([states(forest), named(forest, 'charge').evidence.kind]).toEqual([
    [['with-failures', 1]],
    'call-without-item',
  ]);
});

test('an error that fits two waiting calls is put on neither', () => {
  const save = (event, sku) => ({ for: 'a', op: 'save', sku, event });
  const lines = [{ item: 'a', event: 'processing' }, save('started', 1), save('started', 2), save('failed')];
  const { children } = named(forestOf(ofRun(...lines), MAPPING), 'a');
  expect(children.map(({ outcome, pairing }) => `${outcome} ${pairing}`)).toEqual([
    'ok withheld',
    'ok withheld',
    'error withheld',
  ]);
});

test.each([
  [['started', 'failed', 'started', 'done'], 'retried'],
  [['started', 'done', 'started', 'failed'], 'error'],
])('lines of one second keep the order of their file, oldest or newest first: %j', (events, outcome) => {
  const tied = events.map((event) => ({ time: iso(1000), run: 'r1', item: 'a', event }));
  const rows = [{ time: iso(0), run: 'r1', event: 'started' }, ...tied].map((each) => JSON.stringify(each));
  const [oldestFirst, newestFirst] = [rows, [...rows].reverse()].map((own) => forestOfText(own, MAPPING));
  expect(named(oldestFirst, 'a').outcome).toBe(outcome);
  expect(draw(newestFirst)).toBe(draw(oldestFirst));
});

test.each([
  [10_360, 'an inner job has lost its start'],
  [11_878, 'two runs make calls that nothing tells apart'],
])('no error is hidden or moved in seed %d, where %s', (seed) => {
  // These habits would make another program of the seed.
  const others = Object.fromEntries(Object.entries(PLAIN_HABITS).slice(Object.keys(PLAIN_HABITS).indexOf('idPlace')));
  for (const fixed of [others, {}]) {
    expect(auditWorkload(mixedWorkload(seed, T0, fixed))).toMatchObject({ hiddenFailures: [], movedErrors: [] });
  }
});
