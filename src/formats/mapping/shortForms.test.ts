import { forestOf, iso } from '../../../tests/support/logs';
import { parseMapping } from './parseMapping';

const text = (...messages) => messages.map((message, i) => `${iso(i * 1000)} - INFO - kitchen.oven: ${message}`);
const RULES = [
  { match: { message: 'Baking <job> with <total> trays' }, means: 'started' },
  { match: { message: '<item> goes in' }, means: 'started' },
  { match: { message: '<item> is burnt' }, means: 'failed' },
];
const outline = ({ runs }) =>
  runs.map(({ name, run, children }) => [name, run.total, children.map((item) => `${item.name} ${item.outcome}`)]);

test('<job>, <item> and <total> need no keys, and a rule no pattern for the head', () => {
  const lines = ['Baking bread with 3 trays', 'rye goes in', 'rye is burnt', 'spelt goes in'].map(
    (message, i) => `${iso(i * 1000)} - INFO - ${message}`
  );
  expect(outline(forestOf(lines, { rules: RULES }))).toEqual([['bread', 3, ['rye error', 'spelt ok']]]);
  expect(parseMapping({ rules: RULES, itemEnd: 'next' }).notices).toEqual([]);
});

test("a rule may leave out the logger's name too, also where it begins with the item", () =>
  expect(outline(forestOf(text('Baking bread with 3 trays', 'rye goes in'), { rules: RULES }))).toEqual([
    ['bread', 3, ['rye ok']],
  ]));

test('one rule is enough: an error is of the item under way, and an hour of silence parts runs', () => {
  const night = (hours) =>
    ['INFO rye goes in', 'ERROR smoke', 'INFO spelt goes in'].map((line, i) => `${iso(hours * 3_600_000 + i)} ${line}`);
  const run = ['job', undefined, ['rye error', 'spelt ok']];
  expect(outline(forestOf([night(0), night(24)], { rules: [RULES[1]] }))).toEqual([run, run]);
});

test.each([
  ['its thread', ['INFO [worker-1] rye goes in', 'INFO [worker-2] spelt goes in', 'ERROR [worker-1] smoke']],
  ['its name', ['INFO rye goes in', 'INFO spelt goes in', 'ERROR smoke from rye: too hot']],
])('an error is of an earlier item by %s', (_, lines) =>
  expect(
    outline(
      forestOf(
        lines.map((line, i) => `${iso(i)} ${line}`),
        { rules: [RULES[1]] }
      )
    )
  ).toEqual([['job', undefined, ['rye error', 'spelt ok']]])
);

test("a rule for the run's end does not make items wait for an end of their own", () => {
  const lines = ['INFO rye goes in', 'ERROR smoke', 'INFO spelt goes in', 'INFO Oven is off'];
  const rules = [RULES[1], { match: { message: 'Oven is off' }, means: 'fine' }];
  const forest = forestOf(
    lines.map((line, i) => `${iso(i)} ${line}`),
    { rules }
  );
  expect(outline(forest)).toEqual([['job', undefined, ['rye error', 'spelt ok']]]);
  expect(forest.runs[0].run.endState).toBe('completed');
});

test('an end is of the item that a pattern has captured', () => {
  const rules = [
    { match: { message: 'in' }, means: 'started' },
    { match: { message: 'out' }, means: 'fine' },
  ];
  const { runs } = forestOf([`${iso(0)} rye: in`, `${iso(5)} rye: out`], {
    patterns: ['<time> <item>: <message>'],
    rules,
  });
  expect([runs[0].run.endState, runs[0].children[0].lines.length]).toEqual([undefined, 2]);
});

test.each([
  ['itme', 'item', {}],
  ['Item', 'item', {}],
  ['jbo', 'job', {}],
  ['totl', 'total', {}],
  ['braed', 'bread', { itemField: 'bread' }],
])('the capture <%s> is named as a slip for <%s>', (slip, meant, keys) => {
  const { notices } = parseMapping({ ...keys, rules: [{ match: { message: `<${slip}> goes in` }, means: 'started' }] });
  expect(notices.map((notice) => notice.text)).toEqual([
    `The mapping has "${slip}" in a pattern or a rule. Is that a slip for "${meant}"?`,
  ]);
});

test('a label `job` is not taken for the capture', () => {
  const lines = ['Baking bread with 1 trays', 'rye goes in'].map((message, i) => ({
    time: iso(i),
    job: 'varlogs',
    message,
  }));
  expect(outline(forestOf(lines, { rules: RULES }))).toEqual([['bread', 1, ['rye ok']]]);
});

test('where a key or a trace id says what ties the lines, the captures mean nothing by themselves', () => {
  const lines = ['Baking bread with 3 trays', 'rye goes in'].map((message, i) => ({
    time: iso(i),
    oven: 'left',
    message,
  }));
  expect(outline(forestOf(lines, { rules: RULES.slice(0, 1), runIdField: 'oven' }))).toEqual([['left', undefined, []]]);
  const { runs, tasks } = forestOf(
    lines.map((line) => ({ ...line, traceId: 't1' })),
    { rules: RULES }
  );
  expect([runs.length, tasks.length]).toEqual([0, 1]);
});

test('a rule that fits the whole line captures what it always has', () => {
  const rules = [{ match: { message: '<stamp> - <_>: <pot> goes in' }, means: 'started', of: 'item' }];
  expect(forestOf(text('rye goes in'), { itemField: 'pot', jobNameField: 'stamp', rules }).runs[0].name).toBe(iso(0));
});
