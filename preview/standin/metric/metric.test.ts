import { memoryStore } from '../../../demo';
import { LokiStandIn } from '..';

const entry = (ms: number, app: string, metadata = {}, line = 'x') => ({ ms, stream: { app }, metadata, line });
const ENTRIES = [
  entry(1000, 'a', { n: '5' }),
  entry(2000, 'a', { n: '7' }),
  entry(3000, 'a', { n: '', word: 'five' }),
  entry(4000, 'b', { n: '1' }, '{"user":{"id":9}}'),
];

function ask(expr: string, query = {}, standIn = new LokiStandIn({ store: memoryStore(ENTRIES) })) {
  return standIn.query({ from: 0, to: 4000, queries: [{ refId: 'A', expr, queryType: 'instant', ...query }] }).results
    .A;
}

function samples(expr: string): string[] {
  const { error, frames } = ask(expr);
  expect(error).toBeUndefined();
  return frames.map(({ schema, data }) =>
    [...Object.entries(schema.fields[1].labels).map((pair) => pair.join('=')), data.values[1]].join(' ')
  );
}

const ALL = '{app=~".+"}';
const COUNTS = `sum by (app) (count_over_time(${ALL} [1m]))`;
const ONLY_B = 'sum by (app) (count_over_time({app="b"} [1m]))';

test.each([
  ['count_over_time({app="a"} [1m])', ['app=a n=5 1', 'app=a n=7 1', 'app=a word=five 1']],
  ['count_over_time({app="a"} | drop n, word [1m])', ['app=a 3']],
  [COUNTS, ['app=a 3', 'app=b 1']],
  [`sum(count_over_time(${ALL} [1m] != "user")) without (n, word)`, ['app=a 3']],
  [`sum by (word) (count_over_time(${ALL} [1m]))`, ['word=five 1', '3']],
  [`sum(count_over_time(${ALL} [$__range]))`, ['4']],
  [`sum(count_over_time(${ALL} [2s1ms]))`, ['3']],
  [`count(${COUNTS})`, ['2']],
  [`count by (app) (count_over_time(${ALL} | drop n [1m]))`, ['app=a 2', 'app=b 1']],
  [`max(${COUNTS}) - min(${COUNTS})`, ['2']],
  [`sum(rate(${ALL} [8s]))`, ['0.5']],
  [`sum(rate(${ALL} | unwrap n [10s]))`, ['1.3']],
  [`sum_over_time(${ALL} | unwrap n [1m])`, ['app=a 12', 'app=b 1']],
  [`max_over_time(${ALL} | unwrap n [1m]) by (app)`, ['app=a 7', 'app=b 1']],
  [`sum(min_over_time(${ALL} | unwrap n [1m]) by (app))`, ['6']],
  [`sum_over_time(${ALL} | unwrap word | __error__="" [1m])`, []],
  [`sum by (user_id) (count_over_time(${ALL} | json | drop __error__ [1m]))`, ['user_id=9 1', '3']],
  [`absent_over_time(${ALL} [1m])`, []],
  ['absent_over_time({app="a", zone=~".*"} [1s])', ['app=a 1']],
  ['vector(1)', ['1']],
  ['(1 + 2) * -2', ['-6']],
  [`(${COUNTS} ^ 2) % 5`, ['app=a 4', 'app=b 1']],
  [`6 / ${COUNTS}`, ['app=a 2', 'app=b 6']],
  [`${COUNTS} + ${ONLY_B}`, ['app=b 2']],
  [`${COUNTS} > 1`, ['app=a 3']],
  [`2 < ${COUNTS}`, ['app=a 3']],
  [`${COUNTS} == bool 1`, ['app=a 0', 'app=b 1']],
  [`${COUNTS} and ${ONLY_B}`, ['app=b 1']],
  [`${COUNTS} unless ${ONLY_B}`, ['app=a 3']],
  [`(${ONLY_B} * 0) or ${COUNTS}`, ['app=a 3', 'app=b 0']],
  ['sum(count_over_time({app="none"} [1m])) or vector(0)', ['0']],
])('%s', (expr, expected) => {
  expect(samples(expr)).toEqual(expected);
});

