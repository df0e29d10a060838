// Airflow 2 and 3, scheduler and task logs: a DAG run is a job, and a task instance an item. Only the scheduler logs how
// a run ended, and nothing logs a task that never ran, such as one that is upstream_failed. Airflow 3's task logs need
// the ids as fields, or the file's path as a label. Before 2.2 the scheduler names neither a task's run nor its outcome.
import type { LineRule, Mapping } from '../../mapping';

const TASK = '<dag_id>.<task_id> ';
const INSTANCE = `<_><TaskInstance: ${TASK}<run_id> `;
const RUN = '<_>arking run <DagRun <dag_id> @ <_>: <run_id>, <_>> ';
const REPORT = `<_>Executor reports execution of ${TASK}<_> exited with status `;
const PATH = '<_>dag_id=<dag_id>/run_id=<run_id>/task_id=<task_id>/';
const PATHS = [`${PATH}map_index=<map_index>/attempt=<try_number>.`, `${PATH}attempt=<try_number>.`];
const PATH_LABELS = ['filename', 'log_file_path'].map((label) => ({ [label]: PATHS }));
const MET = '<_>Dependencies all met for ';
const LOST = ['<_>Executor reports task instance ', '<_> reported that the task instance '];

const ofItem = (means: LineRule['means'], ...message: string[]): LineRule => ({
  match: { message },
  means,
  of: 'item',
});
const STATES: Array<[LineRule['means'], ...string[]]> = [
  ['fine', 'success'],
  ['failed', 'failed', 'up_for_retry'],
  ['skipped', 'skipped', 'upstream_failed', 'removed'],
  ['paused', 'deferred', 'up_for_reschedule'],
];

export const airflow: Mapping = {
  patterns: ['[<time>] {<source>.py:<_>} <level> -<message>'],
  when: [
    { dag_id: '<_>', run_id: '<_>' },
    { final_state: '<_>', exit_code: '<_>', message: '<_>Task finished' },
    { logger: 'airflow.<_>' },
    { message: ['<_>] <_> [airflow.<_>]', RUN, ...LOST.map((text) => text + INSTANCE)] },
    ...PATH_LABELS,
  ],
  runIdField: '<dag_id> <run_id>',
  jobNameField: 'dag_id',
  itemField: ['<task_id>[<map_index>]', 'task_id'],
  attemptField: 'try_number',
  // What the scheduler starts runs elsewhere, so the scheduler's other lines are not the task's.
  threadField: ['<queued_by> <task_id> <map_index>', '<queued_by> <task_id>'],
  durationField: 'run_duration',
  durationUnit: 's',
  durationAnchor: 'end',
  errorField: '<error_detail.0.exc_type>: <error_detail.0.exc_value>',
  noneValues: ['-1', 'None'],
  runEnd: 'optional',
  itemEnd: 'optional',
  errorLines: 'warn',
  rules: [
    { match: { source: '', message: '<time> [<level>] <message>' } },
    { match: { message: [MET, ...LOST].map((text) => text + INSTANCE) } },
    { match: { message: 'Starting attempt <try_number> of ' } },
    { match: { message: '<_>Marking task as <task_state>.' } },
    { match: { message: '<_>TaskInstance Finished: <_> state=<task_state>,' } },
    { match: { message: '<_>Task finished', final_state: '<task_state>' } },
    // The first leaves out the map index. The second would draw a task whose failure is then logged with no names.
    {
      match: { message: ['Pausing task as DEFERRED. dag_id=<_>', '<_>Executing workload'] },
      set: { dag_id: '', task_id: '' },
    },
    ...PATH_LABELS.map((match) => ({ match })),
    { match: { level: 'debug' }, means: 'note' },
    {
      match: {
        message: [
          '<_>Sending TaskInstanceKey(',
          ...['queued', 'running'].map((state) => `<_>executor event with state ${state} `),
        ],
      },
      set: { queued_by: 'scheduler' },
      means: 'started',
      of: 'item',
    },
    ...STATES.map(([means, ...task_state]): LineRule => ({ match: { task_state }, means, of: 'item' })),
    ofItem('started', MET),
    ofItem('paused', '<_>Pausing task as DEFERRED', '<_>Rescheduling task, ', '<_>Task is not able to be run'),
    ofItem('skipped', 'Skipping task.'),
    {
      match: { message: ['Task exited with return code 0<_>', 'Task exited with return code 100<_>'] },
      means: 'note',
    },
    { match: { message: '<_>Task failed with exception', try_number: '<_>' }, means: 'failed', of: 'item' },
    ofItem('reason', '<_>Task failed with exception', 'Failed to execute job <_>'),
    ofItem(
      'failed',
      ...LOST,
      'Task exited with return code <_>',
      'Process terminated by signal<_>',
      'Top level error<_>',
      "Server indicated the task shouldn't be running<_>"
    ),
    // The executor's success is that of its own process, whatever became of the task.
    { match: { run_id: '', message: `${REPORT}failed for try_number <try_number>` }, means: 'failed', of: 'item' },
    ofItem('note', `${REPORT}<_> for try_number <try_number>`),
    { match: { message: [`${RUN}successful`, '<_>DagRun Finished: <_> state=success'] }, means: 'fine', of: 'job' },
    {
      match: { message: [`${RUN}failed`, '<_>DagRun Finished: ', 'Run <run_id> of <dag_id> has timed-out'] },
      means: 'failed',
      of: 'job',
    },
  ],
};
