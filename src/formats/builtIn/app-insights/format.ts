import type { Mapping } from '../../mapping';

/**
 * Rows exported from Application Insights, under the classic or the workspace's column names. A request or dependency is
 * judged by its `success`. A trace or exception is a row of no length below it. Warnings are not marked.
 */
export const appInsights: Mapping = {
  when: [
    { operation_Id: '<_>', itemType: '<_>' },
    { operation_Id: '<_>', operation_ParentId: '<_>' },
    { OperationId: '<_>', Type: 'App<_>' },
  ],
  timestampField: ['timestamp', 'TimeGenerated'],
  traceIdField: 'operation_Id',
  spanIdField: 'id',
  parentSpanIdField: ['operation_ParentId', 'ParentId'],
  spanNameField: ['name', 'problemId', 'message'],
  serviceNameField: ['cloud_RoleName', 'AppRoleName'],
  peerField: 'target',
  durationField: ['duration', 'DurationMs'],
  statusCodeField: 'success',
  messageField: ['message', 'resultCode'],
  errorField: ['outerMessage', 'problem'],
  rules: [{ match: { severityLevel: [3, 4], message: '<problem>' } }],
};
