import type { BuiltInFormat } from './format';

export const airflow: BuiltInFormat = {
  name: 'airflow',
  title: 'Airflow',
  mapping: {
    patterns: ['[<time>] {<source>.py:<_>} <level> - <message>'],
    when: [{ dag_id: '<_>', run_id: '<_>' }],
    runIdField: '<dag_id> <run_id>',
    jobNameField: 'dag_id',
    itemField: ['<task_id>[<map_index>]', 'task_id'],
    attemptField: 'try_number',
    errorField: ['<error_detail.0.exc_type>: <error_detail.0.exc_value>'],
    noneValues: ['-1', 'None'],
    runEnd: 'optional',
    rules: [
      { match: { message: 'Sending TaskInstanceKey(<_>' }, means: 'started', of: 'item' },
      { match: { message: 'TaskInstance Finished: <_>', state: 'success' }, means: 'fine', of: 'item' },
      { match: { message: 'TaskInstance Finished: <_>', state: 'up_for_retry' }, means: 'retried', of: 'item' },
      { match: { message: 'TaskInstance Finished: <_>', state: 'skipped' }, means: 'skipped', of: 'item' },
      { match: { message: 'TaskInstance Finished: <_>', state: 'failed' }, means: 'failed', of: 'item' },
      { match: { message: 'Task failed with exception<_>' }, means: 'failed', of: 'item' },
      { match: { message: 'DagRun Finished: <_>', state: 'success' }, means: 'fine', of: 'job' },
      { match: { message: 'DagRun Finished: <_>' }, means: 'failed', of: 'job' },
    ],
  },
};
