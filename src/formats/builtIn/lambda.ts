import type { BuiltInFormat } from './format';

export const lambda: BuiltInFormat = {
  name: 'lambda',
  title: 'AWS Lambda',
  mapping: {
    patterns: [
      'START RequestId: <requestId> Version: <version>',
      'END RequestId: <requestId>',
      'REPORT RequestId: <requestId>\tDuration: <_>',
      '<time>\t<requestId>\t<level>\t<message>',
    ],
    when: [{ type: 'platform.<_>', 'record.requestId': '<_>' }],
    traceIdField: ['requestId', 'record.requestId'],
    messageField: 'type',
    nesting: 'time',
    rules: [
      { match: { message: ['START RequestId: <_>', 'platform.start'] }, means: 'started' },
      { match: { message: 'REPORT RequestId: <_>Status: <error>' }, means: 'failed' },
      { match: { 'record.status': ['timeout', 'failure', 'error'] }, means: 'failed' },
      {
        match: { message: ['END RequestId: <_>', 'REPORT RequestId: <_>', 'platform.runtimeDone', 'platform.report'] },
        means: 'ended',
      },
    ],
  },
};
