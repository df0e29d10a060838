import { batchJob, customerEnrichment } from '../../../demo';
import { between, fraction } from '../../../demo/random';
import { dbtRun } from '../../../tests/support/dbt';
import { call, forestOf, line, progress, rawLinesOf, status, T0, thrown } from '../../../tests/support/logs';
import { finish } from '../../base/work/slices';
import { buildForest } from '../../spans/buildForest';
import { clockOf } from '../../spans/judge/state';
import { plainText } from '../findings/wording';
import { riseOf, typicalOf } from './rise';
import { verdictOf, verdictWords } from './verdict';

const MINUTE = 60_000;
const PEERS = { read: 'crm', check: 'crm', save: 'ledger-api' };
const linked = (entries) => finish(buildForest(rawLinesOf(entries.flat()), { mapping: {} }));
const judged = (forest, clock = {}) => finish(verdictOf(forest.runs[0], { ...clockOf(forest), ...clock }));
const said = (forest, clock?) => plainText(verdictWords(judged(forest, clock)));
const demo = (more) => linked([batchJob({ start: T0, items: 50, pace: 100, jitter: 0, ...more })]);

/** Items one after another. `timesOf` gives the time of each call of an item, and of the pause after them. */
function paced(items: number, timesOf, errorOf = (_n, _name): string | undefined => undefined) {
  const lines = [status(0, 'Started', { input: { totalItems: items } })];
  let ms = 1;
  for (let n = 1; n <= items; n++) {
    const id = `id-${1000 + n}`;
    const { pause = 1, ...times } = timesOf(n);
    lines.push(progress(ms++, id, n, items));
    for (const [name, took] of Object.entries<number>(times)) {
      const more = { peer_service: PEERS[name], error: errorOf(n, name) };
      lines.push(...call(ms, (ms += Math.ceil(took)), name, { id }, more));
    }
    ms += pause;
  }
  return [...lines, status(ms, 'Completed')];
}

/** Log-normal times around 1, of which one in thirty is many times longer. */
function noise(seed: number, spread: number) {
  let drawn = 0;
  const next = () => fraction(seed, drawn++) || 0.5;
  const normal = () => Math.sqrt(-2 * Math.log(next())) * Math.cos(2 * Math.PI * next());
  return () => Math.exp(spread * normal()) * (next() < 1 / 30 ? 3 / next() : 1);
}

