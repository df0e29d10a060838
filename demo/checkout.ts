import { byTime, type LogEntry, plainEntry } from './entry';
import { between, seedOf } from './random';
import { type Process, SovdevEntry, streamOf } from './sovdev';

/** Service, function, peer, and the start and end as shares of the whole. */
const STEPS = [
  ['sovdev-test-web', 'checkout', 'sovdev-test-orders', 0, 1],
  ['sovdev-test-orders', 'placeOrder', 'sovdev-test-payments', 0.05, 0.93],
  ['sovdev-test-stock', 'reserveStock', 'SYS2000001', 0.1, 0.3],
  ['sovdev-test-payments', 'chargeCard', 'SYS2000002', 0.35, 0.85],
] as const;

/** One order through four services that pass a trace id along. Every third order's card is declined. */
export function checkout(start: number, order: number): LogEntry[] {
  const traceSeed = seedOf('checkout', start);
  const duration = between(traceSeed, 0, 380, 720);
  return STEPS.flatMap(([service, functionName, peer, from, to]) => {
    const process: Process = { dialect: 'snake', stream: streamOf(service), seed: seedOf(service, start), traceSeed };
    const call = { type: 'transaction', functionName, peer, trace: 0, input: { orderId: `o-${order}` } } as const;
    const outcome =
      functionName === 'chargeCard' && order % 3 === 0
        ? { message: `${functionName} failed`, error: 'Card declined' }
        : { message: `${functionName} answered`, response: { ok: true } };
    return [
      { ...call, ms: start + Math.round(from * duration), message: `Calling ${functionName}` },
      { ...call, ms: start + Math.round(to * duration), ...outcome },
    ].map((event, index) => plainEntry(new SovdevEntry(event, process, index)));
  }).sort(byTime);
}
