import type { BuiltInFormat } from './format';

export const dbt: BuiltInFormat = {
  name: 'dbt',
  title: 'dbt',
  mapping: {
    when: [{ 'info.invocation_id': '<_>', 'info.code': '<_>' }],
    timestampField: 'info.ts',
    levelField: 'info.level',
    messageField: 'info.msg',
    runIdField: 'info.invocation_id',
    itemField: 'data.node_info.unique_id',
    counterField: 'data.index',
    totalField: 'data.total',
    rules: [
      { match: { 'info.name': 'MainReportVersion' }, means: 'started', of: 'job' },
      { match: { 'info.name': 'CommandCompleted', 'data.success': true }, means: 'fine', of: 'job' },
      { match: { 'info.name': 'CommandCompleted' }, means: 'failed', of: 'job' },
      { match: { 'info.name': 'StatsLine' }, means: 'ended', of: 'job' },
      { match: { 'info.name': 'RunResultError' }, means: 'reason', of: 'item' },
      { match: { 'data.node_info.node_status': 'started' }, means: 'started', of: 'item' },
      { match: { 'data.node_info.node_status': ['success', 'pass', 'warn'] }, means: 'fine', of: 'item' },
      { match: { 'data.node_info.node_status': ['error', 'fail', 'runtime error'] }, means: 'failed', of: 'item' },
      { match: { 'data.node_info.node_status': 'skipped' }, means: 'skipped', of: 'item' },
    ],
  },
};
