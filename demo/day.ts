import { type BatchJobOptions, lazyBatchJob } from './batchJob';
import type { LogStore } from './entry';
import { between, seedOf } from './random';
import { streamOf } from './sovdev';

const DAY_MS = 86_400_000;
const LINES_PER_ITEM = 3;

const KINDS = [
  { service: 'sovdev-test-crm', name: 'CustomerEnrichment', functionName: 'enrichCustomers', dialect: 'snake' },
  { service: 'sovdev-test-billing', name: 'InvoiceExport', functionName: 'exportInvoices', dialect: 'current' },
  { service: 'sovdev-test-members', name: 'MemberSync', functionName: 'syncMembers', dialect: 'camel' },
  { service: 'sovdev-test-stock', name: 'StockCount', functionName: 'countStock', dialect: 'current' },
  { service: 'sovdev-test-mail', name: 'Newsletter', functionName: 'sendNewsletter', dialect: 'snake' },
] as const;

export interface DayOptions {
  /** Epoch milliseconds at which the day begins. */
  readonly start: number;
  /** About how many lines the day holds. */
  readonly lines?: number;
  readonly jobs?: number;
}

export type DayJob = BatchJobOptions & Required<Pick<BatchJobOptions, 'service' | 'name' | 'failures'>>;

export interface Day extends LogStore {
  readonly from: number;
  readonly to: number;
  /** What was run, oldest first. */
  readonly jobs: readonly DayJob[];
  readonly lineCount: number;
}

/** A day of batch jobs over five services, every sixth with failures. A job's lines exist only while they are read. */
export function busyDay({ start, lines = 2_000_000, jobs: count = 300 }: DayOptions): Day {
  const seed = seedOf('day', start);
  const slot = Math.floor(DAY_MS / count);
  const usual = Math.ceil(lines / count / LINES_PER_ITEM);
  const jobs = Array.from({ length: count }, (_, index): DayJob => {
    // Neighbours differ from the usual size by the same amount either way, which keeps the total.
    const items = usual + (index % 2 ? 1 : -1) * between(seed, index >> 1, 0, usual >> 1);
    const failures = index % 6 === 2 ? [...new Set([0.1, 0.5, 0.9].map((share) => Math.ceil(share * items)))] : [];
    const pace = Math.min(60, (slot * 0.7) / items);
    return { ...KINDS[index % KINDS.length], start: start + index * slot, items, failures, pace };
  });
  const chunks = jobs.map((job) => ({
    from: job.start,
    to: job.start + slot,
    stream: streamOf(job.service),
    entries: () => lazyBatchJob(job),
  }));
  return {
    from: start,
    to: start + DAY_MS,
    jobs,
    lineCount: jobs.reduce((sum, { items }) => sum + items * LINES_PER_ITEM + 2, 0),
    chunks: () => chunks,
  };
}
