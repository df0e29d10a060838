import { seedOf } from '../random';
import { type Call, logCall, pause } from './calls';
import type { Job, Turn } from './job';
import type { Logger } from './logger';

/** The share of items in which something fails, and the share of retries that fail again. */
const FAILING = 0.15;
const FAILING_AGAIN = 0.4;

const OPERATIONS = ['read', 'enrich', 'save'];

/** An input that has an id, and the run's tags. */
function inputWith({ habits }: Logger, noun: string, id: string, tags: object = {}): object {
  const name = noun.toLowerCase();
  const url = ['/v2', ...Object.values(tags), `${name}s`, encodeURIComponent(id)].join('/');
  return { field: { ...tags, [`${name}Id`]: id }, url: { url }, nested: { ...tags, body: { subject: { ref: id } } } }[
    habits.idPlace
  ];
}

/** What a job does for an item. `scale` stretches its time. */
export function usualWork(logger: Logger, noun: string, tags: object = {}, scale = 1): Job['work'] {
  const { habits, dice } = logger;
  const callOf = ({ id, ids, attempt }: Turn, step: number, retry: number, fails: boolean, reference: string): Call => {
    const operation = `${OPERATIONS[step]}${noun}`;
    const hands = habits.handsOutIds && !habits.fansOut;
    const ticket = (after: number): string =>
      `${OPERATIONS[after]}_${seedOf(noun, JSON.stringify(tags), id).toString(36)}7`;
    const hasKey = step === 0 ? habits.keys !== 'none' : habits.keys === 'all' && !hands;
    const own =
      hands && step > 0 ? { ticketId: ticket(step - 1) } : step === 1 ? { reference } : { template: 'standard' };
    return {
      functionName: habits.functions === 'shared' ? `handle${noun}` : operation,
      operation,
      peer: `SYS${step + 1}`,
      input: {
        ...(hasKey ? inputWith(logger, noun, id, tags) : { ...tags, ...own }),
        ...(habits.retries !== 'none' && { attempt: attempt + retry }),
      },
      subject: hasKey ? id : undefined,
      hands: hands ? { ticketId: ticket(step) } : undefined,
      fails,
      ids,
    };
  };
  return (turn) => {
    const failing = dice.chance(turn.attempt > 1 ? FAILING_AGAIN : FAILING) ? dice.between(0, habits.steps - 1) : -1;
    const reference = `ref-${900_000 + turn.id.length + [...turn.id].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 99_991, 7)}`;
    let endMs = turn.ms;
    let hasFailed = false;
    for (let step = 0; step < habits.steps && (habits.fansOut || !hasFailed); step++) {
      let ms = habits.fansOut || step === 0 ? turn.ms : endMs + pause(logger, scale);
      let fails = step === failing;
      ms = logCall(logger, ms, callOf(turn, step, 0, fails, reference), turn.within, scale);
      if (fails && habits.retries === 'at once') {
        fails = dice.chance(FAILING_AGAIN);
        ms = logCall(logger, ms + pause(logger, scale), callOf(turn, step, 1, fails, reference), turn.within, scale);
      }
      hasFailed ||= fails;
      endMs = Math.max(endMs, ms);
    }
    if (habits.hasNotes) {
      endMs += pause(logger, scale);
      const input = habits.keys === 'none' ? undefined : { entityId: turn.id, ...tags };
      const note = {
        functionName: `handle${noun}`,
        message: 'Lock released',
        input,
        response: dice.chance(0.5) ? { released: true } : undefined,
      };
      logger.log({ ...note, ms: endMs, type: 'transaction', ids: turn.ids }, turn.within);
    }
    return { endMs, hasFailed };
  };
}

/** Fetches a page, and saves each of its records, or all in one call. */
export function pageWork(logger: Logger, isBulk: boolean): Job['work'] {
  const { dice, habits } = logger;
  return ({ id, ms, ids, within }) => {
    const make = (operation: string, input: object, fails: boolean): Call => ({
      functionName: operation,
      operation,
      peer: 'SYS1',
      input,
      fails,
      ids,
    });
    let endMs = isBulk ? ms : logCall(logger, ms, make('fetchPage', { pageId: id }, false), within);
    let hasFailed = false;
    const fromMs = endMs;
    for (let left = isBulk ? 1 : dice.between(2, 6); left > 0; left--) {
      const fails = dice.chance(isBulk ? FAILING : FAILING / 4);
      const call = make(isBulk ? 'bulkSave' : 'saveRecord', { sku: `SKU-${40_000 + logger.next()}` }, fails);
      endMs = Math.max(endMs, logCall(logger, habits.fansOut ? fromMs : endMs + pause(logger), call, within));
      hasFailed ||= fails;
    }
    return { endMs, hasFailed };
  };
}

/** Puts the item on a queue, from which another service takes it. */
export function queueWork(logger: Logger, byTrace: boolean): Job['work'] {
  const { dice } = logger;
  let workerFreeMs = 0;
  return ({ id, ms, ids: around, within }) => {
    const ids = byTrace && logger.habits.span !== 'item' ? logger.openSpan() : around;
    const hands = logger.habits.handsOutIds ? { taskId: `task-${7000 + logger.next()}` } : undefined;
    const endMs = logCall(
      logger,
      ms,
      { functionName: 'enqueue', operation: 'enqueue', peer: 'SYS4', input: { parcelId: id }, subject: id, hands, ids },
      within
    );
    const input = byTrace ? { deliveryTag: 5000 + logger.next() } : (hands ?? inputWith(logger, 'Parcel', id));
    const fails = dice.chance(FAILING);
    const call = {
      functionName: 'printLabel',
      operation: 'printLabel',
      peer: 'SYS5',
      service: 'sovdev-test-worker',
      input,
      fails,
    };
    const passed = byTrace && ids ? { trace: ids.trace, span: logger.next() } : undefined;
    workerFreeMs = logCall(logger, Math.max(workerFreeMs, endMs + 40), { ...call, ids: passed }, within);
    return { endMs, hasFailed: fails };
  };
}
