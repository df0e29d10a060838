import type { BuiltInFormat } from './format';

export const activeJob: BuiltInFormat = {
  name: 'active-job',
  title: 'Active Job',
  mapping: {
    patterns: ['<_>, [<time> #<pid>] <level> -- : [ActiveJob] <message>'],
    traceIdField: 'job_id',
    spanNameField: 'job_class',
    rules: [
      { match: { message: '[<job_class>] [<job_id>] <message>' } },
      {
        match: { message: ['Enqueued <job_class> (Job ID: <job_id>)', 'Performing <job_class> (Job ID: <job_id>)'] },
        means: 'started',
      },
      { match: { message: 'Error performing <job_class> (Job ID: <job_id>) <_>ms: <error>' }, means: 'failed' },
      { match: { message: 'Performed <job_class> (Job ID: <job_id>)' }, means: 'ended' },
    ],
  },
};
