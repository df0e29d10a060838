import type { BuiltInFormat } from './format';

export const celery: BuiltInFormat = {
  name: 'celery',
  title: 'Celery',
  mapping: {
    patterns: ['[<time>: <level>/<process>] <message>'],
    traceIdField: 'task_id',
    spanNameField: 'task_name',
    rules: [
      { match: { message: 'Task <task_name>[<task_id>] received' }, means: 'started' },
      { match: { message: 'Task <task_name>[<task_id>] succeeded in' }, means: 'fine' },
      { match: { message: 'Task <task_name>[<task_id>] retry: <_>' }, means: 'retried' },
      { match: { message: 'Task <task_name>[<task_id>] raised <_>: <error>' }, means: 'failed' },
      { match: { message: '<task_name>[<task_id>]: <_>' } },
    ],
  },
};
