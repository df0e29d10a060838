// The file that Ansible's `log_path` names: a playbook's run is a job with the name of its first play, a task an item, and
// each host's result a call in that. Only the process ties them together. An ad-hoc command is a run with no tasks.
import type { LineRule, Mapping } from '../../mapping';

/** Other commands, and the processes that a run forks, write to the same file. Only these lines name a run. */
const OF_RUN = { p: '<run_p>' };
const ofRun = (message: string | string[], means: LineRule['means']): LineRule => ({
  match: { ...OF_RUN, message },
  means,
  of: 'job',
});
const LOOPS = [' (item=<loop_item>)', ' => (item=<loop_item>)', ''];
const result = (means: LineRule['means'], said: string): LineRule => ({
  match: { ...OF_RUN, message: LOOPS.map((item) => `${said}: [<on_host>]${item}`) },
  set: { said },
  means,
  of: 'call',
});
/** An ad-hoc command logs nothing but a result for each host, such as `web1 | SUCCESS => {`. */
const adHoc = (means: LineRule['means'], results: string[]): LineRule => ({
  match: { p: '<command_p>', message: results.map((said) => `<asked_host> | ${said}`) },
  set: { play: 'Ad-hoc command' },
  means,
  of: 'job',
});
const FAILURES = ['fatal: [<_>', 'failed: [<_>', '<_> | FAILED! => {'];
const RECAP = '<_> : ok=<_> unreachable=';

export const ansible: Mapping = {
  patterns: [' n=<_> <level>|', ' n=<_> |', ' |'].map((rest) => `<time> p=<p> u=<u>${rest} <message>`),
  // Ansible 2.9 has the user and the process the other way round.
  runIdField: ['<run_p> <u>', '<command_p> <u> ad hoc'],
  threadField: '<p> <u>',
  jobNameField: 'play',
  itemField: 'task',
  spanNameField: ['<said> (<loop_item>)', 'said'],
  peerField: 'on_host',
  errorField: ['<asked_host>: <why>', '<why>: <complaint>', 'why'],
  itemEnd: 'optional',
  errorLines: 'warn',
  repeats: 'items',
  rules: [
    ofRun('PLAY [<play>] *', 'started'),
    { match: { ...OF_RUN, message: ['TASK [<task>] *', 'RUNNING HANDLER [<task>] *'] }, means: 'started', of: 'item' },
    // A loop that skips one of its items has not been skipped.
    { match: { message: 'skipping: [<_>] => (item=' }, means: 'note' },
    // A play that ran nowhere has failed nothing, and has done nothing either.
    { ...ofRun('skipping: no hosts matched', 'note'), set: { level: 'error' } },
    result('fine', 'ok'),
    result('fine', 'changed'),
    result('skipped', 'skipping'),
    { match: { message: FAILURES, msg: '<why>' } },
    { match: { message: FAILURES, stderr: '<complaint>' } },
    result('failed', 'fatal'),
    result('failed', 'failed'),
    // From 2.19 this comes before the result that it repeats, also where that is then ignored.
    { match: { message: '[ERROR]: Task failed: <_>' }, set: { level: 'info', error_of: 'task' } },
    { match: { message: '...ignoring' }, means: 'fine', of: 'item' },
    // The recap has a line for each host, and one that has failed is enough.
    ofRun('PLAY RECAP <_>', 'fine'),
    ofRun(`${RECAP}0 <_>failed=0`, 'note'),
    ofRun([`${RECAP}<_>`, '<_>User interrupted execution'], 'failed'),
    // Ansible's own error ends the process with no recap, and may come before any play.
    { match: { ...OF_RUN, error_of: '', message: ['[ERROR]: <why>', 'ERROR! <why>'] }, means: 'failed', of: 'job' },
    // Unlike `fine`, `ended` does not make good the failure of an earlier host.
    adHoc('failed', ['UNREACHABLE!', 'FAILED! =>', 'FAILED | rc=']),
    adHoc('ended', ['SUCCESS =>', 'CHANGED =>', 'SUCCESS | rc=', 'CHANGED | rc=']),
    {
      match: { p: '<command_p>', message: '[WARNING]: No hosts matched, nothing to do' },
      set: { play: 'Ad-hoc command', level: 'error' },
      means: 'ended',
      of: 'job',
    },
  ],
};
