import { claimsOn } from '../../../bench/plantedHistory';
import { batchJob, entriesBetween, monthOfNights } from '../../../demo';
import { call, forestOf, rawLinesOf, run, status, T0, thrown } from '../../../tests/support/logs';
import { finish } from '../../base/work/slices';
import { buildForest } from '../../spans/buildForest';
import { clockOf } from '../../spans/judge/state';
import { lanesOf } from '../lanes';
import { causesOfRun } from '../runCauses';
import { urgencyOf } from '../stateGroups';
import { historyOf } from './history';
import { basisText, historySentences, noveltyText } from './historyText';
import { hasNewFailures, noveltyOf } from './novelty';
import { outagesOf } from './outages';
import { failedShareOf } from './runFailures';
import { outageText } from './outageText';
import { trendOf } from './trend';

const [MINUTE, DAY] = [60_000, 86_400_000];
const time = (ms) => new Date(ms).toISOString().slice(5, 16).replace('T', ' ');
const build = (lines) => finish(buildForest(lines));

/** One run a day. Each night is the errors of its items by id, and it has the items a to t. */
function nights(errorsByNight, more = {}) {
  const ids = [...'abcdefghijklmnopqrst'].map((letter) => `id-${letter}`);
  const forest = forestOf(
    errorsByNight.map((errors, night) =>
      run(ids, (ms, id) => call(ms + 10, ms + 20, 'post', { id }, { error: errors[id.slice(3)] }), {
        start: night * DAY,
        ...more,
      })
    )
  );
  const clock = clockOf(forest);
  return { runs: forest.runs, clock, novelties: forest.runs.map((each) => noveltyText(noveltyOf(each, clock))) };
}

describe('new and known', () => {
  test('a cause is new in the first run that has it, unless that is the first of all', () => {
    expect(nights([{ a: 'VAT' }, { a: 'VAT' }, {}, { b: 'VAT', c: 'twice' }, { c: 'twice' }]).novelties).toEqual([
      '',
      '1 known cause, none new',
      '',
      '1 new cause, 1 known',
      '1 known cause, none new',
    ]);
    expect(nights([{ a: 'VAT' }]).novelties).toEqual(['']);
  });

  test("an error that holds its item's name or a number is one cause", () => {
    expect(nights([{ a: 'id-a is 3 days late' }, { b: 'id-b is 14 days late' }]).novelties[1]).toMatch(/none new/);
  });

  test.each([
    [["KeyError: 'nickname'", "KeyError: 'nickname'", "KeyError: 'token'"], '1 new cause'],
    [['refused by 10.0.0.5:6379', 'refused by 10.0.0.5:6379', 'refused by 10.0.0.9:5432'], '1 new cause'],
    [["Refused('x@y.no')", "Refused('z@y.no')", "Denied('q@y.no')"], '1 new cause'],
    [[`key "1a" breaks "email"`, `key "2b" breaks "email"`, `key "3c" breaks "pkey"`], '1 new cause'],
    [["no user 'ada'", "no user 'bob'", "no user 'cy'"], '1 known cause, none new'],
  ])('a quoted value or an address is part of a cause if it does not vary: %j', (errors, last) =>
    expect(nights(errors.map((a) => ({ a }))).novelties.at(-1)).toBe(last)
  );

  test.each([
    [[2, 2, 2, 3], '1 known cause, none new'],
    [[2, 2, 2, 4, 7, 12, 20], '1 cause far above the usual'],
    [[20, 0, 0, 0, 20], '1 cause far above the usual'],
    [[2, 4, 6, 8, 10, 12, 14, 16, 18], '1 cause far above the usual'],
    [[1, 20, 20, 20], '1 known cause, none new'],
  ])('a known cause with the counts %j ends as "%s"', (counts, last) => {
    const errors = counts.map((count) =>
      Object.fromEntries([...'abcdefghijklmnopqrst'].slice(0, count).map((id) => [id, 'VAT']))
    );
    expect(nights(errors).novelties.at(-1)).toBe(last);
  });

  test('a value that several items share is new among values that vary, and has a cause of its own in the run', () => {
    const token = "KeyError: 'token'";
    const earlier = [...'uvwxyz'].map((key) => ({ a: `KeyError: '${key}'` }));
    const { runs, clock } = nights([...earlier, { a: "KeyError: 'q'", b: token, c: token, d: token }]);
    expect(causesOfRun(runs[6], clock).map(({ cause, status: word }) => `${cause} ${word}`)).toEqual([
      "KeyError: 'q' (in post) known",
      "KeyError: 'token' (in post) new",
    ]);
  });

  test("a value from the item's own input is no part of its cause", () => {
    const night = (mail, n) =>
      run(['x1'], (ms, id) => call(ms + 1, ms + 9, 'send', { id, mail }, { error: `'${mail}' is full` }), {
        start: n * DAY,
      });
    const forest = forestOf(['a@x.no', 'a@x.no', 'b@x.no'].map(night));
    expect(noveltyOf(forest.runs[2], clockOf(forest)).isKnown).toBe(true);
  });

  test('what was new long ago is no news now', () => {
    const { runs, clock } = nights([{}, { a: 'old' }, {}, {}, {}, { a: 'fresh' }, {}]);
    expect(runs.filter((each) => hasNewFailures(each, clock))).toEqual([runs[5]]);
  });

  test('known failures rank below new ones, and above all that is fine', () => {
    const { runs, clock } = nights([{ a: 'VAT' }, { b: 'twice' }, { a: 'VAT' }, {}]);
    const [, added, known, fine] = runs.map((each) => urgencyOf(each, clock));
    expect(added).toBeLessThan(known);
    expect(known).toBeLessThan(fine);
  });

  test.each([
    ['fails for the first time', (ms) => status(ms, 'Failed')],
    ['throws something else', (ms) => status(ms, 'Failed', thrown('out of memory'))],
    ['reports failures that no line shows', (ms) => status(ms, 'Completed', { input: { failed: 9, successful: 0 } })],
  ])('a run with a known cause is not known if it %s', (_, end) => {
    const night = (start, more) =>
      run(['x1'], (ms, id) => call(ms + 1, ms + 9, 'post', { id }, { error: 'VAT' }), { start, ...more });
    const forest = forestOf([night(0), night(DAY), night(2 * DAY, { ended: false }), end(2 * DAY + 500)]);
    expect(forest.runs.map((each) => noveltyOf(each, clockOf(forest)).isKnown)).toEqual([true, true, false]);
  });

  test('nothing is new after runs whose errors are not loaded', () => {
    const { runs, clock } = nights([{}, {}, { a: 'VAT' }]);
    const partial = { ...clock, isLoaded: (_, fromMs) => fromMs >= T0 + 2 * DAY };
    expect(noveltyOf(runs[2], partial).newCauses).toEqual([]);
    expect(basisText(historyOf(runs[2], partial), time)).toContain('Of 2, errors are missing');
  });

  test('causes are new, recurring or gone, and one that comes now and then is not gone in a pause', () => {
    const { runs, clock } = nights([
      { a: 'old', b: 'rare' },
      { a: 'old' },
      {},
      {},
      { b: 'rare' },
      {},
      {},
      {},
      { c: 'fresh' },
    ]);
    expect(historyOf(runs[0], clock).causes.map(({ name, status: word }) => `${name} ${word}`)).toEqual([
      'fresh (in post) new',
      'rare (in post) recurring',
      'old (in post) gone',
    ]);
  });
});

