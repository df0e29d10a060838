import type { BuiltInFormat } from './format';

export const goTest: BuiltInFormat = {
  name: 'go-test',
  title: 'go test',
  mapping: {
    when: [{ Action: ['start', 'run', 'pause', 'cont', 'pass', 'fail', 'skip', 'output', 'bench'], Package: '<_>' }],
    jobNameField: 'Package',
    itemField: 'Test',
    pathSeparator: '/',
    messageField: ['Output', 'Action'],
    rules: [
      { match: { Action: ['start', 'run'] }, means: 'started' },
      { match: { Action: 'pass' }, means: 'fine' },
      { match: { Action: 'fail' }, means: 'failed' },
      { match: { Action: 'skip' }, means: 'skipped' },
      { match: { Output: ['<_>_test.go:<_>', 'panic: <_>'] }, means: 'reason' },
    ],
  },
};
