import { batchJob, liveDemo, type LogEntry } from '../../demo';
import { plainEntry } from '../../demo/entry';
import { SovdevEntry, streamOf } from '../../demo/sovdev';
import { breaching, FORMS, MINUTE, RULES, seriesOf, standInFor, START } from '../../tests/support/provisioned';
import { LokiStandIn } from '../standin';
import { longestPieceMs } from '../standin/metric/splitting';
import { durationMs } from '../standin/metric/steps';

const [STALLED, NO_LINES] = ['sovdev-stalled-job', 'sovdev-no-lines'].map((id) => RULES.find(({ uid }) => uid === id));
const JOB = 'enrichCustomers';

const stalled = (lines: LogEntry[], minute: number) =>
  breaching(STALLED, standInFor(lines), minute).map((labels) => labels.job_function);

/** The evaluations of the first `hours` at which a job is stalled, in minutes. */
function stalledAt(lines: LogEntry[], hours = 4): number[] {
  const minutes = Array.from(
    { length: (hours * 60 * MINUTE) / STALLED.everyMs },
    (_, i) => (i * STALLED.everyMs) / MINUTE
  );
  return minutes.filter((minute) => stalled(lines, minute).length > 0);
}

const everyFive = (from: number, to: number) => Array.from({ length: (to - from) / 5 + 1 }, (_, i) => from + 5 * i);

describe.each(FORMS)('$name', ({ job, convert, dialect }) => {
  const status = (minute: number, word: string, input = {}, level?) => {
    const event = { ms: START + minute * MINUTE, functionName: JOB, message: `Job ${word}: X`, trace: 1, input, level };
    const process = { dialect, stream: streamOf('sovdev-test-crm'), seed: 1, traceSeed: 1 };
    return convert([plainEntry(new SovdevEntry({ ...event, type: 'job.status' }, process, 0))]);
  };

  test('a stalled job is named by its service and function, for three and a half hours', () => {
    const lines = job({ stopAfter: 3 });
    expect(breaching(STALLED, standInFor(lines), 10)).toEqual([{ service_name: 'sovdev-test-crm', job_function: JOB }]);
    expect(stalledAt(lines)).toEqual(everyFive(10, 210));
  });

  test('a job that stalls before its first item, or in its last, is stalled', () => {
    expect([0, 10].map((stopAfter) => stalled(job({ stopAfter }), 10))).toEqual([[JOB], [JOB]]);
  });

  test.each(['Completed', 'Failed'])('a job that has %s never is, even as its lines leave the window', (endStatus) => {
    expect(stalledAt(job({ endStatus, pace: MINUTE, progressEvery: 3 }), 5)).toEqual([]);
  });

  test('a restart clears it, and a restart that stalls does not', () => {
    const again = { start: START + 22 * MINUTE };
    expect(stalledAt([...job({ stopAfter: 3 }), ...job(again)])).toEqual([10, 15, 20]);
    expect(stalledAt([...job(), ...job({ ...again, stopAfter: 3 })])).toEqual(everyFive(30, 230));
  });

  test('a slow job is not stalled until an item takes 5 minutes', () => {
    expect(stalledAt(job({ pace: 4.9 * MINUTE }), 1)).toEqual([]);
    expect(stalledAt(job({ pace: (item) => (item === 4 ? 12 : 1) * MINUTE }), 1)).toEqual([10, 15]);
  });

  test('a job that is older than the window can still stall', () => {
    const lines = job({ items: 100, stopAfter: 80, pace: 4 * MINUTE });
    expect([300, 325, 525, 530].map((minute) => stalled(lines, minute))).toEqual([[], [JOB], [JOB], []]);
  });

  test('another job, in the same service or under the same function, hides nothing', () => {
    const others = [{ functionName: 'other' }, { service: 'sovdev-test-other' }];
    const lines = [...job({ stopAfter: 3 }), ...others.flatMap((other) => job({ ...other, pace: MINUTE }))];
    expect([8, 20].map((minute) => stalled(lines, minute))).toEqual([[JOB], [JOB]]);
  });

  test('an end counts in the millisecond of its start, and before a worker’s late progress', () => {
    expect(stalled([...status(0, 'Started'), ...status(0, 'Completed')], 10)).toEqual([]);
    expect(stalled([...job({ stopAfter: 5, pace: MINUTE }), ...status(2, 'Aborted')], 15)).toEqual([]);
  });

  test('progress under a function with no status lines ends with its last item', () => {
    const progressOnly = (stopAfter: number) => job({ stopAfter }).slice(1);
    expect([10, 9].map((last) => stalled(progressOnly(last), 10))).toEqual([[], [JOB]]);
  });

  test.each([
    ['CompletedWithErrors', {}, undefined, []],
    ['Gave up', {}, undefined, []],
    ['Processed', { successful: 3, failed: 0 }, undefined, []],
    ['Stopped', { processed: 0 }, undefined, []],
    ['Stopped', { outcome: 'failed' }, undefined, []],
    ['Stopped', {}, 'error', []],
    ['Halfway', {}, undefined, [JOB]],
    ['Running', { processed: 3 }, undefined, [JOB]],
    ['Restarted', { failed: 1 }, undefined, [JOB]],
  ])('after the status %s with %j at level %s, stalled are %j', (word, input, level, expected) => {
    expect(stalled([...job({ stopAfter: 3 }), ...status(1, word, input, level)], 10)).toEqual(expected);
  });

  test('the rule for no lines is quiet for 24 hours after a line', () => {
    expect([1, 1439, 1441].map((minute) => breaching(NO_LINES, standInFor(job()), minute).length)).toEqual([0, 0, 1]);
  });
});

