import { call, forestOf, run } from '../../tests/support/logs';
import { finish } from '../base/work/slices';
import { clockOf } from '../spans/judge/state';
import { buildRows } from './buildRows';
import { applyCriteria, filterLines } from './criteria';
import { withKeys } from './filter';
import { freshFolds } from './folds';
import { conditionsOf } from './match';

const ERRORS = { 'c-013': 'VAT is invalid', 'c-503': 'exit code -1', 'c-7': 'HTTP 503' };
const night = (start, errors) =>
  run(['c-013', 'c-503', 'c-7', 'c-8'], (ms, id) => call(ms + 1, ms + 9, 'post', { id }, { error: errors[id] }), {
    start,
  });
const forest = forestOf([night(0, { 'c-013': ERRORS['c-013'] }), night(10_000, ERRORS)]);

function filtered(query, states = []) {
  const given = [withKeys([{ field: '*', type: 'text' }]), new Map([['*', query]])] as const;
  const criteria = {
    conditions: conditionsOf(...given),
    verbatim: conditionsOf(...given, true),
    states,
    findsInside: false,
  };
  return finish(applyCriteria(forest, clockOf(forest), criteria));
}
const itemsFor = (query, states = []) =>
  forest.runs[1].children.filter((item) => filtered(query, states).matches.standing.has(item)).map(({ name }) => name);

test.each([
  ['-vat', ['c-503', 'c-7', 'c-8']],
  ['failed -VAT', ['c-503', 'c-7']],
  ['failed -"is invalid" -exit', ['c-7']],
  ['-013', ['c-503', 'c-7', 'c-8']],
  ['-valid', ['c-013', 'c-503', 'c-7', 'c-8']],
  ['-Import', []],
  ['c-7', ['c-7']],
  // The lines have this very text, so its minus leaves nothing out.
  ['exit code -1', ['c-503']],
])('the search %s shows %j', (query, items) => expect(itemsFor(query)).toEqual(items));

test('a search that only leaves out keeps the healthy items folded', () => {
  const ids = Array.from({ length: 30 }, (_, i) => `n${i}`);
  const long = forestOf(
    run(ids, (ms, id, n) => call(ms + 1, ms + 9, 'post', { id }, { error: { 1: 'VAT', 2: 'busy' }[n] }))
  );
  const clock = clockOf(long);
  const conditions = conditionsOf(withKeys([{ field: '*', type: 'text' }]), new Map([['*', '-VAT']]));
  const { matches } = finish(applyCriteria(long, clock, { conditions, states: [], findsInside: false }));
  const rows = finish(buildRows(long.roots, { clock, matches, folds: freshFolds(), foldHealthy: true }));
  expect(rows.map(({ span, bundle }) => bundle?.members.length ?? span.name)).toEqual(['Import', 'n1', 28]);
});

test('a run goes with the last of its failures', () =>
  expect(forest.runs.map((each) => filtered('-VAT').matches.standing.has(each))).toEqual([false, true]));

test('among lines, a minus leaves out only the lines with the text', () => {
  expect(finish(filterLines(forest, filtered('-VAT')))).toHaveLength(forest.lines.length - 2);
});

test('"new" keeps the failures with a new cause, and adds up with the other counts', () => {
  expect(itemsFor('', ['new'])).toEqual(['c-503', 'c-7']);
  expect(filtered('', ['new']).matches.standing.has(forest.runs[0])).toBe(false);
  expect(itemsFor('', ['new', 'with-failures'])).toHaveLength(4);
});
