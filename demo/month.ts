import { batchJob, type BatchJobOptions } from './batchJob';
import type { LogEntry, LogStore } from './entry';
import { fraction } from './random';

const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;

export const NIGHTS = 30;
/** On this night, counted from 1, ledger-api is down for these minutes after the jobs start. */
const OUTAGE = { night: 24, fromMinute: 10.4, toMinute: 13.8 };

interface Nightly extends Omit<BatchJobOptions, 'start' | 'pace' | 'failures' | 'error'> {
  readonly minutes: (night: number) => number;
  /** What goes wrong with an item, the outage apart. */
  readonly errorOf?: (item: number, night: number) => string | undefined;
}

const JOBS: readonly Nightly[] = [
  {
    name: 'NightlyBilling',
    service: 'sovdev-test-nightly-billing',
    functionName: 'billCustomers',
    items: 120,
    itemId: (item) => `cust-${String(item).padStart(3, '0')}`,
    calls: [{ functionName: 'postInvoice', peer: 'ledger-api', key: 'customerId' }],
    minutes: (night) => 26 + 4 * night,
    errorOf: (item, night) =>
      item === 33 || item === 71
        ? 'HTTP 422: VAT number is invalid'
        : item === 50 && night === NIGHTS
          ? 'HTTP 409: duplicate invoice'
          : undefined,
  },
  {
    name: 'PayoutExport',
    service: 'sovdev-test-nightly-payouts',
    functionName: 'exportPayouts',
    items: 60,
    itemId: (item) => `shop-${100 + item}`,
    calls: [{ functionName: 'postPayout', peer: 'ledger-api', key: 'shopId' }],
    minutes: () => 15,
    errorOf: (item, night) => (item === 8 && night <= 9 ? 'HTTP 404: no such account' : undefined),
  },
  {
    name: 'BalanceCheck',
    service: 'sovdev-test-nightly-balances',
    functionName: 'checkBalances',
    items: 40,
    itemId: (item) => `account-${item}`,
    calls: [{ functionName: 'readBalance', peer: 'ledger-api', key: 'accountId' }],
    minutes: () => 25,
  },
];

function runOf({ minutes, errorOf, ...job }: Nightly, start: number, night: number): LogEntry[] {
  const pace = (minutes(night) * MINUTE * (0.96 + 0.08 * fraction(job.items, night))) / job.items;
  const isDown = (ms: number): boolean => ms >= OUTAGE.fromMinute * MINUTE && ms < OUTAGE.toMinute * MINUTE;
  const error = (item: number): string =>
    night === OUTAGE.night && isDown(item * pace) ? 'HTTP 503: service unavailable' : (errorOf?.(item, night) ?? '');
  const failures = Array.from({ length: job.items }, (_, index) => index + 1).filter(error);
  return batchJob({ ...job, start, pace, jitter: 0.1, failures, error });
}

/**
 * Three jobs that start together on each of 30 nights. One takes 4 minutes longer each night, always fails two customers,
 * and fails a third on the last night. One has a failure that was mended. Their peer is down for four minutes once.
 */
export function monthOfNights(firstStart: number): LogStore {
  const chunks = JOBS.flatMap((job) =>
    Array.from({ length: NIGHTS }, (_, index) => {
      const from = firstStart + index * DAY;
      return { from, to: from + 180 * MINUTE, entries: () => runOf(job, from, index + 1) };
    })
  );
  return { chunks: (from, to) => chunks.filter((chunk) => chunk.to >= from && chunk.from < to) };
}
