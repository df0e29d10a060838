import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { companyLookup, customerEnrichment, type LogEntry, memberSync, onboarding } from '../../demo';
import { plainEntry } from '../../demo/entry';
import { SovdevEntry, streamOf } from '../../demo/sovdev';
import { wordReader } from '../../src/formats/record/statusWords';
import {
  DASHBOARD,
  FORMS,
  MINUTE,
  RULES,
  seriesOf,
  standInFor,
  START,
  withRows,
} from '../../tests/support/provisioned';
import { entriesOfReply } from '../standin';

const TRENDS = withRows(DASHBOARD.panels).filter(({ id, targets }) => id !== 1 && targets);

/** A panel's series by their legends, over the hour around `start`, with a point for each minute. */
function points(title: string, lines: LogEntry[], start = START, standIn = standInFor(lines)) {
  const { targets } = TRENDS.find((panel) => panel.title === title);
  const all = targets.flatMap((target) => {
    const expr = target.expr.replaceAll('${service:regex}', DASHBOARD.templating.list[0].allValue);
    const series = seriesOf(standIn, { ...target, expr, intervalMs: MINUTE }, start - MINUTE, start + 59 * MINUTE);
    return series.map(({ labels, values }) => [
      target.legendFormat.replace(/\{\{(\w+)\}\}/, (_, name) => labels[name]),
      values,
    ]);
  });
  return Object.fromEntries(all) as Record<string, number[]>;
}

function totals(...args: Parameters<typeof points>) {
  return Object.fromEntries(
    Object.entries(points(...args)).map(([name, values]) => [name, values.reduce((a, b) => a + b)])
  );
}

describe.each(FORMS)('$name', ({ job, convert, dialect }) => {
  const line = (event: object, labels = {}) => {
    const process = { dialect, stream: streamOf('sovdev-test-crm'), seed: 1, traceSeed: 1 };
    const usual = { ms: START, type: 'transaction', functionName: 'f', message: 'done', trace: 1, peer: 'P' } as const;
    const entry = plainEntry(new SovdevEntry({ ...usual, ...event }, process, 0));
    return convert([{ ...entry, metadata: { ...entry.metadata, ...labels } }]);
  };
  const SCENES = {
    completed: job({ failures: [2, 5] }),
    failed: job({ failures: [10], endStatus: 'Failed' }),
    stalled: job({ stopAfter: 3 }),
    restarted: [...job({ stopAfter: 3, failures: [3] }), ...job({ start: START + 20 * MINUTE })],
    slow: job({ pace: 4 * MINUTE }),
  };

  test.each([
    ['completed', { Started: 1, Completed: 1 }, { Success: 8, Failure: 2 }, [10]],
    ['failed', { Started: 1, Failed: 1 }, { Success: 9, Failure: 1 }, [10]],
    ['stalled', { Started: 1 }, { Success: 3 }, [3]],
    ['restarted', { Started: 2, Completed: 1 }, { Success: 12, Failure: 1 }, [3, 10]],
    ['slow', { Started: 1, Completed: 1 }, { Success: 10 }, Array(10).fill(1)],
  ])('a %s job', (scene, jobs, results, itemsEachMinute) => {
    const lines = SCENES[scene];
    const { Success, Failure = 0 } = results;
    expect(totals('Jobs', lines)).toEqual(jobs);
    expect(totals('Success and failure', lines)).toEqual(results);
    expect(points('Items per second', lines)).toEqual({
      'sovdev-test-crm': itemsEachMinute.map((items) => items / 60),
    });
    expect(totals('Errors by peer', lines)).toEqual({ SYS1234567: Failure });
    expect(totals('Volume by peer', lines)).toEqual({ SYS1234567: 2 * (Success + Failure) });
  });

  test.each([
    [{ response: { outcome: 'failed' }, level: 'warn' }, 'Failure'],
    [{ response: { outcome: ' Error' } }, 'Failure'],
    [{ input: { outcome: 'failed' }, level: 'warn' }, 'Failure'],
    [{ level: 'error' }, 'Failure'],
    [{ response: { id: 1 }, error: 'no', level: 'info' }, 'Failure'],
    [{ response: { outcome: 'skipped' } }, 'Skipped'],
    [{ response: { outcome: 'success' }, input: { outcome: 'failed' }, level: 'warn' }, 'Success'],
    [{ response: { earlier: { outcome: 'failed' } } }, 'Success'],
    [{ response: [1, 2] }, 'Success'],
    [{ input: { outcome: 'failed' } }, undefined],
    [{ response: { cached: true }, level: 'debug' }, undefined],
  ])('a line with %j counts as %s', (event, result) => {
    expect(totals('Success and failure', line(event))).toEqual(result ? { [result]: 1 } : {});
    expect(totals('Errors by peer', line(event))).toEqual({ P: result === 'Failure' ? 1 : 0 });
  });

  test('a job that completes with the outcome "failed" has failed', () => {
    const lines = line({ type: 'job.status', message: 'Job Completed: X', input: { outcome: 'failed' } });
    expect(totals('Jobs', lines)).toEqual({ Failed: 1 });
  });

  test('active clients are listed with their lines', () => {
    const lines = ['web', 'app', 'web'].flatMap((client_name) => line({}, { client_name }));
    expect(totals('Active clients', [...lines, ...job()])).toEqual({ app: 1, web: 2 });
  });
});

