import type { BuiltInFormat } from './format';

export const springBatch: BuiltInFormat = {
  name: 'spring-batch',
  title: 'Spring Boot',
  mapping: {
    patterns: [
      '<time> <level> <pid> --- [<application>] [<thread>] [<traceId>-<spanId>] <logger> : <message>',
      '<time> <level> <pid> --- [<application>] [<thread>] <logger> : <message>',
      '<time> <level> <pid> --- [<thread>] <logger> : <message>',
    ],
    jobNameField: 'batch_job',
    itemField: 'batch_step',
    threadField: 'thread',
    rules: [
      { match: { message: 'Job: [<_>: [name=<batch_job>]] launched with' }, means: 'started', of: 'job' },
      {
        match: { message: 'Job: [<_>: [name=<batch_job>]] completed with<_>status: [COMPLETED]' },
        means: 'fine',
        of: 'job',
      },
      { match: { message: 'Job: [<_>: [name=<batch_job>]] completed with' }, means: 'failed', of: 'job' },
      { match: { message: 'Executing step: [<batch_step>]' }, means: 'started', of: 'item' },
      {
        match: { message: 'Encountered an error executing step <batch_step> in job <_>' },
        means: 'failed',
        of: 'item',
      },
      { match: { message: 'Step: [<batch_step>] executed in' }, means: 'ended', of: 'item' },
    ],
  },
};
