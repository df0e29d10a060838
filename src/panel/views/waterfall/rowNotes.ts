import { excerpt, formatCount, plural } from '../../../base/text/notice';
import { formatDuration } from '../../../base/time/duration';
import { formatRate } from '../../../insights/figureText';
import type { RunProgress } from '../../../insights/progress';
import { keyOfTrace } from '../../../insights/traceKinds';
import type { Row } from '../../../rows/buildRows';
import { soleCallOf } from '../../../rows/soleCall';
import { whereFound } from '../../../rows/whereFound';
import { isWhollyLoaded } from '../../../spans/judge/warnings';
import { isLoose, type Span } from '../../../spans/model/span';
import { unseenItemOf } from '../../../spans/model/uncertainty';
import { runAbove } from '../../../spans/model/walk';
import { peerOfSpan } from '../../../spans/text/describe';
import { serviceText, shorten } from '../../common/format';
import type { Shared } from '../../state/context';

/** How much of a matching value is shown before the match. */
const LEAD_IN = 12;

/** Where the search has matched, if not in the name: "input_json.id: …er-503". */
function foundText(span: Span, { searchTest, highlight }: Shared): string {
  const found = searchTest && whereFound(span, searchTest);
  const from = Math.max(0, (found && highlight ? found.value.search(highlight) : 0) - LEAD_IN);
  return found ? `${excerpt(found.field, 40)}: ${from > 0 ? '…' : ''}${excerpt(found.value.slice(from), 80)}` : '';
}

export function notesOf({ span, within }: Row, progress: RunProgress | undefined, shared: Shared): string[] {
  const { snapshot } = shared;
  const isGrouped = within?.kind === 'traces';
  const call = soleCallOf(span);
  const peer = peerOfSpan(call ?? span);
  const { service } = call ?? span;
  const unseen = unseenItemOf(span);
  const run = unseen === undefined ? undefined : runAbove(span);
  const isUnlogged = run && isWhollyLoaded(run, snapshot.clock);
  const isLone =
    (span.role === 'transaction' || span.role === 'note') &&
    span.lines.length === 1 &&
    !span.open &&
    span.lines[0].message !== span.name;
  return [
    foundText(span, shared) || (call && !shared.searchTest?.(span.name) ? foundText(call, shared) : ''),
    !span.parent && isLoose(span) ? shorten(keyOfTrace(span, snapshot.forest.roots), 48) : '',
    [call && excerpt(call.name, 80), peer && `→ ${peer}`].filter(Boolean).join(' '),
    unseen === undefined ? '' : `for ${excerpt(unseen)}${isUnlogged ? ', which has no progress line' : ''}`,
    excerpt(span.run?.variant ?? ''),
    progress?.etaMs !== undefined && progress.perSecond
      ? `ETA ${formatDuration(progress.etaMs)} at ${formatRate(progress.perSecond)}`
      : '',
    progress?.skipped ? `${formatCount(progress.skipped)} skipped` : '',
    progress?.beginning === 'earlier' ? 'began earlier' : '',
    progress?.beginning === 'not loaded' ? 'start not loaded' : progress?.isPartial ? 'partly loaded' : '',
    isLone ? excerpt(span.lines[0].message, 200) : '',
    span.role === 'untraced' && !span.parent ? plural(span.lines.length + span.failures, 'line') : '',
    service !== span.parent?.service && span.role !== 'trace' && !isGrouped ? serviceText(service) : '',
  ].filter(Boolean);
}