test('with a grouping, a template cannot range over parsed fields that the query does not name', () => {
  const lines = '{app="b"} | json | label_format all=`{{ range $k, $v := . }}{{ $k }},{{ end }}` [1m]';
  expect(samples(`sum by (all) (count_over_time(${lines}))`)).toEqual(['all=app,n, 1']);
  expect(samples(`count_over_time(${lines})`)[0]).toContain('all=app,n,user_id,');
});

test('a range query has a point at each step whose window has lines, and serves no lines', () => {
  const standIn = new LokiStandIn({ store: memoryStore([...ENTRIES, { ...entry(2000, 'b'), ns: 1 }]) });
  const points = (range: string, query: object) =>
    ask(`sum by (app) (count_over_time(${ALL} [${range}]))`, { queryType: 'range', ...query }, standIn).frames.map(
      ({ data: { values } }) => values[0].map((ms, i) => `${ms}:${values[1][i]}`).join(' ')
    );
  expect(points('$__auto', { intervalMs: 2000 })).toEqual(['2000:2 4000:1', '4000:2']);
  expect(points('2s', { step: '1s' })).toEqual(['1000:1 2000:2 3000:2 4000:1', '3000:1 4000:2']);
  expect(standIn.linesServed).toBe(0);
});

test('each selector scans its streams in its window, whatever the filters keep', () => {
  const standIn = new LokiStandIn({ store: memoryStore(ENTRIES) });
  ask(`sum(count_over_time({app="a"} |= "nothing" [1m])) or sum(count_over_time(${ALL} [1500ms]))`, {}, standIn);
  expect(standIn.linesScanned).toBe(3 + 2);
});

test('too many series or points are refused', () => {
  const store = memoryStore(Array.from({ length: 501 }, (_, id) => entry(1, 'a', { id: String(id) })));
  expect(ask(`count_over_time(${ALL} [1m])`, {}, new LokiStandIn({ store })).error).toContain(
    'maximum of series (500)'
  );
  const queries = [{ refId: 'A', expr: COUNTS, step: '1ms' }];
  expect(new LokiStandIn({ store }).query({ from: 0, to: 20_000, queries }).results.A.error).toContain('11,000 points');
});

test.each([
  [`sum(count_over_time(${ALL} | json [1m]))`, "pipeline error: 'JSONParserErr' for series"],
  [`sum_over_time(${ALL} | unwrap word [1m])`, "pipeline error: 'SampleExtractionErr'"],
  [`sum(rate(${ALL} | label_format a="{{ lower }}" [1m]))`, "pipeline error: 'TemplateFormatErr'"],
  [`max_over_time(${ALL} [1m])`, 'invalid aggregation max_over_time without unwrap'],
  [`count_over_time(${ALL} | unwrap n [1m])`, 'invalid aggregation count_over_time with unwrap'],
  [`sum_over_time(${ALL} | unwrap n [1m]) by (app)`, 'grouping not allowed for sum_over_time'],
  [`${COUNTS} or 1`, 'unexpected literal'],
  [`${COUNTS} % 10 == 0`, 'does not evaluate several binary operators without parentheses'],
  [`${COUNTS} / on (app) ${COUNTS}`, 'does not evaluate "on (app)"'],
  [`${COUNTS} + ${ALL}`, 'does not evaluate'],
  [`topk(1, ${COUNTS})`, 'does not evaluate "topk('],
  [`bytes_over_time(${ALL} [1m])`, 'does not evaluate "bytes_over_time('],
  [`sum(count_over_time(${ALL} [1m] offset 1h))`, 'does not evaluate'],
  [`sum_over_time(${ALL} | unwrap duration(n) [1m])`, 'does not evaluate "| unwrap duration(n)"'],
  [`label_replace(${COUNTS}, "a", "b", "c", "d")`, 'does not evaluate "label_replace('],
])('refuses %s', (expr, message) => {
  expect(ask(expr)).toEqual({ status: 400, frames: [], error: expect.stringContaining(message) });
});
