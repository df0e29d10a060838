import type { Mapping } from '../../mapping';

/**
 * Kubernetes controllers' reconciles, in zap's JSON or console layout or klog's. It needs the `reconcileID` that newer
 * versions log. Below verbosity 5 nothing marks a start or a good end: a reconcile then spans its lines, and an error fails it.
 */
export const controllerRuntime: Mapping = {
  when: [{ reconcileID: '<_>', controller: '<_>' }],
  traceIdField: 'reconcileID',
  spanNameField: ['<controller> <namespace>/<name>', '<controller> <name>', 'controller'],
  serviceNameField: ['service_name', 'controller'],
  rules: [
    {
      match: { message: ['<time>\t<level>\t<message>', '<_>.go:<_>] "msg"="<message>"', '<_>.go:<_>] "<message>"'] },
    },
    { match: { message: '<_>Reconciler error' }, means: 'failed' },
    { match: { message: ['<_>Reconcile successful', '<_>Reconcile done, requeueing'] }, means: 'fine' },
  ],
};
