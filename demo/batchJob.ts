import { byTime, type LogEntry, plainEntry } from './entry';
import { fraction, seedOf } from './random';
import { type Dialect, type Process, SovdevEntry, type SovdevEvent, streamOf } from './sovdev';

/** A call that the job makes for every item. */
export interface Call {
  readonly functionName: string;
  readonly peer?: string | ((item: number) => string);
  /** The input field that carries the item's id. */
  readonly key: string;
  /** The input's other fields. */
  readonly input?: (item: number) => object;
  readonly response?: (itemId: string) => object;
}

/** Items are numbered from 1. */
export interface BatchJobOptions {
  /** Epoch milliseconds of the Started line. */
  readonly start: number;
  readonly items: number;
  readonly dialect?: Dialect;
  readonly service?: string;
  readonly name?: string;
  readonly functionName?: string;
  readonly itemId?: (item: number) => string;
  readonly calls?: readonly Call[];
  /** The items whose last call fails. */
  readonly failures?: readonly number[];
  readonly error?: (item: number) => string;
  readonly workers?: number;
  /** Whether an item's progress line comes before or after its calls. */
  readonly progress?: 'before' | 'after';
  /** Only every nth item gets a progress line. */
  readonly progressEvery?: number;
  /** Milliseconds for an item. */
  readonly pace?: number | ((item: number) => number);
  /** The share of `pace` by which an item's time varies, either way. */
  readonly jitter?: number;
  /** The job goes silent after this item, and logs no end. */
  readonly stopAfter?: number;
  /** The word on the last status line. */
  readonly endStatus?: string;
  readonly seed?: number;
}

const DEFAULTS = {
  dialect: 'current',
  service: 'sovdev-test-crm',
  name: 'CustomerEnrichment',
  functionName: 'enrichCustomers',
  itemId: (item) => `customer-${String(item).padStart(3, '0')}`,
  calls: [{ functionName: 'lookupCustomer', peer: 'SYS1234567', key: 'customerId' }],
  failures: [],
  error: () => 'HTTP 503: upstream unavailable',
  workers: 1,
  progress: 'before',
  progressEvery: 1,
  pace: 20,
  jitter: 0.25,
  stopAfter: Infinity,
  endStatus: 'Completed',
  seed: 1,
} satisfies Partial<BatchJobOptions>;

type Job = Required<BatchJobOptions>;

const OK = { ok: true };

function statusEvent(job: Job, ms: number, trace: number, status: string, totals?: object): SovdevEvent {
  const names =
    job.dialect === 'camel' ? { jobName: job.name, jobStatus: status } : { job_name: job.name, job_status: status };
  const input = { ...names, totalItems: job.items, ...totals };
  return {
    ms,
    type: 'job.status',
    functionName: job.functionName,
    message: `Job ${status}: ${job.name}`,
    trace,
    input,
  };
}

function progressEvent(job: Job, ms: number, trace: number, item: number, id: string): SovdevEvent {
  const total = job.items;
  const percent = Math.round((item / total) * 100);
  const name = 'BatchProcessing';
  const input =
    job.dialect === 'camel'
      ? { jobName: name, itemId: id, currentItem: item, totalItems: total, progressPercentage: percent }
      : { job_name: name, item_id: id, current_item: item, total_items: total, progress_percentage: percent };
  const message = `Processing ${id} (${item}/${total})`;
  return { ms, type: 'job.progress', functionName: job.functionName, message, trace, input };
}

function events(job: Job, seed: number): SovdevEvent[] {
  const failures = new Set(job.failures);
  const freeAt = new Array<number>(job.workers).fill(job.start + 1);
  let traces = 0;
  // The current release gives every status and progress line a trace id of its own.
  const jobTrace = (): number => (job.dialect === 'current' ? ++traces : 0);
  const all = [statusEvent(job, job.start, jobTrace(), 'Started')];
  let failed = 0;

  for (let item = 1; item <= Math.min(job.items, job.stopAfter); item++) {
    const worker = job.workers === 1 ? 0 : freeAt.indexOf(Math.min(...freeAt));
    const id = job.itemId(item);
    const pace = typeof job.pace === 'number' ? job.pace : job.pace(item);
    const duration = Math.round(pace * (1 + job.jitter * (2 * fraction(seed, item) - 1)));
    const begin = freeAt[worker];
    const reports = item % job.progressEvery === 0;
    const gap = duration >= 2 * job.calls.length + 2 ? 1 : 0;
    const share = (duration - gap) / job.calls.length;

    if (reports && job.progress === 'before') {
      all.push(progressEvent(job, begin, jobTrace(), item, id));
    }
    job.calls.forEach(({ functionName, key, response, ...call }, index) => {
      const trace = ++traces;
      const peer = typeof call.peer === 'function' ? call.peer(item) : call.peer;
      const input = { [key]: id, ...call.input?.(item) };
      const fails = index === job.calls.length - 1 && failures.has(item);
      const sent = begin + Math.round(index * share) + gap;
      const answered = begin + Math.round((index + 1) * share);
      const type = 'transaction';
      all.push(
        { ms: sent, type, functionName, message: `Calling ${functionName}`, trace, span: trace, peer, input },
        {
          ms: answered,
          type,
          functionName,
          message: `${functionName} ${fails ? 'failed' : 'done'}`,
          trace,
          span: trace,
          peer,
          input,
          response: fails ? undefined : (response?.(id) ?? OK),
          error: fails ? job.error(item) : undefined,
        }
      );
    });
    if (reports && job.progress === 'after') {
      all.push(progressEvent(job, begin + duration - gap, jobTrace(), item, id));
    }
    failed += failures.has(item) ? 1 : 0;
    freeAt[worker] = begin + duration;
  }

  if (job.stopAfter > job.items) {
    const totals = { successful: job.items - failed, failed };
    all.push(statusEvent(job, Math.max(...freeAt), jobTrace(), job.endStatus, totals));
  }
  return all;
}

/** The lines of `batchJob` in no particular order, with their fields computed on demand. */
export function lazyBatchJob(options: BatchJobOptions): LogEntry[] {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const job: Job = { ...DEFAULTS, ...(Object.fromEntries(given) as BatchJobOptions) };
  const seed = seedOf(job.seed, job.service, job.name, job.start);
  const process: Process = { dialect: job.dialect, stream: streamOf(job.service), seed, traceSeed: seed };
  return events(job, seed).map((event, index) => new SovdevEntry(event, process, index));
}

/** What sovdev-logger sends for one run of a batch job, in time order. The same options give the same lines. */
export function batchJob(options: BatchJobOptions): LogEntry[] {
  return lazyBatchJob(options).map(plainEntry).sort(byTime);
}
