import type { Belonging, Ids, Logger } from './logger';

export interface Call {
  readonly functionName: string;
  /** What its messages call it. */
  readonly operation: string;
  readonly peer: string;
  readonly input: object;
  /** What a message may mention of its input. */
  readonly subject?: string;
  /** What its response hands out. */
  readonly hands?: object;
  readonly fails?: boolean;
  /** Why it is skipped, in a program that states outcomes. */
  readonly skipsFor?: string;
  readonly ids?: Ids;
  readonly service?: string;
}

/** The time between two steps of a program. */
export const pause = ({ habits, dice }: Logger, scale = 1): number => scale * (habits.hasTies ? 0 : dice.between(0, 2));

/** Logs one try of a call, and returns when it ended. */
export function logCall(logger: Logger, ms: number, call: Call, within: Belonging, scale = 1): number {
  const { habits, dice } = logger;
  const { functionName, operation, peer, input, subject, hands, fails, skipsFor, service } = call;
  const endMs = ms + scale * (habits.hasTies ? dice.between(0, 3) : dice.between(6, 30));
  const ids = call.ids ?? (habits.span === 'none' ? undefined : logger.openSpan());
  const key = `call ${logger.next()}`;
  const tries = within.item ? `${within.item} ${operation} ${JSON.stringify({ ...input, attempt: 0 })}` : key;
  const own = { ...within, call: key, tries };
  const common = { type: 'transaction', functionName, peer, ids, service } as const;
  const about = habits.echo === 'id in message' && subject ? ` for ${subject}` : '';
  logger.log({ ...common, ms, message: `Calling ${operation}${about}`, input }, own);
  if (habits.hasNotes && dice.chance(0.3)) {
    const detail = {
      ms: dice.between(ms, endMs),
      level: 'debug',
      message: 'Cache miss',
      response: { hit: false },
    } as const;
    logger.log({ ...common, ...detail }, within);
  }
  const statesOutcome = habits.failures === 'outcome';
  const reason = habits.answersLate ? 'timed out' : 'upstream unavailable';
  const success = statesOutcome
    ? {
        message: `${operation} ended${about}`,
        response: skipsFor ? { outcome: 'skipped', reason: skipsFor } : { outcome: 'success', ...hands },
      }
    : { message: `${operation} done${about}`, response: { ok: true, ...hands } };
  const failure = statesOutcome
    ? ({ message: success.message, level: 'warn', response: { outcome: 'failed', reason } } as const)
    : { message: `${operation} failed${about}`, error: habits.answersLate ? reason : `HTTP 503: ${reason}` };
  const ending = { ...common, input: habits.echo === 'input' ? input : undefined };
  logger.log({ ...ending, ...(fails ? failure : success), ms: endMs }, { ...own, isError: fails });
  if (fails && habits.answersLate) {
    logger.log({ ...ending, ...success, input, ms: endMs + scale * dice.between(1, 60) }, own);
  }
  return endMs;
}

/** Health checks on a timer, and requests at random that ask about the job's own items and sometimes fail. */
export function logBystanders(logger: Logger, fromMs: number, toMs: number, itemIds: readonly string[]): void {
  const { dice } = logger;
  const period = Math.max(3, Math.round((toMs - fromMs) / dice.between(3, 12)));
  for (let ms = fromMs - period + 1; ms < toMs + 2 * period; ms += period) {
    logCall(
      logger,
      ms,
      { functionName: 'healthCheck', operation: 'ping', peer: 'SYS9', input: { probe: 'liveness' } },
      {}
    );
  }
  for (let count = dice.between(1, 4); count > 0; count--) {
    const own = { functionName: 'getSettings', operation: 'getSettings', peer: 'SYS8', fails: dice.chance(0.2) };
    logCall(logger, dice.between(fromMs, toMs), { ...own, input: { userId: `user-${logger.next()}` } }, {});
    const other = {
      functionName: 'showProfile',
      operation: 'showProfile',
      peer: 'SYS7',
      service: 'sovdev-test-portal',
    };
    logCall(logger, dice.between(fromMs, toMs), { ...other, input: { profileId: dice.pick(itemIds) } }, {});
  }
}
