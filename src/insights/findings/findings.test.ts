import { isRight } from '../../../bench/planted';
import { CAUSES } from '../../../demo/planted';
import { call, forestOf, run } from '../../../tests/support/logs';
import { finish } from '../../base/work/slices';
import { clockOf } from '../../spans/judge/state';
import { logChance } from './chance';
import { analyseRun, analyseTraces } from './findings';
import { basisText, findingWords, plainText } from './wording';

const ids = (count) => Array.from({ length: count }, (_, i) => `c-${100 + i}`);
const sentences = (analysis) =>
  analysis.groups.map((group) =>
    group.findings.map((finding) =>
      plainText(findingWords(finding, group, analysis, (ms) => `${(ms % 60_000) / 1000}s`))
    )
  );

/** A run of 60 items with one call each, whose input, error and so on `how` gives. */
function analysed(how, isLoaded = true) {
  const forest = forestOf(
    run(ids(60), (at, id, n) => {
      const { input, ms = 10, ...more } = how(n);
      return call(at + 1, at + 1 + ms, 'ship', { id, ...input }, more);
    })
  );
  return finish(analyseRun(forest.runs[0], { ...clockOf(forest), isLoaded: () => isLoaded }));
}
const failIf = (fails, error = 'HTTP 500') => (fails ? { error } : {});

test("the chance is that of Fisher's exact test", () => {
  // Three of the four cups with milk first were picked: 17 of the 70 ways to pick do as well.
  expect(Math.exp(logChance({ hits: 3, of: 4, otherHits: 1, ofOthers: 4 }))).toBeCloseTo(17 / 70);
});

test.each([
  [
    'a value',
    (n) => ({ input: { where: { region: n % 5 ? `r${n % 3}` : 'isles' } }, ...failIf(n % 5 === 0) }),
    'where.region = isles in 12 of 12 failed items, and in 0 of the 48 others',
  ],
  [
    'a field whose name only holds the letters of "err"',
    (n) => ({ input: { territory: `t${n % 5}`, errorFlag: n % 5 === 0 }, ...failIf(n % 5 === 0) }),
    'territory = t0 in 12 of 12 failed items, and in 0 of the 48 others',
  ],
  [
    'a missing field',
    (n) => ({ input: n % 5 ? { postcode: `${n * 37}` } : {}, ...failIf(n % 5 === 0) }),
    'postcode is missing in 12 of 12 failed items, and in 0 of the 48 others',
  ],
  [
    'a threshold, as a round number',
    (n) => ({ input: { bytes: (n % 5 ? 4_400_000 : 5_200_000) + n * 1013 }, ...failIf(n % 5 === 0) }),
    'bytes above 5 MB in 12 of 12 failed items, and in 0 of the 48 others',
  ],
  [
    'a peer',
    (n) => ({ peer_service: n % 5 ? 'north' : 'south', ...failIf(n % 5 === 0) }),
    'the peer is south in 12 of 12 failed items, and in 0 of the 48 others',
  ],
  [
    'a label',
    (n) => ({ pod: `worker-${n % 5}`, ...failIf(n % 5 === 0) }),
    'pod = worker-0 in 12 of 12 failed items, and in 0 of the 48 others',
  ],
  [
    'a stretch of time, and not the ids in it',
    (n) => failIf(n >= 20 && n < 30),
    '10 of 10 failed items, and 0 of the 50 others started between 2s and 2.9s',
  ],
  [
    'what slow items share',
    (n) => ({ input: { kind: n % 6 ? 'letter' : 'pallet' }, ms: n % 6 ? 10 : 90 }),
    'kind = pallet in 10 of 10 slow items, and in 0 of the 50 others',
  ],
  [
    'a size in other units as a plain number',
    (n) => ({ input: { size_kbytes: (n % 5 ? 4400 : 5200) + ((n * 7) % 50) }, ...failIf(n % 5 === 0) }),
    'size_kbytes above 5,000 in 12 of 12 failed items, and in 0 of the 48 others',
  ],
])('finds %s', (_, how, sentence) => {
  expect(sentences(analysed(how))).toEqual([[sentence]]);
});

test('each cause is compared apart', () => {
  const how = (n) => ({
    input: { region: `r${n % 5}` },
    ...failIf(n % 5 === 0),
    ...failIf(n % 5 === 2, 'Timed out'),
  });
  expect(sentences(analysed(how)).flat().sort()).toEqual([
    'region = r0 in 12 of 12 failed items, and in 0 of the 36 others',
    'region = r2 in 12 of 12 failed items, and in 0 of the 36 others',
  ]);
});

test('several values behind one error are each found', () => {
  const how = (n) => ({ input: { country: `c${n % 6}` }, ...failIf(n % 6 < 3) });
  expect(sentences(analysed(how)).flat().sort()).toEqual(
    [0, 1, 2].map((n) => `country = c${n} in 10 of 30 failed items, and in 0 of the 30 others`)
  );
});

test('slow items may share a call that the others do not make', () => {
  const work = (at, id, n) => [
    call(at + 1, at + 5, 'read', { id }),
    n % 6 ? [] : call(at + 6, at + 90, 'geocode', { id }),
  ];
  const forest = forestOf(run(ids(60), work));
  expect(sentences(finish(analyseRun(forest.runs[0], clockOf(forest))))).toEqual([
    ['there is a call to geocode in 10 of 10 slow items, and in 0 of the 50 others'],
  ]);
});

test('the level, the exception and the missing response only restate a failure', () => {
  expect(sentences(analysed((n) => failIf([3, 11, 26, 31, 44, 58].includes(n))))).toEqual([[]]);
});

test('a partly loaded job says what its findings rest on, and claims no stretch of time', () => {
  const analysis = analysed((n) => failIf(n >= 20 && n < 30), false);
  expect(sentences(analysis)).toEqual([[]]);
  expect(basisText(analysis)).toContain('rests on the 60 items that are loaded');
});

test('loose transactions are compared with those of their function', () => {
  const forest = forestOf([
    ids(40).map((id, n) =>
      call(n * 100, n * 100 + 5, 'pay', { id, card: n % 4 ? 'visa' : 'amex' }, failIf(n % 4 === 0))
    ),
    ids(40).map((id, n) => call(n * 100 + 20, n * 100 + 25, 'look', { id, card: 'amex' })),
  ]);
  const like = forest.roots.find(({ name }) => name === 'pay');
  expect(sentences(finish(analyseTraces(like, forest.roots, false)))).toEqual([
    ['card = amex in 10 of 10 failed traces, and in 0 of the 30 others'],
  ]);
});

test('a sample of the generated jobs: a planted cause is found, and luck is not', () => {
  const seeds = [1, 2, 3, 4, 5];
  expect(seeds.filter((seed) => !isRight(seed, CAUSES[seed % CAUSES.length]))).toEqual([]);
  expect(seeds.filter((seed) => !isRight(seed))).toEqual([]);
});
