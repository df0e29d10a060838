import { formatCount } from '../../base/text/notice';
import { formatRoughly } from '../../insights/figureText';
import { type RunProgress, stateWord } from '../../insights/progress';
import type { Span } from '../../spans/model/span';

/** The state in words, with the job's own status word where that says more. */
export function stateText(run: Span, progress: RunProgress): string {
  const { state, silentMs } = progress;
  const word = run.run?.statusWord ?? '';
  const own = /^(|started|completed|failed)$/i.test(word) ? '' : ` (${word.slice(0, 40)})`;
  return (state === 'stalled' ? `stalled ${formatRoughly(silentMs)}` : stateWord(progress)) + own;
}

export function countText({ done, total }: Pick<RunProgress, 'done' | 'total'>): string {
  return total === undefined ? formatCount(done) : `${formatCount(done)}/${formatCount(total)}`;
}
