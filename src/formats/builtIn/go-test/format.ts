import type { Mapping } from '../../mapping';
// `go test -json`: a package is a job, a test an item, and subtests lie inside it. The times are those of the events, so
// a parallel test includes its wait and a cached one takes no time. `go test -v` has no times, and is not read.

/** Before Go 1.24 this is plain text among the events, and the only word on its package. */
const NOT_BUILT = ['build', 'setup'].map((stage) => `FAIL\t<Package> [${stage} failed]`);

export const goTest: Mapping = {
  patterns: NOT_BUILT,
  when: [
    { Action: ['start', 'run', 'pause', 'cont', 'pass', 'fail', 'skip', 'output', 'bench', 'attr'], Package: '<_>' },
  ],
  jobNameField: 'Package',
  itemField: 'Test',
  pathSeparator: '/',
  messageField: ['Output', 'Action'],
  errorField: 'panic: <go_panic>',
  runStart: 'optional',
  // A benchmark that goes well logs no end.
  itemEnd: 'optional',
  repeats: 'items',
  rules: [
    { match: { Action: ['start', 'run'] }, means: 'started' },
    { match: { Action: 'pass' }, means: 'fine' },
    { match: { Action: 'fail' }, means: 'failed' },
    { match: { Action: 'skip' }, means: 'skipped' },
    { match: { Action: '', message: NOT_BUILT }, means: 'failed', of: 'job' },
    { match: { Output: ['panic: <go_panic>', 'fatal error: <go_panic>'] } },
    { match: { Output: ['<_>_test.go:<_>: <_>', '<_>\tError:  <_>'] }, means: 'reason' },
  ],
};
