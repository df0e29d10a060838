import { excerpt, plural } from '../../../base/text/notice';
import { formatDuration } from '../../../base/time/duration';
import { UNKNOWN_SERVICE } from '../../../formats/record/logRecord';
import type { RunProgress } from '../../../insights/progress';
import { keyOfTrace } from '../../../insights/traceKinds';
import type { Row } from '../../../rows/buildRows';
import { whereFound } from '../../../rows/whereFound';
import { stateOf } from '../../../spans/judge/state';
import { isWhollyLoaded } from '../../../spans/judge/warnings';
import { isLoose, type Span } from '../../../spans/model/span';
import { unseenItemOf } from '../../../spans/model/uncertainty';
import { runAbove } from '../../../spans/model/walk';
import { peerOfSpan } from '../../../spans/text/describe';
import { formatRate, shorten } from '../../common/format';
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
  const peer = peerOfSpan(span);
  const unseen = unseenItemOf(span);
  const run = unseen === undefined ? undefined : runAbove(span);
  const isUnlogged = run && isWhollyLoaded(run, snapshot.clock);
  const isLone =
    (span.role === 'transaction' || span.role === 'note') &&
    span.lines.length === 1 &&
    !span.open &&
    span.lines[0].message !== span.name;
  return [
    foundText(span, shared),
    !span.parent && isLoose(span) ? shorten(keyOfTrace(span, snapshot.forest.roots), 48) : '',
    peer && `→ ${peer}`,
    unseen === undefined ? '' : `for ${excerpt(unseen)}${isUnlogged ? ', which has no progress line' : ''}`,
    excerpt(span.run?.variant ?? ''),
    progress?.etaMs !== undefined && progress.perSecond
      ? `ETA ${formatDuration(progress.etaMs)} at ${formatRate(progress.perSecond)}`
      : '',
    progress?.beginning === 'earlier' ? 'began earlier' : '',
    progress?.beginning === 'not loaded' ? 'start not loaded' : progress?.isPartial ? 'partly loaded' : '',
    isLone ? excerpt(span.lines[0].message, 200) : '',
    span.role === 'untraced' && !span.parent ? plural(span.lines.length + span.failures, 'line') : '',
    span.isTask && span.open ? stateOf(span, snapshot.clock) : '',
    span.service !== span.parent?.service && span.service !== UNKNOWN_SERVICE && span.role !== 'trace' && !isGrouped
      ? span.service
      : '',
  ].filter(Boolean);
}
