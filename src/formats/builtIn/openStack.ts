import type { BuiltInFormat } from './format';

export const openStack: BuiltInFormat = {
  name: 'openstack',
  title: 'OpenStack',
  mapping: {
    patterns: [
      '<_> <_> <pid> <level> <logger> [req-<request> <_>] <message>',
      '<_> <_> <pid> <level> <logger> [None req-<request> <_>] <message>',
    ],
    traceIdField: 'request',
  },
};