describe('a month of three jobs', () => {
  const lines = rawLinesOf(entriesBetween(monthOfNights(Date.UTC(2026, 2, 1, 2)), 0, Infinity));
  const origin = { name: 'A', isOutline: true };
  const outline = lines.filter(({ text }) => /^Job |failed$/.test(text)).map((line) => ({ ...line, origin }));

  test.each([
    ['all lines', lines],
    ['its outline', outline],
  ])('tells the same from %s', (_, given) => {
    const forest = build(given);
    const clock = clockOf(forest);
    const said = lanesOf(forest.roots, clock).map(({ runs }) => historySentences(historyOf(runs[0], clock), time));
    expect(said).toEqual([
      [
        'New since 03-30 02:00: HTTP 409: duplicate invoice (in postInvoice → ledger-api).',
        'It takes 4 min longer each day: from 31 min to 2 h 24 min. At this rate it outgrows its interval of 1 d in about 330 days.',
        '2 items keep failing: cust-033 (30 of 30 runs), cust-071 (30 of 30 runs).',
      ],
      [],
      [],
    ]);
    expect(outagesOf(forest).map((outage) => outageText(outage, time))).toEqual([
      'ledger-api answered 503 to 3 jobs, 03-24 02:10–02:14: 21 items',
    ]);
    expect(given.filter(({ labels }) => JSON.stringify(labels).includes('HTTP 503'))).toHaveLength(21);
    expect(failedShareOf(forest.runs.findLast(({ name }) => name === 'NightlyBilling'))).toBe(3 / 120);
  });
});

