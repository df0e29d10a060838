import type { BuiltInFormat } from './format';

export const envoy: BuiltInFormat = {
  name: 'envoy',
  title: 'Envoy',
  mapping: {
    when: [{ response_code: '<_>', response_flags: '<_>', start_time: '<_>' }],
    timestampField: 'start_time',
    durationField: 'duration',
    statusCodeField: 'response_code',
    spanNameField: '<method> <path>',
    serviceNameField: ['service_name', 'authority'],
  },
};
