import type { BuiltInFormat } from './format';

export const controllerRuntime: BuiltInFormat = {
  name: 'controller-runtime',
  title: 'controller-runtime',
  mapping: {
    when: [{ reconcileID: '<_>', controller: '<_>' }],
    traceIdField: 'reconcileID',
    spanNameField: ['<controller> <namespace>/<name>', '<controller> <name>', 'controller'],
    serviceNameField: ['service_name', 'controller'],
    rules: [
      { match: { message: '<time>\t<level>\t<message>' } },
      { match: { message: 'Reconciler error' }, means: 'failed' },
    ],
  },
};
