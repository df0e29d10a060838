import { byTime, type LogEntry } from '../entry';
import { seedOf } from '../random';
import { logBystanders, pause } from './calls';
import { Dice, type Habits, habitsOf } from './habits';
import { type Job, JobLog, logJob } from './job';
import { type Belonging, Logger, type TrueJob } from './logger';
import { pageWork, queueWork, usualWork } from './work';

export interface Workload {
  readonly habits: Habits;
  /** In time order. */
  readonly entries: LogEntry[];
  /** The same run by a program with a mapping. */
  readonly mapped: LogEntry[];
  /** By event id. */
  readonly lines: ReadonlyMap<string, Belonging>;
  readonly jobs: readonly TrueJob[];
}

const ID_STYLES: Record<Habits['ids'], (n: number) => string> = {
  prefixed: (n) => `C-${1000 + n}`,
  counter: String,
  'long number': (n) => String(912_000_000 + 7 * n),
  mail: (n) => `user${n}@example.org`,
};

function idsOf({ habits, dice }: Logger, first = 1, fewest = 6, most = 24): string[] {
  return Array.from({ length: dice.between(fewest, most) }, (_, i) => ID_STYLES[habits.ids](first + i));
}

const jobOf = (logger: Logger, noun: string, itemIds: string[], tags?: object): Job => ({
  name: `${noun}Sync`,
  itemIds,
  tags,
  work: usualWork(logger, noun, tags),
});

function logTwoAtOnce(logger: Logger, ms: number, first: Job, second: Job): number {
  const lagMs = logger.dice.between(1, logger.habits.hasTies ? 8 : 80);
  return Math.max(logJob(logger, ms, first), logJob(logger, ms + lagMs, second));
}

function logPages(logger: Logger, ms: number, isBulk: boolean): number {
  const itemIds = Array.from({ length: logger.dice.between(3, 10) }, (_, i) => `${isBulk ? 'chunk' : 'page'}-${i + 1}`);
  const recordsPerItem = isBulk ? 100 : undefined;
  return logJob(logger, ms, {
    name: 'Import',
    itemIds,
    recordsPerItem,
    isOrderly: true,
    work: pageWork(logger, isBulk),
  });
}

/** Each logs its jobs, and returns when they ended. */
const SHAPES: Record<Habits['shape'], (logger: Logger, ms: number, ids: string[]) => number> = {
  plain: (logger, ms, ids) => logJob(logger, ms, jobOf(logger, 'Contact', ids)),
  'two jobs': (logger, ms, ids) =>
    logTwoAtOnce(
      logger,
      ms,
      jobOf(logger, 'Contact', ids),
      jobOf(logger, 'Gift', idsOf(logger, logger.dice.pick([1, 101])))
    ),
  tenants: (logger, ms, ids) =>
    logTwoAtOnce(
      logger,
      ms,
      jobOf(logger, 'Contact', ids, { tenant: 'north' }),
      jobOf(logger, 'Contact', ids, { tenant: 'south' })
    ),
  twins: (logger, ms, ids) =>
    logTwoAtOnce(
      logger,
      ms,
      jobOf(logger, 'Contact', ids),
      jobOf(logger, 'Contact', idsOf(logger, 101, ids.length, ids.length))
    ),
  'sub-jobs'(logger, ms) {
    const namesItem = logger.dice.chance(0.6);
    const work: Job['work'] = ({ id, ms: at, ids, within }) => {
      const branches = jobOf(
        logger,
        'Branch',
        idsOf(logger, logger.next(), 3, 8),
        namesItem ? { district: id } : undefined
      );
      const isElsewhere = logger.habits.subJobsRunIn === 'another process';
      const passed = isElsewhere && !namesItem && logger.habits.span === 'item' ? ids : undefined;
      logger.process = isElsewhere ? logger.next() : 0;
      const endMs = logJob(logger, at, { ...branches, parent: within, ids: passed && { trace: passed.trace } });
      logger.process = 0;
      return { endMs, hasFailed: false };
    };
    const itemIds = ['agder', 'troms', 'oslo', 'viken', 'nordland'].slice(0, logger.dice.between(2, 5));
    return logJob(logger, ms, { name: 'DistrictSync', itemIds, isOrderly: true, work });
  },
  phases(logger, ms, ids) {
    const tags = logger.dice.chance(0.5) ? { runId: 'run-5512' } : undefined;
    const log = new JobLog(logger, { name: 'Nightly', tags });
    log.status(ms, 'Started', {});
    const endMs = ['Contact', 'Gift', 'Member'].reduce(
      (at, noun) =>
        logJob(logger, at + pause(logger), { ...jobOf(logger, noun, ids, tags), parent: { job: log.truth.key } }),
      ms + 1
    );
    log.status(endMs + 1, 'Completed', {});
    log.truth.state = 'completed';
    return endMs;
  },
  pages: (logger, ms) => logPages(logger, ms, false),
  chunks: (logger, ms) => logPages(logger, ms, true),
  'queue by id': (logger, ms, itemIds) =>
    logJob(logger, ms, { name: 'Dispatch', itemIds, isOrderly: true, work: queueWork(logger, false) }),
  'queue by trace': (logger, ms, itemIds) =>
    logJob(logger, ms, { name: 'Dispatch', itemIds, isOrderly: true, work: queueWork(logger, true) }),
};

/** A small program whose habits of logging the seed picks at random, with the true place of every line. */
export function mixedWorkload(seed: number, start: number, fixed: Partial<Habits> = {}, items?: number): Workload {
  const habits = { ...habitsOf(seed), ...fixed };
  const logger = new Logger(habits, new Dice(seedOf('work', seed)), seedOf('ids', seed), 'sovdev-test-mixed');
  const ids = idsOf(logger, 1, items, items);
  const endMs = SHAPES[habits.shape](logger, start, ids);
  if (habits.hasBystanders) {
    logBystanders(logger, start, endMs, ids);
  }
  return {
    habits,
    entries: logger.entries.sort(byTime),
    mapped: logger.mapped.sort(byTime),
    lines: logger.lines,
    jobs: logger.jobs,
  };
}
