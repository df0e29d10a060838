import type { Mapping } from '../../src/formats/mapping';
import type { LogEntry } from '../entry';
import type { Habits } from './habits';
import type { Belonging, Entry } from './logger';

/** Reads what `mappedEntry` writes. */
export const MAPPED_FORM: Mapping = {
  runIdField: 'run',
  jobNameField: 'job',
  itemField: 'item',
  counterField: 'n',
  totalField: 'of',
  callKeyField: 'for',
  spanNameField: 'operation',
  peerField: 'peer',
  attemptField: 'input.attempt',
  outcomeField: 'event',
  errorField: 'why',
};

type Fields = Record<string, unknown>;

function fieldsOfCall({ input, response, error, functionName, peer }: Entry, truth: Belonging, habits: Habits): Fields {
  const { outcome, reason } = (response ?? {}) as Fields;
  const event = truth.isError ? 'failed' : outcome === 'skipped' ? outcome : response ? 'done' : 'started';
  // Calls side by side that repeat nothing of their request need an id of their own.
  const hasId = habits.span === 'call' || (habits.fansOut && habits.echo !== 'input');
  const item = truth.item?.slice(truth.item.indexOf('/') + 1);
  return {
    for: item,
    operation: functionName,
    peer,
    event,
    input,
    why: error ?? reason,
    span_id: hasId ? truth.call : undefined,
  };
}

/** The same line from a program that has a JSON logger of its own, and puts the ids of its run and its item in it. */
export function mappedEntry(
  entry: Entry,
  truth: Belonging,
  habits: Habits,
  { ms, stream, metadata }: LogEntry
): LogEntry {
  const input = (entry.input ?? {}) as Fields;
  const said = (name: string, camel: string): unknown => input[name] ?? input[camel];
  const own: Fields =
    entry.type === 'job.status'
      ? {
          job: said('job_name', 'jobName'),
          event: input.successful === undefined ? said('job_status', 'jobStatus') : 'completed',
        }
      : entry.type === 'job.progress'
        ? {
            item: said('item_id', 'itemId'),
            n: said('current_item', 'currentItem'),
            of: said('total_items', 'totalItems'),
            event: 'processing',
          }
        : truth.item && truth.call
          ? fieldsOfCall(entry, truth, habits)
          : {
              item: truth.item?.slice(truth.item.indexOf('/') + 1),
              why: entry.error,
              event: truth.job && truth.isError && 'failed',
            };
  const level = entry.level ?? (entry.error ? 'error' : 'info');
  const line = JSON.stringify({
    time: new Date(ms).toISOString(),
    level,
    message: entry.message,
    run: truth.job,
    ...own,
  });
  return { ms, stream, metadata: { line_id: metadata.event_id ?? metadata.eventId }, line };
}