describe('the pace', () => {
  const SEEDS = Array.from({ length: 30 }, (_, seed) => seed + 1);

  test('steady times with a heavy tail have no rise, nor have most that come in bursts', () => {
    const rises = (burst: number) =>
      Array.from({ length: 300 }, (_, seed) => {
        const [draw, drawLoad] = [noise(seed, 0.1 + (seed % 10) / 10), noise(seed + 1000, 0.4)];
        let load = 1;
        const values = Array.from({ length: between(seed, 9, 20, 400) }, (_, i) => {
          load = fraction(seed + 2000, i) < 1 / burst ? drawLoad() : load;
          return 100 * load * draw();
        });
        const rise = finish(riseOf(values));
        return (
          rise && typicalOf(values.slice(rise.highFrom, rise.to)) >= 1.5 * typicalOf(values.slice(0, rise.lowUntil))
        );
      }).filter(Boolean).length;
    expect(rises(1)).toBe(0);
    expect(rises(4)).toBeLessThanOrEqual(6);
  });

  test('a steady, noisy run is fine', () => {
    const verdicts = SEEDS.map((seed) => {
      const draw = noise(seed, 0.6);
      return said(forestOf(paced(between(seed, 9, 20, 120), () => ({ read: 100 * draw(), save: 50 * draw() }))));
    });
    expect(verdicts.filter((text) => !text.startsWith('Fine: '))).toEqual([]);
  });

  test('a planted slow-down gets its item and its function', () => {
    const wrong = SEEDS.flatMap((seed) => {
      const draw = noise(seed, 0.4);
      const [at, name] = [between(seed, 9, 30, 90), seed % 2 ? 'read' : 'save'];
      const timesOf = (n) => ({ read: 100 * draw(), save: 100 * draw(), ...(n >= at && { [name]: 600 * draw() }) });
      const { from, to, holders } = judged(forestOf(paced(120, timesOf))).slowdown ?? {};
      const isRight =
        Math.abs(from?.position - at) <= 3 && !to && holders.map((each) => each.functionName).join() === name;
      return isRight ? [] : [{ seed, at, from: from?.position, to: to?.position, holders }];
    });
    expect(wrong).toEqual([]);
  });

  const after = (slow) => (n) => ({ read: 49, check: 49, save: 100, ...(n > 30 && slow) });
  test.each([
    ['one function', after({ save: 500 }), '3 times slower since item 31, all of it in save → ledger-api.'],
    ['mostly one', after({ save: 400, read: 149 }), '3 times slower since item 31, most of it in save → ledger-api.'],
    ['one peer', after({ read: 249, check: 249 }), '3 times slower since item 31, all of it in calls to crm.'],
    ['two peers', after({ read: 249, save: 300 }), '3 times slower since item 31.'],
    ['pauses', after({ pause: 401 }), '3 times slower since item 31, all of it outside its calls.'],
    [
      'a while',
      (n) => ({ save: n > 30 && n <= 50 ? 198 : 98 }),
      '2 times slower from item 31 to item 50, all of it in save → ledger-api.',
    ],
    ['all along', (n) => ({ save: 100 + 5 * n }), 'Grew steadily 4 times slower, all of it in save → ledger-api.'],
  ])('%s', (_, timesOf, text) => expect(said(forestOf(paced(80, timesOf)))).toBe(`${text} Nothing failed.`));

  test.each([
    ['a slow start', (n) => ({ save: n < 30 ? 500 : 100 })],
    ['four very slow items at the end', (n) => ({ save: n > 76 ? 50_000 : 100 })],
    ['what costs under a second', (n) => ({ save: n > 40 ? 12 : 2 })],
  ])('%s is no slow-down', (_, timesOf) => expect(said(forestOf(paced(80, timesOf)))).toMatch(/^Fine: 80 items in /));

  test('items that fail at once make the later ones no slower', () => {
    const lines = paced(
      80,
      (n) => ({ save: n <= 30 ? 2 : 300 }),
      (n) => (n <= 30 ? 'HTTP 503' : undefined)
    );
    expect(said(forestOf(lines))).toBe('30 of 80 items failed, all with HTTP 503 from ledger-api.');
  });

  test('items that wait in a queue are no slower', () => {
    const items = Array.from({ length: 60 }, (_, i) => [
      progress(1 + i, `id-${1000 + i}`, i + 1, 60),
      call(1 + i, 200 * (i + 1), 'save', { id: `id-${1000 + i}` }),
    ]);
    expect(said(forestOf([status(0, 'Started'), items, status(13_000, 'Completed')]))).toMatch(/^Fine/);
  });

  test.each([{ workers: 4 }, { progress: 'after' }, { progressEvery: 5 }, { progress: 'after', workers: 3 }])(
    '%j',
    (more) => {
      const { from, holders } = judged(demo({ items: 200, pace: (n) => (n > 100 ? 400 : 100), ...more })).slowdown;
      expect(Math.abs(from.position - 101)).toBeLessThanOrEqual(5);
      expect(holders).toMatchObject([{ functionName: 'lookupCustomer', peer: 'SYS1234567' }]);
    }
  );

  test('steps are unlike each other, and have no pace', () => {
    const names = Array.from({ length: 40 }, (_, i) => `${'ghijklmn'[i % 8]}_${'opqrs'[i >> 3]}`);
    const steps = Object.fromEntries(names.map((name, i) => [name, i < 20 ? 1 : 9]));
    expect(said(linked([dbtRun('run-a', 0, steps)]))).toMatch(/^Fine: 40 items/);
  });

  test('nothing is said of items that are not loaded', () => {
    const forest = forestOf(paced(120, (n) => ({ save: n > 60 ? 298 : 98 })));
    const from = (ms) => ({ isLoaded: (_run, fromMs, _toMs, kinds) => kinds !== undefined || fromMs >= T0 + ms });
    expect(judged(forest, from(7000)).slowdown).toBeUndefined();
    expect(said(forest, from(2000))).toMatch(/^3 times slower since item 61 in what is loaded, all/);
  });
});

