import type { LogRecord } from '../records/logRecord';
import type { Work } from '../records/slices';
import { splitAttempts } from './attempts';
import { linkMapped } from './mapped/linkMapped';
import { nestTraces } from './nestTraces';
import { settle } from './settle';
import { linkSovdev } from './sovdev/linkSovdev';
import type { Span } from './span';

export interface Linked {
  readonly roots: readonly Span[];
  readonly spans: readonly Span[];
  /** Those that a notice has to tell of. */
  readonly remarkable: readonly Span[];
}

/** A span with an id of its own was one try, whatever its lines repeat. */
function mayHoldRetries(span: Span): boolean {
  return span.outcome !== 'ok' && (span.role === 'transaction' || (span.role === 'span' && span.spanId === ''));
}

/** From records in time order to trees. Each step only sets parents; `settle` builds the trees from them. */
export function* link(records: readonly LogRecord[]): Work<Linked> {
  const { jobs, items, transactions, others } = yield* linkSovdev(records);
  const traced = transactions.concat(yield* linkMapped(others));
  const traceRoots = yield* nestTraces(traced, jobs);
  const attempts = traced.filter(mayHoldRetries).flatMap(splitAttempts);
  return yield* settle(jobs.concat(items, attempts, traced, traceRoots));
}
