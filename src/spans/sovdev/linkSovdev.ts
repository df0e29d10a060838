import { groupBy } from '../../records/collections';
import { isSovdev, type LogRecord } from '../../records/logRecord';
import { isPause, type Work } from '../../records/slices';
import type { Span } from '../span';
import { assignProgress } from './assignProgress';
import { boundRuns, recordJobFacts } from './finishRuns';
import { readStatus } from './jobLines';
import { pairStatuses } from './pairStatuses';
import { placeCalls } from './placeCalls';
import { absorbGuests, findTransactions, markOpenRequests } from './transactions';

export interface SovdevSpans {
  readonly jobs: Span[];
  readonly items: Span[];
  readonly transactions: Span[];
  /** The records that are not sovdev's. */
  readonly others: LogRecord[];
}

/** The lines of one service and, where known, one session. A job and its items never leave theirs. */
interface Scope {
  readonly statuses: LogRecord[];
  readonly progress: LogRecord[];
  readonly calls: LogRecord[];
}

function* splitIntoScopes(lines: readonly LogRecord[], others: LogRecord[]): Work<Scope[]> {
  const services = new Map<string, Map<string, Scope>>();
  let last: { line: LogRecord; scope: Scope } | undefined;
  for (let i = 0; i < lines.length; i++) {
    const line = lines[i];
    if (!isSovdev(line)) {
      others.push(line);
    } else {
      if (line.session !== last?.line.session || line.service !== last.line.service) {
        const sessions = services.get(line.service) ?? new Map<string, Scope>();
        last = { line, scope: sessions.get(line.session) ?? { statuses: [], progress: [], calls: [] } };
        services.set(line.service, sessions.set(line.session, last.scope));
      }
      last.scope[line.kind === 'status' ? 'statuses' : line.kind === 'progress' ? 'progress' : 'calls'].push(line);
    }
    if (isPause(i)) {
      yield;
    }
  }
  return [...services.values()].flatMap((sessions) => [...sessions.values()]);
}

/** Finds jobs, items and transactions, and sets the parent of each that belongs to a job. */
export function* linkSovdev(lines: readonly LogRecord[]): Work<SovdevSpans> {
  const found: SovdevSpans = { jobs: [], items: [], transactions: [], others: [] };
  for (const scope of yield* splitIntoScopes(lines, found.others)) {
    const runs = yield* assignProgress(pairStatuses(scope.statuses.map(readStatus)), scope.progress);
    boundRuns(runs);
    const transactions = yield* findTransactions(scope.calls, new Set(runs.flatMap((run) => [...run.traceIds])));
    groupBy(transactions.spans, (span) => span.name).forEach(markOpenRequests);
    const calls = runs.length > 0 ? yield* placeCalls(runs, transactions) : absorbGuests(transactions);
    calls.forEach((span) => found.transactions.push(span));
    for (const run of runs) {
      recordJobFacts(run);
      found.jobs.push(run.span);
      run.items.forEach(({ span }) => found.items.push(span));
    }
  }
  return found;
}
