import { codes, draw, forestOf, iso, picture } from '../../../../tests/support/logs';
import type { Mapping } from '../../../formats/mapping';
import { parseMapping } from '../../../formats/mapping/parseMapping';
import { clockOf } from '../../judge/state';
import { warningsOf } from '../../judge/warnings';

type Line = Record<string, unknown>;
interface Case {
  readonly mapping: Mapping;
  readonly lines: Line[];
  readonly tree: string;
}

const at = (seconds: number, message: string, more: Line = {}): Line => ({
  timestamp: iso(seconds * 1000),
  service_name: 'svc',
  message,
  ...more,
});
const ERROR = { level: 'error' };
const LATER = at(900, 'an hour strikes', { service_name: 'clock' });

/** A kiln's lines are fields, and its message is a word for the outcome. */
const KILN: Mapping = { runIdField: 'firing', jobNameField: 'kiln', itemField: 'pot', outcomeField: 'message' };
const kiln = (seconds: number, word: string, pot?: string, more: Line = {}): Line =>
  at(seconds, word, { firing: 'f1', kiln: 'north', pot, ...more });

/** A ferry's lines are sentences, and only their order and thread tie them together. */
const FERRY: Mapping = {
  jobNameField: 'route',
  itemField: 'leg',
  threadField: 'boat',
  rules: [
    { match: { message: 'sailing <route>' }, means: 'started', of: 'job' },
    { match: { message: 'moored <route>' }, means: 'fine', of: 'job' },
    { match: { message: 'towards <leg>' }, means: 'started', of: 'item' },
    { match: { message: 'reached <leg>' }, means: 'ended', of: 'item' },
    { match: { message: 'aground' }, means: 'failed', of: 'item' },
    { match: { message: 'farewell' }, set: { leg: 'harbour' }, means: 'skipped', of: 'item' },
  ],
};
const ferry = (seconds: number, message: string, more: Line = {}): Line => at(seconds, message, { boat: 'a', ...more });
const TROUBLED_LEG = [
  ...[ferry(0, 'sailing east'), ferry(1, 'towards isle'), ferry(2, 'radio lost', ERROR)],
  ...[ferry(3, 'reached isle'), ferry(4, 'moored east')],
];
const TWO_GOES = [
  ...[kiln(0, 'started'), kiln(1, 'started', 'jug'), kiln(2, 'failed', 'jug')],
  ...[kiln(3, 'started', 'jug'), kiln(4, 'done', 'jug'), kiln(5, 'done')],
];

