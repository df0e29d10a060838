import { type LogEntry, memoryStore } from '../../demo';
import { LokiStandIn } from '.';

const entry = (ms: number, line: string, metadata = {}, app = 'shop'): LogEntry => ({
  ms,
  line,
  metadata,
  stream: { app },
});

const standIn = new LokiStandIn({
  store: memoryStore([
    entry(1, 'costs $5 "each" \\ é', { level: 'info' }),
    entry(2, 'Failed', { level: 'ERROR', item: '17' }),
    entry(3, '{"level":"warn","user":{"id":12345678901234567890,"first.name":"x"},"tags":[1],"gone":null}', {
      level: 'w',
    }),
    entry(4, 'took=4ms msg="two words" bare', {}, 'shop-db'),
  ]),
});

const ask = (expr: string, queryType?: string) =>
  standIn.query({ from: 0, to: 10, queries: [{ refId: 'A', expr, queryType }] }).results.A;

test.each([
  ['{app="shop"}', [1, 2, 3]],
  ['{app=~"shop"}', [1, 2, 3]],
  ['{app=~"sho|shop-.*"}', [4]],
  ['{app=~".+", app!="shop"}', [4]],
  ['{app=~".+", app!~".*db", absent=""}', [1, 2, 3]],
  ['{level="info"}', []],
  ['{app="shop"} |= "\\x245 \\"each\\" \\\\ \\xc3\\xa9"', [1]],
  ['{app="shop"} |= `"each" \\` |= "\\u00e9" |= "\\044"', [1]],
  ['{app="shop"} |= "Fail" or "costs"', [1, 2]],
  ['{app="shop"} != "Fail" or "costs"', [3]],
  ['{app="shop"} |~ "(?i)^fail"', [2]],
  ['{app="shop"} !~ `\\d`', [2]],
  ['{app="shop"} | level=~"(?i)error|inf"', [2]],
  ['{app="shop"} | item=""', [1, 3]],
  ['{app="shop"} | item=~"|17"', [2]],
  ['{app="shop"} | item=~"|1."', [1, 2, 3]],
  ['{app="shop"} |~ "(?i)fail|"', [2]],
  ['{app="shop", absent=~"|x"}', [1, 2, 3]],
  ['{app="shop"} | label_format two="a\\nb" | two=~"a.b"', []],
  ['{app="shop"} | label_format two="a\\nb" | two=~"(?s)a.b"', [1, 2, 3]],
  ['{app="shop"} | level="info" or level="ERROR" and item="0"', [1]],
  ['{app="shop"} | (level="info" or level="ERROR") and item="17"', [2]],
  ['{app="shop"} | level!="info", item!~"1."', [3]],
  ['# first\n{app="shop"} # second\n  | level="w" # third', [3]],
  ['{app="shop"} | json | user_id="12345678901234567890"', [3]],
  ['{app="shop"} | user_first_name="x" | json', []],
  ['{app="shop"} | json | __error__="JSONParserErr"', [1, 2]],
  ['{app=~".+"} | logfmt | msg="two words" | took="4ms"', [4]],
])('%s', (expr, times) => {
  const { error, frames } = ask(expr);
  expect(error).toBeUndefined();
  expect(frames[0].data.values[1].sort()).toEqual(times);
});

test('| json joins nested keys, skips arrays and nulls, and renames a name that is taken', () => {
  const [labels, , , , types] = ask('{app="shop"} | json | __error__=""').frames[0].data.values;
  expect(labels).toEqual([
    { app: 'shop', level: 'w', level_extracted: 'warn', user_first_name: 'x', user_id: '12345678901234567890' },
  ]);
  expect(types[0]).toMatchObject({ app: 'I', level: 'S', user_id: 'P' });
});

test.each([
  ['', 'parse error at line 1, col 1: unexpected end of query'],
  ['{app="shop"}\n| level=', 'parse error at line 2, col 9'],
  ['{app=~".*"}', 'use ".+", not ".*"'],
  ['{app="shop"} |~ "\\d"', 'invalid char escape \\d'],
  ['{app="shop"} |~ "("', 'parse error'],
  ['{app=~"a)(b"}', 'parse error'],
  ['{app="shop"} |~ "a(?!b)"', 'not RE2 syntax'],
  ['{app="shop"} |~ "[[:alpha:]]"', 'does not evaluate [:alpha:]'],
  ['{app="shop"} | item > 5', 'does not evaluate "item > 5"'],
  ['{app="shop"} | json id="tags[0]"', 'does not evaluate the JSON path tags[0]'],
  ['{app="shop"} |> "<_>"', 'does not evaluate'],
  ['{app="shop"} | pattern "<a>"', 'does not evaluate "| pattern "<a>""'],
  ['{app="shop"} | keep app', 'does not evaluate "| keep app"'],
  ['{app="shop"} | logfmt --strict', 'does not evaluate'],
  ['{app="shop"} | regexp "(a)"', 'at least one named capture'],
  ['{app="shop"} | label_format a="1", a="2"', 'cannot set a twice'],
  ['{app="shop"} | label_format __error__=""', 'cannot set __error__'],
])('refuses %s', (expr, message) => {
  expect(ask(expr)).toEqual({ status: 400, frames: [], error: expect.stringContaining(message) });
});

test('a count takes in the end of its window and leaves out the start', () => {
  const count = (expr: string) => ask(`sum(count_over_time(${expr}))`, 'instant');
  expect(count('{app=~".+"} [1s]').frames[0].data.values).toEqual([[10], [4]]);
  expect(count('{app=~".+"} != "took" [8ms]').frames[0].data.values).toEqual([[10], [1]]);
  expect(count('{app="none"} [1s]')).toEqual({ status: 200, frames: [] });
  expect(count('{app="shop"} | json [1s]').error).toContain('JSONParserErr');
});

describe('stages that change a line', () => {
  const only = (stages: string, line = 'Failed') => {
    const [labels, , lines, , types] = ask(`{app="shop"} |= "${line}" ${stages}`).frames[0].data.values;
    return { labels: labels[0], line: lines[0], types: types[0] };
  };

  test.each([
    ['| regexp `(?P<first>.)(a)(?P<rest>.*)`', { app: 'shop', level: 'ERROR', item: '17', first: 'F', rest: 'iled' }],
    ['| regexp `(?P<item>F)`', { app: 'shop', level: 'ERROR', item: '17', item_extracted: 'F' }],
    ['| regexp `(?P<other>x)`', { app: 'shop', level: 'ERROR', item: '17' }],
    ['| drop item, level="info", absent', { app: 'shop', level: 'ERROR' }],
    ['| drop app, level=~"ERR.*"', { item: '17' }],
    ['| json | drop __error__, __error_details__', { app: 'shop', level: 'ERROR', item: '17' }],
    ['| label_format id=item, none=absent', { app: 'shop', level: 'ERROR', id: '17' }],
    ['| label_format item="x", was="{{.item}}"', { app: 'shop', level: 'ERROR', item: 'x', was: '17' }],
  ])('%s', (stages, labels) => {
    expect(only(stages).labels).toEqual(labels);
  });

  test('later stages, and the reply, have the formatted line', () => {
    expect(only('| line_format "n={{.item}}" |= "n=17" | logfmt')).toMatchObject({
      line: 'n=17',
      labels: { n: '17' },
      types: { n: 'P' },
    });
  });

  test('| json with parameters takes only those fields, and gives an array as JSON', () => {
    expect(only('| json id="user.id", tags', 'user').labels).toEqual({
      app: 'shop',
      level: 'w',
      id: '12345678901234567890',
      tags: '[1]',
    });
  });
});
