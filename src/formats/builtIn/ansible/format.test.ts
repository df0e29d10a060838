import { finish } from '../../../base/work/slices';
import { readText } from '../../../input/files/readText';
import { buildForest } from '../../../spans/buildForest';
import { errorTextOf } from '../../record/exceptions';

function read(...messages: string[]) {
  const text = messages.map((said, i) => `2026-02-03 10:00:0${i},000 p=71 u=ops n=ansible | ${said}\n`).join('');
  const { runs, lines } = finish(buildForest(readText(text, 'ansible.log').lines));
  const errors = lines.filter(({ isError }) => isError).map((line) => errorTextOf(line).split('\n')[0]);
  return { runs, states: runs.map(({ run }) => run.endState), errors };
}

test.each([
  [
    'db1 | UNREACHABLE! => {\n    "changed": false,\n    "msg": "No route to \\"db1\\""\n}',
    'db1 | UNREACHABLE!: No route to "db1"',
  ],
  ['db1 | UNREACHABLE!: No route', 'db1 | UNREACHABLE!: No route'],
  ['db1 | FAILED! => {"changed": false, "msg": "No such user"}', 'db1: No such user'],
  ['db1 | FAILED | rc=2 >>\nlooking\nls: no /srv\nnon-zero return code', 'db1 | FAILED | rc=2: ls: no /srv'],
])('the ad-hoc result %j fails its command, whatever the next host says', (result, cause) =>
  expect(read(result, 'db2 | SUCCESS => {\n    "ping": "pong"\n}')).toMatchObject({
    states: ['failed'],
    errors: [cause],
  })
);

test('an ad-hoc command that works everywhere has completed', () =>
  expect(read('db1 | CHANGED | rc=0 >>\nup 3 days', 'db2 | SUCCESS => {"ping": "pong"}')).toMatchObject({
    states: ['completed'],
    errors: [],
  }));

const FATAL = 'fatal: [db1]: FAILED! =>';

test.each([
  [`${FATAL} {}\n\nMSG:\n\nThe disk is full\n`, 'The disk is full'],
  [`${FATAL} {\n    "rc": 1\n}\n\nSTDERR:\n\nno such table\n\nMSG:\n\nIt exited`, 'It exited: no such table'],
  [`${FATAL} {\n    "inner": {\n        "msg": "other"\n    },\n    "msg": "The disk is full"\n}`, 'The disk is full'],
  [`${FATAL} changed=false\n  msg: 'The disk: full'`, 'The disk: full'],
  [`${FATAL}\n    msg: |-\n        The disk is full`, 'The disk is full'],
  [
    `${FATAL} {"msg": "Via ssh: Warning: New key.\\r\\ndebug1: trying\\r\\nAccess denied\\r\\n"}`,
    'Via ssh: Access denied',
  ],
  [`${FATAL} {"msg": "Via ssh: Warning: New key.\\r\\n"}`, 'Via ssh: Warning: New key.'],
  [
    'ERROR! Neither parser could read it:\nJSON: no\n\nSyntax Error while loading YAML.\n  found a tab',
    'Syntax Error while loading YAML: found a tab',
  ],
])('the cause of %j is found', (result, cause) =>
  expect(read('PLAY [db] ***', 'TASK [Migrate] ***', result).errors).toEqual([cause])
);

test.each([
  ['unreachable=0 failed=0 skipped=1', 'completed'],
  ['unreachable=0    failed=0', 'completed'],
  ['unreachable=0 failed=10 skipped=0', 'failed'],
  ['unreachable=1 failed=0 skipped=0', 'failed'],
])('a recap with %s has %s', (counts, state) =>
  expect(read('PLAY [db] ***', 'PLAY RECAP ***', `db1 : ok=2 changed=0 ${counts}`).runs[0].run.endState).toBe(state)
);

test('a play that matches no host is a warning on its run', () => {
  const [run] = read('PLAY [db] ***', 'skipping: no hosts matched', 'PLAY RECAP ***').runs;
  expect([run.run.endState, run.failures, run.errorWarnings]).toEqual(['completed', 0, 1]);
});

test.each([
  ['<db1> EXEC ssh -o LogLevel=ERROR db1', 0],
  ['Running migrate --log-level=error', 0],
  ['INFO Setting level=error', 0],
  ['level=error msg=lost', 1],
])('%s has %i errors', (said, count) => expect(read(said).errors).toHaveLength(count));

const IGNORED = [`${FATAL} {"msg": "No such user"}`, '...ignoring'];
const LOST = 'fatal: [db2]: UNREACHABLE! => {"msg": "No route"}';

test.each([
  [[...IGNORED, LOST], 'error', ['forgiven', 'error']],
  [[LOST, ...IGNORED], 'error', ['error', 'forgiven']],
  [[...IGNORED, 'ok: [db2]'], 'recovered', ['forgiven', 'ok']],
  [[IGNORED[0], LOST, '...ignoring', '...ignoring'], 'recovered', ['forgiven', 'forgiven']],
])('in %j, each "ignoring" excuses one host', (results, outcome, calls) => {
  const [task] = read('PLAY [db] ***', 'TASK [Probe] ***', ...results, 'PLAY RECAP ***').runs[0].children;
  expect([task.outcome, task.children.map((call) => call.outcome)]).toEqual([outcome, calls]);
});

const PRINTED = '2026-01-01 08:00:00 ERROR no table';

test.each([
  [`${FATAL} changed=true\n  msg: It exited\n  stderr: |-\n    ${PRINTED}\n  stdout: ''`, [`It exited: ${PRINTED}`]],
  [`${FATAL} {}\n\nSTDERR:\n\n${PRINTED}`, [PRINTED]],
  [`db1 | CHANGED | rc=0 >>\n${PRINTED}`, []],
  ['db1 | CHANGED | rc=0 >>\n{"level":"error","time":"2026-01-01T08:00:00Z"}\nKilled', []],
])('what %j quotes is no line of its own', (result, errors) =>
  expect(read('PLAY [db] ***', 'TASK [Migrate] ***', result, 'PLAY RECAP ***').errors).toEqual(errors)
);

test('an ad-hoc command that matches no host is a warning on its run', () => {
  const [run] = read('[WARNING]: No hosts matched, nothing to do').runs;
  expect([run.run.endState, run.failures, run.errorWarnings]).toEqual(['completed', 0, 1]);
});
