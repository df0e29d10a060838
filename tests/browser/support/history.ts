import { batchJob, type BatchJobOptions, type LogEntry } from '../../../demo';
import { jsonLine, T0 } from './panel';

export const MINUTE = 60_000;
export const DAY = 24 * 60 * MINUTE;

const CALLS = [
  { functionName: 'readMember', key: 'id', peer: 'crm' },
  { functionName: 'updateMember', key: 'id', peer: 'billing' },
];

/** A run that goes silent while it waits for the second call of an item. */
export function stalledRun(options: BatchJobOptions, item: number): LogEntry[] {
  const lines = batchJob({ calls: CALLS, itemId: (n) => `member-${n}`, ...options });
  const isLast = ({ line, metadata }) => line === 'Calling updateMember' && metadata.input_json.includes(`-${item}"`);
  return lines.slice(0, lines.findIndex(isLast) + 1);
}

/** 300 runs in the day from T0. One stalls 20 hours before its end, one fails, and one more never starts. */
export function dayOfRuns(): LogEntry[] {
  const runs = (name, count, each) =>
    Array.from({ length: count }, (_, n) =>
      each(n, { name, service: name.toLowerCase(), start: T0 + 1000 + (n * DAY) / count, items: 3, pace: 20_000 })
    ).flat();
  return [
    ...runs('InvoiceExport', 144, (n, job) =>
      n === 90 ? [] : batchJob({ ...job, ...(n === 50 && { failures: [3], endStatus: 'Failed' }) })
    ),
    ...runs('StockCount', 144, (n, job) => batchJob({ ...job, start: job.start + 5 * MINUTE, pace: 4000 + 100 * n })),
    ...runs('Newsletter', 12, (_, job) => batchJob({ ...job, pace: 60_000 })),
    ...stalledRun({ name: 'MemberSync', service: 'members', start: T0 + 4 * 60 * MINUTE, items: 50, pace: 1000 }, 30),
  ];
}

/** Requests with no job, of three functions. The slowest is for order 3,217, and every 250th fails. */
export function looseTransactions(count: number): LogEntry[] {
  return Array.from({ length: count }, (_, n) => {
    const name = ['getOrder', 'listOrders', 'payOrder'][n % 3];
    const common = {
      log_type: 'transaction',
      function_name: name,
      service_name: 'shop',
      trace_id: `${'ab'.repeat(12)}${n.toString(16).padStart(8, '0')}`,
      input_json: { currency: 'NOK', at: new Date(T0 + n * 100).toISOString(), orderId: `order-${n}` },
    };
    const outcome = n % 250 === 7 ? { level: 'error', exception_message: 'HTTP 503' } : { response_json: { ok: true } };
    const ms = n === 3217 ? 4200 : 5 + ((n * 37) % 90);
    return [
      jsonLine(n * 100, { ...common, message: `Calling ${name}` }),
      jsonLine(n * 100 + ms, { ...common, message: `${name} ended`, ...outcome }),
    ];
  }).flat();
}

const CAUSES = ['HTTP 503: upstream unavailable', 'HTTP 422: postcode is missing', 'Timed out after 30 s'];

/** 1,000 items, of which 400 fail: 200, 100 and 100 for each cause. */
export const floodOfFailures = (): LogEntry[] =>
  batchJob({
    start: T0,
    items: 1000,
    failures: Array.from({ length: 1000 }, (_, i) => i + 1).filter((n) => n % 5 === 0 || n % 5 === 2),
    error: (n) => CAUSES[n % 5 === 0 ? 0 : n % 10 === 2 ? 1 : 2],
  });