describe('outages', () => {
  /** One run of 60 items, a minute each, of which those from 20 to 27 fail unless others are given. */
  const job = (name, peer, error, more = {}) =>
    batchJob({
      ...{ name, service: name, start: T0, items: 60, pace: MINUTE, jitter: 0 },
      calls: [{ functionName: `in${name}`, peer, key: 'id' }],
      failures: [20, 21, 22, 23, 24, 25, 26, 27],
      error: typeof error === 'string' ? () => error : error,
      ...more,
    });
  const said = (...jobs) => outagesOf(build(rawLinesOf(jobs.flat()))).map((outage) => outageText(outage, time));

  test('a peer that gives several errors has one outage', () => {
    const error = (item) => (item % 2 ? 'HTTP 503' : 'timed out');
    expect(said(job('A', 'bank', error), job('B', 'bank', error))).toEqual([
      'Calls to bank failed in 2 jobs, 03-10 09:20–09:27: 16 items',
    ]);
  });

  test('one error from several peers blames none of them', () => {
    expect(said(job('A', 'bank', 'no route to host'), job('B', 'shop', 'no route to host'))).toEqual([
      '2 jobs failed with "no route to host", in calls to bank, shop, 03-10 09:20–09:27: 16 items',
    ]);
  });

  test('short jobs that fail wholly and together have one, with no other time to compare with', () => {
    const all = { items: 6, failures: [1, 2, 3, 4, 5, 6] };
    expect(said(job('A', 'bank', 'HTTP 503', all), job('B', 'bank', 'status 503', all))[0]).toMatch(
      /^bank answered 503 to 2 jobs/
    );
  });

  test.each([
    [(n) => n % 9 === 0, []],
    [(n) => n >= 100 && n < 120, [expect.stringMatching(/^2 jobs failed with ".*bad/)]],
  ])('tasks have one if they fail together, and none if they fail now and then', (fails, texts) => {
    const at = (ms) => new Date(T0 + ms).toISOString().replace('T', ' ').replace('.', ',').slice(0, 23);
    const lines = Array.from({ length: 300 }, (_, n) => {
      const task = `Task app.send_${n % 2}[00000000-0000-4000-8000-${String(n).padStart(12, '0')}]`;
      const [level, end] = fails(n)
        ? ['ERROR', "raised unexpected: OSError('bad')"]
        : ['INFO', 'succeeded in 0.5s: None'];
      return [
        `[${at(n * 1000)}: INFO/MainProcess] ${task} received`,
        `[${at(n * 1000 + 500)}: ${level}/ForkPoolWorker-1] ${task} ${end}`,
      ];
    });
    expect(outagesOf(forestOf(lines)).map((outage) => outageText(outage, time))).toEqual(texts);
  });

  test.each([
    ['one job alone', [job('A', 'bank', 'HTTP 503'), job('B', 'bank', 'HTTP 503', { failures: [22, 50] })]],
    ['two peers with one status', [job('A', 'bank', 'HTTP 503'), job('B', 'shop', 'HTTP 503')]],
    ['wrong requests of two kinds', [job('A', 'bank', 'HTTP 404'), job('B', 'bank', 'HTTP 422')]],
    ['other times', [job('A', 'bank', 'HTTP 503'), job('B', 'bank', 'HTTP 503', { failures: [50, 51, 52, 53] })]],
    [
      'items that fail each night',
      [0, 1, 2, 3].flatMap((night) =>
        ['A', 'B'].map((name) => job(name, 'bank', 'HTTP 404', { start: T0 + night * DAY }))
      ),
    ],
  ])('there is none for %s', (_, jobs) => expect(said(...jobs)).toEqual([]));
});

test.each([
  [60, ['The last run took 6 min, where 1 min is usual.']],
  [2, ['The last run took 12 s, where 1 min is usual.']],
  [14, []],
])('a last run of %d items, after seven of 10', (last, sentences) => {
  const jobs = [...Array(7).fill(10), last].flatMap((items, night) =>
    batchJob({ start: T0 + night * DAY, items, pace: 6000, jitter: 0 })
  );
  const forest = build(rawLinesOf(jobs));
  expect(historySentences(historyOf(forest.runs[0], clockOf(forest)), time)).toEqual(sentences);
});

describe('trends', () => {
  const trendIn = (values) =>
    trendOf(
      values.map((value, index) => ({ ms: index, value })),
      1
    );
  const noisy = (count, valueOf) => Array.from({ length: count }, (_, i) => valueOf(i) + ((i * 7) % 5));

  test('a step is no growth, so nothing is foretold of it', () => {
    expect(trendIn(noisy(20, (i) => (i < 12 ? 100 : 200)))).toEqual({ from: 102, to: 202, sinceMs: 12 });
  });

  test('a growth that has stopped does not go on', () => {
    expect(trendIn(noisy(30, (i) => 100 + 10 * Math.min(i, 17)))?.goesOn).toBeFalsy();
    expect(trendIn(noisy(3000, (i) => 100 + i))).toMatchObject({ goesOn: true, perMs: expect.closeTo(1, 1) });
  });

  test.each([
    ['few runs', [1, 20, 30, 40, 50, 60]],
    ['a sure but small change', noisy(40, (i) => 1000 + 2 * i)],
    ['one very slow run at the end', [...noisy(20, () => 100), 900]],
    ['equal runs', Array(20).fill(100)],
  ])('none is claimed for %s', (_, values) => expect(trendIn(values)).toBeUndefined());
});

test('seeded histories: what is planted is found, and nothing else', () => {
  expect((['growth', 'step', 'outage'] as const).map((planted, i) => claimsOn(i + 1, planted).isFound)).toEqual([
    true,
    true,
    true,
  ]);
  expect([4, 5, 6].map((seed) => claimsOn(seed)).filter(({ hasTrend, hasOutage }) => hasTrend || hasOutage)).toEqual(
    []
  );
});
