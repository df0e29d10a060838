import { byTime, type LogEntry } from '../entry';
import { seedOf } from '../random';
import { type Call, logCall } from './calls';
import { Dice, type Habits, PLAIN_HABITS } from './habits';
import { type Job, logJob } from './job';
import { Logger } from './logger';

/** Stretches the generator's calls of some 20 ms to what a real peer takes. */
const SLOWER = 12;

function loggerFor(service: string, start: number, habits: Partial<Habits>): Logger {
  const all: Habits = { ...PLAIN_HABITS, dialect: 'current', ...habits };
  return new Logger(all, new Dice(seedOf(service)), seedOf(service, start), service);
}

/** One span around each of 12 items, with three peers called inside it. One fails at WARN, and one is skipped. */
export function onboarding(start: number): LogEntry[] {
  const logger = loggerFor('sovdev-test-volunteers', start, { span: 'item', failures: 'outcome' });
  const work: Job['work'] = ({ id, ms, ids, within }) => {
    const call = (at: number, operation: string, peer: string, input: object, more: Partial<Call> = {}): number =>
      logCall(logger, at + 1, { functionName: operation, operation, peer, input, ids, ...more }, within, SLOWER);
    const hasFailed = id === 'V5107';
    const subject = { entityKind: 'volunteer', entityId: id };
    let endMs = call(ms, 'readVolunteer', 'SYS4000001', subject);
    endMs = call(endMs, 'enableAccount', 'SYS4000002', { account: `acc-${logger.next()}` }, { fails: hasFailed });
    if (!hasFailed) {
      endMs = call(
        endMs,
        'sendWelcome',
        'SYS4000003',
        { template: 'welcome' },
        { skipsFor: id === 'V5103' ? 'opted out' : undefined }
      );
    }
    logger.log(
      {
        ms: ++endMs,
        type: 'transaction',
        functionName: 'runOnboarding.release',
        message: 'Lock released',
        input: subject,
        ids,
      },
      within
    );
    return { endMs, hasFailed };
  };
  logJob(logger, start, { name: 'Onboarding', itemIds: Array.from({ length: 12 }, (_, i) => `V${5100 + i}`), work });
  return logger.entries.sort(byTime);
}

/** A job over three districts, each of which starts a job over its branches. One branch in the second fails. */
export function districtSync(start: number): LogEntry[] {
  const logger = loggerFor('sovdev-test-branches', start, {});
  const districts = ['agder', 'troms', 'viken'];
  const saveBranch: Job['work'] = ({ id, ms, within }) => {
    const call = { functionName: 'saveBranch', operation: 'saveBranch', peer: 'SYS5000001', input: { branchId: id } };
    const hasFailed = id === 'L202';
    return { endMs: logCall(logger, ms, { ...call, fails: hasFailed }, within, SLOWER), hasFailed };
  };
  const work: Job['work'] = ({ id, ms, within }) => {
    const itemIds = Array.from({ length: 5 }, (_, i) => `L${100 * (districts.indexOf(id) + 1) + i}`);
    const branches = { name: 'BranchSync', itemIds, tags: { district: id }, parent: within, work: saveBranch };
    return { endMs: logJob(logger, ms + 1, branches), hasFailed: false };
  };
  logJob(logger, start, { name: 'DistrictSync', itemIds: districts, work });
  return logger.entries.sort(byTime);
}