const CASES: Record<string, Case> = {
  'ids part two runs that overlap': {
    mapping: KILN,
    lines: [
      ...[kiln(0, 'started'), kiln(2, 'started', 'jug'), kiln(5, 'done', 'jug'), kiln(7, 'done')],
      ...[kiln(1, 'started'), kiln(3, 'started', 'jug'), kiln(4, 'failed', 'jug'), kiln(6, 'failed')].map((line) => ({
        ...line,
        firing: 'f2',
      })),
    ],
    tree: picture`
      north completed, 1 item
        jug
      north failed, 1 item, 1 failed
        jug ✕ failed
    `,
  },
  'with names only, a start begins another run': {
    mapping: { ...KILN, runIdField: undefined },
    lines: [0, 10].flatMap((t) => [
      kiln(t, 'started'),
      kiln(t + 1, t ? 'skipped' : 'done', 'jug'),
      kiln(t + 2, 'done'),
    ]),
    tree: picture`
      north completed, 1 item
        jug
      north completed, 1 item, 1 skipped
        jug ⊘ skipped
    `,
  },
  'a line that names nothing belongs to what is under way in its thread': {
    mapping: FERRY,
    lines: [
      ...TROUBLED_LEG,
      ...['sailing west', 'towards isle', 'calm', 'reached isle', 'farewell', 'moored west'].map((text, i) =>
        ferry(i + 0.5, text, { boat: 'b' })
      ),
    ],
    tree: picture`
      east completed, 1 item, 1 failed
        isle ✕ radio lost
      west completed, 2 items, 1 skipped
        isle
        harbour ⊘ skipped
    `,
  },
  'a line that could be of two runs is put in neither': {
    mapping: FERRY,
    lines: [
      ...[ferry(0, 'sailing east'), ferry(1, 'sailing west', { boat: 'b' }), ferry(2, 'reached isle', { boat: 'c' })],
      ...[ferry(3, 'moored east'), ferry(4, 'moored west', { boat: 'b' })],
    ],
    tree: picture`
      east completed, 0 items
      west completed, 0 items
      Lines with no trace id 1 line
    `,
  },
  'errors that are only warnings fail no item': {
    mapping: { ...FERRY, errorLines: 'warn' },
    lines: [...TROUBLED_LEG, ferry(3.1, 'towards reef'), ferry(3.2, 'aground'), ferry(3.3, 'reached reef')],
    tree: picture`
      east completed, 2 items, 1 failed, ⚠ 1 error logged
        isle ⚠ radio lost
        reef ✕ aground
    `,
  },
  'a path puts an item inside another': {
    mapping: { ...KILN, pathSeparator: '/' },
    lines: [
      ...[kiln(0, 'started'), kiln(1, 'started', 'set'), kiln(2, 'done', 'set/cup'), kiln(3, 'failed', 'set/lid')],
      ...[kiln(4, 'failed', 'set'), kiln(5, 'failed')],
    ],
    tree: picture`
      north failed, 1 item, 1 failed
        set ✕ failed
          cup <item-path>
          lid ✕ failed <item-path>
    `,
  },
  'a call goes to the item that its key names': {
    mapping: { ...KILN, callKeyField: 'for_pot' },
    lines: [
      ...[kiln(0, 'started'), kiln(1, 'started', 'jug'), kiln(1.5, 'started', 'cup')],
      ...['started', 'failed'].map((word, i) => at(2 + i, word, { for_pot: 'jug', operation: 'glaze' })),
      ...[kiln(4, 'done', 'cup'), kiln(5, 'failed', 'jug'), kiln(6, 'done')],
    ],
    tree: picture`
      north completed, 2 items, 1 failed
        jug ✕ failed
          glaze ✕ failed <call-key>
        cup
    `,
  },
  'a try that goes well makes the one before good': {
    mapping: KILN,
    lines: TWO_GOES,
    tree: picture`
      north completed, 1 item
        jug ↻ retried
          attempt 1 ✕ failed <stated-attempt>
          attempt 2 <stated-attempt>
    `,
  },
  'unless repeats are items': {
    mapping: { ...KILN, repeats: 'items' },
    lines: TWO_GOES,
    tree: picture`
      north completed, 2 items, 1 failed
        jug ✕ failed
        jug
    `,
  },
  'a try with no end has failed once the next begins': {
    mapping: { ...KILN, attemptField: 'go' },
    lines: [
      ...[kiln(0, 'started'), kiln(1, 'started', 'jug', { go: 1 }), kiln(2, 'started', 'jug', { go: 2 })],
      ...[kiln(3, 'done', 'jug', { go: 2 }), kiln(4, 'done')],
    ],
    tree: picture`
      north completed, 1 item
        jug ↻ retried
          attempt 1 ✕ failed <stated-attempt>
          attempt 2 <stated-attempt>
    `,
  },
  'a run that falls silent has stalled': {
    mapping: KILN,
    lines: [kiln(0, 'started'), kiln(1, 'done', 'jug'), LATER],
    tree: picture`
      north stalled, 1 item
        jug
      Lines with no trace id [clock] 1 line
    `,
  },
  'not where its end is optional': {
    mapping: { ...KILN, runEnd: 'optional' },
    lines: [kiln(0, 'started'), kiln(1, 'done', 'jug'), LATER],
    tree: picture`
      north cut off, 1 item
        jug
      Lines with no trace id [clock] 1 line
    `,
  },
  'but it has there if an item is under way': {
    mapping: { ...KILN, runEnd: 'optional' },
    lines: [kiln(0, 'started'), kiln(1, 'started', 'jug'), LATER],
    tree: picture`
      north stalled, 1 item
        jug … not ended
      Lines with no trace id [clock] 1 line
    `,
  },
  'and not if that item is paused': {
    mapping: { ...KILN, runEnd: 'optional', rules: [{ match: { message: 'cooling' }, means: 'paused' }] },
    lines: [kiln(0, 'started'), kiln(1, 'started', 'jug'), kiln(2, 'cooling', 'jug'), LATER],
    tree: picture`
      north cut off, 1 item
        jug
      Lines with no trace id [clock] 1 line
    `,
  },
  'an item whose end is optional ends with the next, or with its run': {
    mapping: { ...FERRY, itemEnd: 'optional' },
    lines: [ferry(0, 'sailing east'), ferry(1, 'towards isle'), ferry(2, 'towards reef'), ferry(4, 'moored east')],
    tree: picture`
      east completed, 2 items
        isle
        reef
    `,
  },
  'a run whose start is cut off takes its name from its end': {
    mapping: FERRY,
    lines: [ferry(1, 'reached isle'), ferry(2, 'towards reef'), ferry(3, 'reached reef'), ferry(4, 'moored east')],
    tree: picture`
      east completed, began earlier, 2 items
        isle
        reef
    `,
  },
  'a run whose start is optional has not begun earlier': {
    mapping: { ...KILN, runStart: 'optional' },
    lines: [kiln(1, 'done', 'jug'), kiln(2, 'done')],
    tree: picture`
      north completed, 1 item
        jug
    `,
  },
};

