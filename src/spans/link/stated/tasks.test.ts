import { draw, forestOf, iso, picture } from '../../../../tests/support/logs';
import type { Mapping } from '../../../formats/mapping';

const MAPPING: Mapping = {
  when: [{ service: 'svc' }],
  traceIdField: 'task',
  spanNameField: 'task',
  threadField: 'thread',
  rules: [
    { match: { msg: ['queued', 'running'] }, means: 'started' },
    { match: { msg: 'again' }, means: 'retried' },
    { match: { msg: 'broke' }, means: 'failed' },
    { match: { msg: 'over' }, means: 'ended' },
    { match: { msg: 'harmless' }, means: 'note' },
  ],
};
const at = (ms: number, task: string, msg: string, level = 'info') => ({
  time: iso(ms),
  service: 'svc',
  thread: 't',
  task,
  msg,
  level,
});
const drawn = (...lines: object[]): string => draw(forestOf(lines, MAPPING));

test('two kinds of start are one try', () =>
  expect(drawn(at(0, 'a', 'queued'), at(1, 'a', 'running'), at(2, 'a', 'over'))).toBe('a'));

test('a retry that is logged after the next start ends the try before it', () =>
  expect(drawn(at(0, 'a', 'queued'), at(5, 'a', 'queued'), at(6, 'a', 'again'), at(9, 'a', 'over'))).toBe(picture`
    a ↻ retried
      attempt 1 ✕ again <stated-attempt>
      attempt 2 <stated-attempt>
  `));

test.each([
  ['harmless', 'a ⚠ harmless'],
  ['no disk', 'a ✕ no disk'],
])('with no last word, the error "%s" gives %s', (msg, label) =>
  expect(drawn(at(0, 'a', 'running'), at(1, 'a', msg, 'error'), at(2, 'a', 'over'))).toBe(label)
);

test('the details of a failure are not blamed on a task that starts in the same instant', () =>
  expect(
    drawn(
      at(0, 'a', 'running'),
      at(5, 'a', 'broke'),
      at(5, '', 'no disk', 'error'),
      at(5, 'b', 'running'),
      at(9, 'b', 'over')
    )
  ).toBe('a ✕ no disk\nb'));
