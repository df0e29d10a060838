import { forestOfWorkload } from '../../bench/audit';
import { mixedWorkload } from '../../demo/mixed/workload';
import { stateGroupOf } from '../../src/insights/stateGroups';
import { clockOf, stateOf } from '../../src/spans/judge/state';
import { tally } from '../../src/spans/judge/tally';
import { warningsOf } from '../../src/spans/judge/warnings';
import { forestOf, T0 } from '../support/logs';
import { STORY_MAPPING, tell } from '../support/stories';

function resultOf(forest) {
  const clock = clockOf(forest);
  return forest.runs.map((run) => {
    const { failed, retried, skipped } = tally(run);
    const items = run.children.filter(({ role }) => role === 'item').map(({ outcome }) => outcome);
    const warnings = warningsOf(run, clock).map(({ code }) => code);
    const state = `${stateOf(run, clock)}, ${stateGroupOf(run, clock)}`;
    return { state, items: items.join(' '), failures: run.failures, failed, retried, skipped, warnings };
  });
}

const A = 'item A-100; ask save A-100';
const B = 'item B-200; ask save B-200; ok save B-200';
const whole = (steps) => `run Started; ${steps}; ${B}; run Completed`;

test.each([
  ['all goes well', whole(`${A}; ok save A-100`), { state: 'completed, fine', items: 'ok ok' }],
  [
    'a call fails',
    whole(`${A}; fail save A-100 HTTP 500`),
    { state: 'completed, with-failures', items: 'error ok', failures: 1 },
  ],
  [
    'a retry works',
    whole(`${A}; fail save A-100 HTTP 500; ask save A-100; ok save A-100`),
    { state: 'completed, fine', items: 'retried ok', retried: 1 },
  ],
  [
    'a retry fails too, and the item counts once',
    whole(`${A}; fail save A-100 HTTP 500; ask save A-100; fail save A-100 HTTP 500`),
    { items: 'error ok', failures: 1 },
  ],
  [
    'a retry that gets no answer makes nothing good',
    whole(`${A}; fail save A-100 HTTP 500; ask save A-100`),
    { state: 'completed, with-failures', items: 'error ok' },
  ],
  [
    'a response that comes after the timeout makes nothing good',
    whole(`${A}; fail save A-100 Timed out; ok save A-100`),
    { items: 'error ok', failures: 1 },
  ],
  [
    'a fallback works, and the item says nothing',
    whole(`${A}; fail save A-100 HTTP 500; ask queue A-100; ok queue A-100`),
    { items: 'error ok', failures: 1 },
  ],
  [
    'a fallback works, and the item says that it succeeded',
    whole(`${A}; fail save A-100 HTTP 500; ask queue A-100; ok queue A-100; item A-100 success`),
    { state: 'completed, fine', items: 'recovered ok', failures: 0 },
  ],
  [
    'the item says that it succeeded, and a call fails after that',
    whole(`item A-100 success; ask save A-100; fail save A-100 HTTP 500`),
    { items: 'error ok', failures: 1 },
  ],
  ['the item says that it failed', whole(`${A}; ok save A-100; item A-100 failed`), { items: 'error ok', failures: 1 }],
  ['the item is skipped', whole('item A-100 skipped'), { state: 'completed, fine', items: 'skipped ok', skipped: 1 }],
  ['a call gets no answer', whole(A), { state: 'completed, in-doubt', warnings: ['no-response'] }],
  [
    'an error names nothing',
    whole(`${A}; ok save A-100; error disk full`),
    { state: 'completed, in-doubt', warnings: ['stray-errors'] },
  ],
  ['the run is skipped', 'run Started; run Skipped; wait', { state: 'completed, fine' }],
  ['the run fails', `run Started; ${B}; run Failed`, { state: 'failed, failed', failures: 1 }],
  [
    'the run says that it failed, and then that it is done',
    `run Started; ${B}; run Failed; run Done`,
    { state: 'completed, in-doubt' },
  ],
  ['the run ends with errors', `run Started; ${B}; run Completed with errors`, { warnings: ['own-error'] }],
  ['the run is retrying', `run Started; ${B}; run Retrying`, { state: 'running, running' }],
  [
    'the run says again and again that it is running',
    `run Started; run Running; ${B}; run Running; run Done`,
    { state: 'completed, fine' },
  ],
  ['the run falls silent', `run Started; ${B}; wait`, { state: 'stalled, stuck' }],
])('%s', (_, story, expected) => {
  const { sovdev, mapped } = tell(story);
  expect(resultOf(forestOf(sovdev))).toMatchObject([expected]);
  expect(resultOf(forestOf(mapped, STORY_MAPPING))).toEqual(resultOf(forestOf(sovdev)));
});

test('a run that resumes at its ninth item has totals that agree', () => {
  const { sovdev, mapped } = tell(whole(`${A}; ok save A-100`), { first: 9, total: 10 });
  expect([forestOf(sovdev), forestOf(mapped, STORY_MAPPING)].map(resultOf)).toMatchObject(
    Array(2).fill([{ state: 'completed, fine' }])
  );
});

test('generated runs whose calls name their items get the same states and counts in both forms', () => {
  const told = {
    shape: 'plain',
    keys: 'all',
    echo: 'input',
    progress: 'before',
    ids: 'prefixed',
    lostShare: 0,
    hasBystanders: false,
    secondPassIsJob: false,
  };
  for (let seed = 1; seed <= 60; seed++) {
    const workload = mixedWorkload(seed, T0, told);
    const [sovdev, mapped] = ['sovdev', 'mapped'].map((form) => resultOf(forestOfWorkload(workload, form)));
    expect({ seed, verdict: mapped }).toEqual({ seed, verdict: sovdev });
  }
});