/** Every rotation, forwards and backwards. */
const ordersOf = (lines: Line[]): Line[][] =>
  lines.map((_, i) => [...lines.slice(i), ...lines.slice(0, i)]).flatMap((order) => [order, [...order].reverse()]);

describe.each(Object.entries(CASES))('%s', (_, { mapping, lines, tree }) => {
  test('in any order of the input', () => {
    expect(parseMapping(JSON.parse(JSON.stringify(mapping))).notices).toEqual([]);
    ordersOf(lines).forEach((order) => expect(draw(forestOf(order, mapping))).toBe(tree));
  });

  test('with each line in one span', () => {
    const held = forestOf(lines, mapping).spans.flatMap((span) => span.lines.map(({ raw }) => raw.id));
    expect([held.length, new Set(held).size]).toEqual([lines.length, lines.length]);
  });
});

test.each([
  { rules: [{ match: { a: 'b' }, set: { c: 1 } }] },
  { errorLines: 'no' },
  { repeats: true },
  { itemEnd: '?' },
])('the mapping %j is refused', (mapping) => expect(parseMapping(mapping).notices).not.toEqual([]));

describe('what a mapping leaves unexplained', () => {
  const rowsOf = (...states) =>
    forestOf(
      states.map(([item, state], i) => ({ time: iso(i * 1000), run: 'r', item, state })),
      { runIdField: 'run', itemField: 'item', outcomeField: 'state' }
    );
  const runWarnings = (forest) => warningsOf(forest.runs[0], clockOf(forest)).map(({ code }) => code);

  test('an item that is done with errors has failed, and such a run reports errors', () => {
    expect(rowsOf(['', 'started'], ['a', 'done_with_errors'], ['', 'done']).runs[0].failures).toBe(1);
    expect(runWarnings(rowsOf(['', 'started'], ['a', 'done'], ['', 'done with errors']))).toEqual(['own-error']);
  });

  test('an unknown outcome warns on the run, unless a known one follows', () => {
    expect(runWarnings(rowsOf(['', 'started'], ['a', 'kaput'], ['', 'done']))).toEqual(['unexplained']);
    expect(runWarnings(rowsOf(['', 'started'], ['a', 'kaput'], ['a', 'done'], ['', 'done']))).toEqual([]);
  });

  const MAPPING = {
    patterns: ['<time> <message>'],
    jobNameField: 'job',
    itemField: 'file',
    nesting: 'time',
    rules: [
      { match: { message: 'open <job>' }, means: 'started' },
      { match: { message: 'refused <file>: <why>' }, means: 'failed' },
    ],
  };
  const textOf = (...messages) => messages.map((message, i) => `${iso(i * 1000)} ${message}`);

  test('so does a message that sounds like a failure and meets no rule', () => {
    const forest = forestOf(textOf('open pay', 'rejected a: big', '0 failed'), MAPPING);
    expect(forest.notices.find(({ code }) => code === 'no-rule')).toMatchObject({ count: 1 });
    expect(runWarnings(forest)).toEqual(['unexplained']);
  });

  test('a failure with an empty reason meets its rule', () => {
    expect(forestOf(textOf('open pay', 'refused a:'), MAPPING).runs[0].failures).toBe(1);
  });

  test('a pattern that fits no line, and a slip in a name, are named', () => {
    expect(codes(forestOf(textOf('open pay'), { patterns: ['[<time>] <message>'] }))).toContain('no-pattern');
    const { notices } = parseMapping({ ...MAPPING, rules: [{ match: { mesage: 'got <fil>' }, means: 'fine' }] });
    expect(notices.map(({ text }) => text.match(/"\w+"/g).join())).toEqual(['"fil","file"', '"mesage","message"']);
  });
});

test('a duration has its unit only in its own field, and a flag the meaning of its own name', () => {
  const lines = [
    { took: 2, success: true },
    { duration_ms: 250, success: false },
  ].map((fields, i) => ({ time: iso(i), traceId: `t${i}`, ...fields }));
  const { roots } = forestOf(lines, {
    durationField: 'took',
    durationUnit: 's',
    statusCodeField: ['status', 'success'],
  });
  expect(roots.map(({ start, end, outcome }) => [end.ms - start.ms, outcome])).toEqual([
    [2000, 'ok'],
    [0, 'error'],
  ]);
});
