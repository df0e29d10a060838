import { logCall, pause } from './calls';
import type { Belonging, Ids, Logger, TrueJob } from './logger';

/** One go at one item. */
export interface Turn {
  readonly id: string;
  readonly ms: number;
  /** From 1. */
  readonly attempt: number;
  readonly ids?: Ids;
  readonly within: Belonging;
}

export interface Job {
  readonly name: string;
  readonly itemIds: readonly string[];
  /** On its status and progress lines. */
  readonly tags?: object;
  readonly parent?: Belonging;
  /** Those that its parent passes to it. */
  readonly ids?: Ids;
  /** Its counter and total count so many records for each item. */
  readonly recordsPerItem?: number;
  /** It goes through its items one by one, logs progress for each, and ends, whatever the habits say. */
  readonly isOrderly?: boolean;
  readonly work: (turn: Turn) => { endMs: number; hasFailed: boolean };
}

const camelCase = (name: string): string => name.replace(/_(\w)/g, (_, letter: string) => letter.toUpperCase());

/** The status and progress lines of one run. */
export class JobLog {
  readonly truth: TrueJob;
  readonly functionName: string;
  /** Those of the span around the whole job, or the trace id that it passes to its own lines. */
  readonly ids?: Ids;

  constructor(
    private readonly logger: Logger,
    private readonly job: Pick<Job, 'name' | 'tags' | 'parent' | 'ids'>
  ) {
    const { span, dialect } = logger.habits;
    this.truth = { key: `${job.name} ${logger.next()}`, parent: job.parent, state: 'open', failedItems: new Set() };
    this.functionName = `run${job.name.replace('.', '_')}`;
    const passesTrace = (dialect === 'camel' || dialect === 'snake') && span === 'call' && logger.dice.chance(0.5);
    this.ids = job.ids ?? (span === 'job' || passesTrace ? logger.openSpan() : undefined);
    logger.jobs.push(this.truth);
  }

  status(ms: number, word: string, counts: object): void {
    const input = { ...this.spell({ job_name: this.job.name, job_status: word }), ...this.job.tags, ...counts };
    const { functionName, ids } = this;
    this.logger.log(
      { ms, type: 'job.status', functionName, message: `Job ${word}: ${this.job.name}`, input, ids },
      { job: this.truth.key }
    );
  }

  progress(ms: number, { id, ids, within }: Turn, position: number, total: number): void {
    const own = {
      job_name: 'BatchProcessing',
      item_id: id,
      current_item: position,
      total_items: total,
    };
    const input = { ...this.spell(own), ...this.job.tags };
    const message = `Processing ${id} (${position}/${total})`;
    this.logger.log(
      { ms, type: 'job.progress', functionName: this.functionName, message, input, ids: ids ?? this.ids },
      within
    );
  }

  private spell(fields: object): object {
    const isCamel = this.logger.habits.dialect === 'camel';
    return isCamel
      ? Object.fromEntries(Object.entries(fields).map(([name, value]) => [camelCase(name), value]))
      : fields;
  }
}

/** Takes the items through the workers. Returns when the last was done, and which failed. */
function logPass(
  logger: Logger,
  log: JobLog,
  job: Job,
  ms: number,
  itemIds: readonly string[],
  attempt: number,
  total: number
): { endMs: number; failed: string[] } {
  const { habits } = logger;
  const freeAt = new Array<number>(job.isOrderly ? 1 : habits.workers).fill(ms);
  const when = job.isOrderly && habits.progress === 'every third' ? 'before' : habits.progress;
  const scale = job.recordsPerItem ?? 1;
  const failed: string[] = [];
  const closings: Array<{ ms: number; turn: Turn }> = [];
  itemIds.forEach((id, index) => {
    const worker = freeAt.indexOf(Math.min(...freeAt));
    const began = freeAt[worker] + pause(logger);
    const ids = habits.span === 'item' ? logger.openSpan() : habits.span === 'job' ? log.ids : undefined;
    const turn = {
      id,
      ms: began + pause(logger),
      attempt,
      ids,
      within: { job: log.truth.key, item: `${log.truth.key}/${id}` },
    };
    const report = (at: number): void => log.progress(at, turn, scale * (index + 1), scale * total);
    if (when === 'before' || when === 'both') {
      report(began);
    }
    const { endMs, hasFailed } = job.work(turn);
    freeAt[worker] = endMs + pause(logger);
    if (habits.hasCheckpoints && index % 5 === 4) {
      const input = { job: job.name, ...job.tags, offset: 1000 * index };
      const call = { functionName: 'saveCheckpoint', operation: 'saveCheckpoint', peer: 'SYS6', input };
      freeAt[worker] = logCall(logger, freeAt[worker], call, { job: log.truth.key });
    }
    if (when === 'both' && habits.closingCounter === 'items done') {
      closings.push({ ms: freeAt[worker], turn });
    } else if (when === 'after' || when === 'both' || (when === 'every third' && index % 3 === 2)) {
      report(freeAt[worker]);
    }
    log.truth.failedItems[hasFailed ? 'add' : 'delete'](turn.within.item);
    failed.push(...(hasFailed ? [id] : []));
  });
  closings
    .sort((a, b) => a.ms - b.ms)
    .forEach((closing, done) => log.progress(closing.ms, closing.turn, scale * (done + 1), scale * total));
  return { endMs: Math.max(...freeAt), failed };
}

/** Logs one run of a job, and returns when it ended. */
export function logJob(logger: Logger, startMs: number, job: Job): number {
  const { habits, dice } = logger;
  const log = new JobLog(logger, job);
  const total = job.itemIds.length;
  const ending =
    (job.isOrderly || job.parent) && (habits.ending === 'throws' || habits.ending === 'silent')
      ? 'Completed'
      : habits.ending;
  const stopsEarly = ending === 'throws' || ending === 'silent';
  log.status(startMs, 'Started', { totalItems: total * (job.recordsPerItem ?? 1) });
  const reached = job.itemIds.slice(0, stopsEarly ? dice.between(total >> 1, total - 1) : total);
  let { endMs, failed } = logPass(logger, log, job, startMs + pause(logger), reached, 1, total);
  if (habits.retries === 'second pass' && !stopsEarly && !job.recordsPerItem && !job.isOrderly) {
    const name = `${job.name}.retry`;
    const again = habits.secondPassIsJob && failed.length > 0;
    const pass = again ? new JobLog(logger, { ...job, name, parent: { job: log.truth.key } }) : log;
    const taken = failed;
    if (again) {
      pass.status(endMs + 19, 'Started', { totalItems: taken.length });
    }
    ({ endMs, failed } = logPass(logger, pass, job, endMs + 20, taken, 2, taken.length));
    if (again) {
      pass.status(++endMs, 'Completed', { successful: taken.length - failed.length, failed: failed.length });
      pass.truth.state = 'completed';
      taken
        .filter((id) => !failed.includes(id))
        .forEach((id) => log.truth.failedItems.delete(`${log.truth.key}/${id}`));
    }
  }
  endMs += 1 + pause(logger);
  if (ending === 'throws') {
    const error = { message: `${job.name} stopped`, error: 'Connection reset' };
    logger.log(
      { ms: endMs, type: 'transaction', functionName: log.functionName, ids: log.ids, ...error },
      { job: log.truth.key, call: `throw ${logger.next()}`, isError: true }
    );
    log.truth.state = 'failed';
  } else if (ending !== 'silent') {
    log.status(endMs, ending, { successful: total - failed.length, failed: failed.length });
    log.truth.state = 'completed';
  }
  return endMs;
}
