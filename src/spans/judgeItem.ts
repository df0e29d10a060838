import { peerOf } from '../formats/payload';
import { forgiveRetries } from './forgive';
import { compareSpans, type Span } from './span';

/** The item's calls and the jobs that it started, but not what those jobs did, nor what a call set off elsewhere. */
export function workOf(item: Span): Span[] {
  const work = [...item.children];
  for (const span of work) {
    for (const child of span.job ? [] : span.children) {
      if (child.service === span.service) {
        work.push(child);
      }
    }
  }
  return work.sort(compareSpans);
}

/**
 * An item has failed if its progress line says so, or one of its calls or jobs failed and was not made good. An error
 * in another service that the item's own call survived shows on the item, but does not fail it.
 */
export function judgeItem(item: Span): void {
  const work = workOf(item);
  const calls = work.filter((span) => span.role === 'transaction');
  const recoveries = forgiveRetries(calls, item);
  for (const call of calls) {
    // "Attempt 1 failed", logged on its own between a failure and the retry that worked, is part of that retry.
    const isRemark = call.outcome === 'error' && call.lines.length === 1 && peerOf(call.lines[0]) === '';
    if (isRemark && recoveries.some(({ fromMs, toMs }) => fromMs <= call.end.ms && call.end.ms < toMs)) {
      call.outcome = 'forgiven';
    }
  }
  const recoveredMs = Math.max(...recoveries.map(({ toMs }) => toMs));
  const hasFailed =
    item.lines.some((line) => line.isError && line.ms >= recoveredMs) ||
    work.some((span) => span.outcome === 'error' && span.role !== 'span' && span.evidence.kind !== 'worker-guess');
  const isSkipped =
    calls.findLast((call) => call.outcome === 'skipped' || peerOf(call.lines[0]) !== '')?.outcome === 'skipped' ||
    item.lines.some((line) => line.outcome === 'skipped');
  item.outcome = hasFailed ? 'error' : isSkipped ? 'skipped' : recoveries.length > 0 ? 'retried' : 'ok';
}