describe('failures', () => {
  test('go before a slow-down, whose slope is told by its foot', () => {
    expect(said(linked([customerEnrichment(T0)]))).toMatch(
      /^5 of 1,000 items failed, 4 of them with HTTP 503: upstream unavailable from SYS1234567\. 3 times slower since item (59|60)\d, all of it in lookupCustomer → SYS1234567\.$/
    );
  });

  test('are told without the ids in their errors', () => {
    expect(said(demo({ failures: [3, 9], error: (n) => `No customer ${n}00` }))).toBe(
      '2 of 50 items failed, both with No customer … from SYS1234567.'
    );
  });

  test('that only the run counts are told as such', () => {
    const lines = [status(0, 'Started'), status(9, 'Completed', { input: { successful: 7, failed: 3 } })];
    expect(said(forestOf(lines))).toMatch(/^3 of 10 items failed, by its own count\./);
  });

  test('may be more, where errors are not loaded', () => {
    const forest = forestOf(
      paced(
        9,
        () => ({ save: 9 }),
        (n) => (n === 8 ? 'Full' : undefined)
      )
    );
    expect(said(forest, { isLoaded: (_run, _from, _to, kinds) => kinds === 'status' })).toBe(
      'At least 1 of 9 items failed (id-1008), with Full from ledger-api. It also has warnings: errors not loaded.'
    );
  });

  test('of items lead, where the run failed once it had done them all', () => {
    const lines = paced(
      9,
      () => ({ save: 9 }),
      (n) => (n > 6 ? 'No room.' : undefined)
    ).slice(0, -1);
    expect(said(forestOf([lines, status(200, 'Failed', { level: 'error' })]))).toBe(
      '3 of 9 items failed, all with No room from ledger-api. The run as a whole failed.'
    );
  });

  test('outside the items are told too', () => {
    const lines = paced(9, () => ({ save: 9 }));
    const login = call(
      0,
      1,
      'login',
      { user: 'x' },
      { trace_id: lines[0].trace_id, error: 'Denied.', peer_service: 'sso' }
    );
    expect(said(forestOf([lines, login]))).toBe('1 failure: Denied from sso in login.');
  });

  test('of the run itself give its error', () => {
    const lines = paced(9, () => ({ save: 9 })).slice(0, 13);
    const end = [line(90, 'run', 'Giving up', thrown('Disk full')), status(91, 'Failed', { level: 'error' })];
    expect(said(forestOf([lines, end]))).toBe('Failed after 4 of 9 items, with Disk full.');
  });
});

describe('a run with no end', () => {
  const upTo = (count) =>
    paced(
      50,
      () => ({ save: 98 }),
      (n) => (n === 2 ? 'Full' : undefined)
    ).slice(0, count);
  const FAILED = '1 of 16 items failed (id-1002), with Full from ledger-api.';

  test('names the call that it waits for, and its failures too', () => {
    expect(said(forestOf(upTo(51)), { nowMs: T0 + 7.5 * MINUTE })).toBe(
      `Stalled at item 17 of 50, waiting 7 min for save → ledger-api. ${FAILED}`
    );
  });

  test('blames no call that it went on after', () => {
    const lines = upTo(49).filter((_, i) => i !== 3);
    expect(said(forestOf(lines), { nowMs: T0 + 7.5 * MINUTE })).toMatch(
      /^Stalled \w+ [^,]*, with no progress for 7 min\./
    );
  });

  test('is running, cut off, or replaced', () => {
    const lines = paced(50, () => ({ save: 98 })).slice(0, 51);
    expect([said(forestOf(lines)), said(forestOf(lines), { isPast: true })]).toEqual([
      'Running, with 16 of 50 items done, and nothing has failed so far.',
      'Cut off after 16 of 50 items: whether it has ended is not known.',
    ]);
    expect(said(forestOf([lines, status(60 * MINUTE, 'Started')]))).toBe(
      'Stalled at item 17 of 50, waiting for save → ledger-api. It never logged an end, and a new run has started since.'
    );
  });
});
