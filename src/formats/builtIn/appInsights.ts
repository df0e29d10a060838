import type { BuiltInFormat } from './format';

export const appInsights: BuiltInFormat = {
  name: 'app-insights',
  title: 'Application Insights',
  mapping: {
    when: [{ operation_Id: '<_>', itemType: '<_>' }],
    traceIdField: 'operation_Id',
    spanIdField: 'id',
    parentSpanIdField: 'operation_ParentId',
    spanNameField: 'name',
    serviceNameField: 'cloud_RoleName',
    durationField: 'duration',
    statusCodeField: 'success',
  },
};