const foreign = (line: string): LogEntry => ({ ms: START, stream: streamOf('sovdev-test-crm'), metadata: {}, line });
const FOREIGN = ['plain text', '{"cut":"of', '{"message":"Job Started: X"}', ''].map(foreign);

test('lines of other programs neither fail the query nor look like a job', () => {
  expect(stalled([...FOREIGN, ...batchJob({ start: START, items: 5, stopAfter: 1 })], 10)).toEqual([JOB]);
});

test('the rule for no lines fires when the selector matches nothing, or nothing from sovdev-logger', () => {
  const elsewhere = batchJob({ start: START, items: 5, stopAfter: 1, service: 'production' });
  expect([[], elsewhere, FOREIGN].map((lines) => breaching(NO_LINES, standInFor(lines), 10).length)).toEqual([1, 1, 1]);
});

test('Loki can split the rule for no lines by the hour', () => {
  expect(longestPieceMs(NO_LINES.data[0].model.expr)).toBe(60 * MINUTE);
});

test('a job that recovers stays in the result as 0, so that Grafana can keep its alert firing', () => {
  const lines = [{ stopAfter: 3 }, { start: START + 12 * MINUTE }].flatMap((run) => FORMS[0].job(run));
  const valueAt = (minute: number) =>
    seriesOf(standInFor(lines), STALLED.data[0].model, START, START + minute * MINUTE)[0].values[0];
  expect([10, 15, 20, 45].map(valueAt)).toEqual([1, 0, 0, 0]);
  expect(durationMs(STALLED.keepFiringFor)).toBeGreaterThanOrEqual(30 * MINUTE);
});

test('in the live demo only MemberSync stalls', () => {
  const standIn = new LokiStandIn({ store: liveDemo(START) });
  const at = (minute: number) => breaching(STALLED, standIn, minute).map((labels) => labels.job_function);
  expect([0, 5, 10, 15].map(at)).toEqual([['syncMembers'], ['syncMembers'], [], ['syncMembers']]);
});

test('all the rules together scan a line at most 50 times', () => {
  const scans = RULES.map((rule) => {
    const standIn = standInFor([{ ...foreign('x'), ms: START + 1 }]);
    for (let ms = 0; ms < 3 * 1440 * MINUTE; ms += rule.everyMs) {
      breaching(rule, standIn, ms / MINUTE);
    }
    return standIn.linesScanned;
  });
  expect(scans).toEqual([43, 3, 4]);
  expect(scans.reduce((a, b) => a + b)).toBeLessThanOrEqual(50);
});

test('the rules watch the same streams', () => {
  const selectors = RULES.flatMap((rule) => rule.data[0].model.expr.match(/\{service_name.*\}/g));
  expect(selectors).toEqual(Array(4).fill(selectors[0]));
});