test('the demo’s jobs, among lines that are not JSON', () => {
  const noise = ['text', '{"cut":"of'].map((line) => ({
    ms: START,
    stream: streamOf('sovdev-test-crm'),
    metadata: {},
    line,
  }));
  const lines = [...[companyLookup, customerEnrichment, memberSync, onboarding].flatMap((run) => run(START)), ...noise];
  expect(totals('Jobs', lines)).toEqual({ Started: 4, Completed: 3 });
  expect(totals('Success and failure', lines)).toEqual({ Success: 3 + 995 + 33 + 33, Failure: 1 + 5 + 1, Skipped: 1 });
  expect(totals('Errors by peer', lines)).toMatchObject({ SYS1234567: 6, SYS3000001: 0, SYS4000002: 1 });
});

const RECORDED = path.join(__dirname, '../../tests/fixtures/sovdev');

test.each(readdirSync(RECORDED).filter((name) => name.startsWith('company-lookup')))(
  'the logger’s own output counts the same from its file as through OTLP: %s',
  (name) => {
    const read = (file: string) => readFileSync(path.join(RECORDED, name, file), 'utf8');
    const stored = entriesOfReply(JSON.parse(read('frames.json')));
    const [{ ms, stream }] = stored;
    const file = read('dev.log')
      .trim()
      .split('\n')
      .map((line) => ({ ms, stream, metadata: {}, line }));
    for (const title of ['Jobs', 'Success and failure', 'Errors by peer', 'Volume by peer']) {
      expect(totals(title, file, ms)).toEqual(totals(title, stored, ms));
    }
    expect(totals('Jobs', file, ms)).toEqual({ Started: 1, Completed: 1 });
    expect(totals('Success and failure', file, ms).Success).toBeGreaterThanOrEqual(3);
  }
);

test.each(TRENDS)('$title has no data, and no zero, when the selector matches nothing', ({ title }) => {
  expect(points(title, FORMS[0].job({ service: 'production' }))).toEqual({});
});

test('a refresh scans a line once for each query', () => {
  const standIn = standInFor(FORMS[0].job().slice(0, 1));
  TRENDS.forEach(({ title }) => points(title, [], START, standIn));
  expect(standIn.linesScanned).toBe(3 + 3);
});

describe('status words', () => {
  const WORDS =
    'Started,restarting,Begun,JOB_STARTED,Completed,CompletedWithErrors,partially-completed,OK,Okay,Ended,Endless,' +
    'Fullført,Successful,Unsuccessful,Not completed,Incomplete,Failed to start,StartFailed,TimedOut,timeout,Gave up,' +
    'RolledBack,Step 2 failed,Failover,Avbrutt,Running,Paused,Skipped,Starter';

  test.each(WORDS.split(','))('%s means what it does in the waterfall', (endStatus) => {
    const { means } = wordReader({})(endStatus, 'job');
    const state = { started: 'Started', fine: 'Completed', skipped: 'Completed', failed: 'Failed' }[means];
    expect(totals('Jobs', FORMS[0].job({ items: 1, endStatus }).slice(1))).toEqual(state ? { [state]: 1 } : {});
  });

  test('the alert and the trends have every word of the waterfall’s patterns', () => {
    const source = readFileSync(path.join(__dirname, '../../src/formats/record/statusWords.ts'), 'utf8');
    const rows = [...source.matchAll(/\/(\^|\(\^\| \))(.*)\( \|\$\)\/,\s+'(\w+)'/g)];
    const words = Object.fromEntries(
      rows.map(([, anchor, own, means]) => [means, (anchor === '^' ? '' : '(.* )?') + own])
    );
    expect(Object.keys(words)).toEqual(['fine', 'skipped', 'failed', 'started', 'note']);
    const groups = [
      `(?P<wf_completed>${words.fine}|${words.skipped})`,
      `(?P<wf_failed>${words.failed})`,
      `(?P<wf_start>${words.started})`,
      `(?P<wf_running>${words.note})`,
    ];
    const queries = [
      ...RULES.slice(0, 2).map(({ data }) => data[0].model),
      ...TRENDS.find(({ title }) => title === 'Jobs').targets,
    ];
    queries.forEach(({ expr }) => expect(expr).toContain(groups.join('|')));
  });
});
