import type { BuiltInFormat } from './format';

export const githubActions: BuiltInFormat = {
  name: 'github-actions',
  title: 'GitHub Actions',
  mapping: {
    patterns: ['<time> ##[<level>]<message>'],
    when: [
      {
        message: [
          '<time> Current runner version: <_>',
          '<time> ##[<_>]',
          '<time> Complete job name: <_>',
          '<time> Post job cleanup.',
          '<time> Cleaning up orphan processes',
        ],
      },
    ],
    jobNameField: 'job_name',
    itemField: 'step',
    nesting: 'time',
    rules: [
      { match: { message: '<time> <message>' } },
      { match: { message: 'Current runner version: <_>' }, means: 'started', of: 'job' },
      { match: { message: 'Complete job name: <job_name>' }, means: 'note', of: 'job' },
      { match: { message: '##[group]Run <step>' }, means: 'started', of: 'item' },
      { match: { message: 'Post <step>.' }, means: 'started', of: 'item' },
      { match: { message: 'Cleaning up orphan processes' }, means: 'ended', of: 'job' },
    ],
  },
};
