import type { BuiltInFormat } from './format';

export const sidekiq: BuiltInFormat = {
  name: 'sidekiq',
  title: 'Sidekiq',
  mapping: {
    patterns: ['<time> pid=<pid> tid=<tid> <level>: <message>', '<time> pid=<pid> tid=<tid> <_> INFO: <message>'],
    traceIdField: 'jid',
    spanNameField: 'class',
    threadField: '<pid> <tid>',
    rules: [
      { match: { message: 'start' }, means: 'started' },
      { match: { message: 'done' }, means: 'fine' },
      { match: { message: 'fail' }, means: 'failed' },
    ],
  },
};
