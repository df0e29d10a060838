import { addTo, groupBy } from '../../records/collections';
import type { Work } from '../../records/slices';
import { countLeading } from '../../records/sorting';
import { because } from '../evidence';
import { place, type Span } from '../span';
import { settleContests } from './contest';
import { PROBE } from './learnKey';
import { type Claims, placeByKey } from './placeByKey';
import { type Proposal, proposeByTime, proposeByTrace } from './placeByTime';
import type { Run } from './run';
import { absorbGuests, type Transactions } from './transactions';

function during(run: Run, calls: readonly Span[]): Span[] {
  const from = countLeading(calls, (call) => call.start.ms < run.fromMs);
  return calls.slice(
    from,
    countLeading(calls, (call) => call.start.ms <= run.toMs)
  );
}

/** A call that outlasts a finished job by more than a moment is around the job or beside it, not in it. */
function endsInTime(run: Run, call: Span): boolean {
  return call.end.ms <= run.toMs || call.start.ms > run.span.start.ms;
}

/** Carries out the proposals for calls that are still free. Where two jobs propose, the logs do not tell. */
function accept(proposals: readonly Proposal[]): void {
  for (const [call, own] of groupBy(proposals, (proposal) => proposal.call)) {
    const toItems = own.filter(({ target }) => target.role === 'item');
    const best = toItems.length > 0 ? toItems : own;
    if (!call.parent && best.length === 1) {
      place(call, best[0].target, best[0].evidence);
    }
  }
}

/** The functions that the scope also calls while no job runs, or that are probes by name. */
function bystanders(runs: readonly Run[], functions: ReadonlyMap<string, Span[]>): (name: string) => boolean {
  const verdicts = new Map<string, boolean>();
  return (name) => {
    let verdict = verdicts.get(name);
    if (verdict === undefined) {
      const calls = functions.get(name) ?? [];
      const inside = new Set(runs.flatMap((run) => during(run, calls))).size;
      verdict = PROBE.test(name) || calls.length - inside > Math.max(1, 0.05 * calls.length);
      verdicts.set(name, verdict);
    }
    return verdict;
  };
}

function proposeAsOwnWork(run: Run, calls: readonly Span[]): Proposal[] {
  const isWithin = (call: Span): boolean =>
    (run.start !== undefined || call.end.ms >= run.span.start.ms) && endsInTime(run, call);
  return calls.flatMap((call) => {
    // At the very millisecond of the job's start or end, a line of its function is as likely outside it.
    const isOwnFunction = call.name === run.functionName && call.start.ms > run.span.start.ms && call.end.ms < run.toMs;
    const isOutline = call.lines[0].raw.origin.isOutline;
    const kind = run.traceIds.has(call.traceId)
      ? 'own-trace'
      : isOwnFunction
        ? 'own-function'
        : isOutline
          ? 'outline'
          : undefined;
    return kind && isWithin(call) ? [{ call, target: run.span, evidence: because(kind) }] : [];
  });
}

/** Places the transactions of one scope under its items and jobs, strongest evidence first. Returns those left as spans. */
export function* placeCalls(runs: readonly Run[], transactions: Transactions): Work<Span[]> {
  const claims: Claims = { contested: new Map(), jobWork: [] };
  const keyless = new Map<Run, Span[][]>();
  for (const run of runs) {
    const inTime = during(run, transactions.spans).filter((call) => endsInTime(run, call));
    keyless.set(run, yield* placeByKey(run, [...groupBy(inTime, (call) => call.name).values()], claims));
  }
  settleContests(claims.contested, transactions.spans);
  accept(claims.jobWork);
  yield;

  const spans = absorbGuests(transactions);
  const free = groupBy(
    spans.filter((call) => !call.parent),
    (call) => call.name
  );
  const isBystander = bystanders(runs, free);
  const proposals = new Map<'trace' | 'time' | 'own', Proposal[]>();
  for (const [run, functions] of keyless) {
    const inTime = during(run, spans);
    const keyed = functions.length > 0 ? inTime.filter((call) => call.parent?.parent === run.span) : [];
    const failed = new Set(keyed.filter((call) => call.outcome === 'error').map((call) => call.parent));
    for (const all of functions) {
      const calls = all.filter((call) => !call.parent && !transactions.guests.has(call));
      if (calls.length > 0 && run.items.length > 0 && !isBystander(calls[0].name)) {
        proposeByTrace(run, calls).forEach((proposal) => addTo(proposals, 'trace', proposal));
        // What starts in the job's last millisecond and goes on is the first work of whatever comes next.
        const own = calls.filter((call) => call.start.ms < run.toMs || call.end.ms === run.toMs);
        for (const proposal of proposeByTime(run, own, { keyed, failed })) {
          addTo(proposals, 'time', proposal);
          if (proposal.call.outcome === 'error' && proposal.target.role === 'item') {
            failed.add(proposal.target);
          }
        }
      }
      yield;
    }
    const leftOver = inTime.filter((call) => !call.parent);
    proposeAsOwnWork(run, leftOver).forEach((proposal) => addTo(proposals, 'own', proposal));
  }
  (['trace', 'time', 'own'] as const).forEach((kind) => accept(proposals.get(kind) ?? []));
  return spans;
}
