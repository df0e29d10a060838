import type { ReactElement } from 'react';
import { formatCount, plural } from '../../../base/text/notice';
import { withSoleCall } from '../../../rows/soleCall';
import { hasState } from '../../../spans/judge/state';
import { labelsOf, warningsOf } from '../../../spans/judge/warnings';
import type { Span } from '../../../spans/model/span';
import { isUncertain } from '../../../spans/model/uncertainty';
import { forgivenessText } from '../../../spans/text/describe';
import { StateIcon } from '../../common/StateIcon';
import type { StateWord } from '../../common/stateLooks';
import { useShared } from '../../state/context';
import type { RowStyles } from './rowStyles';

const doubtsOf = (span: Span): Array<string | false> => [
  isUncertain(span) && 'uncertain link',
  span.skewMs !== undefined && 'starts before its parent',
  span.reversedMs !== undefined && 'response stamped before its request',
];

/** The glyphs at the end of a row's name. Each is drawn once, and its label has all the reasons for it. */
export function Flags({ span, styles }: { span: Span; styles: RowStyles }): ReactElement {
  const { clock } = useShared().snapshot;
  const flag = (word: StateWord, reasons: Array<string | false>, count = 0): ReactElement | false =>
    reasons.some(Boolean) && (
      <span role="img" aria-label={reasons.filter(Boolean).join(', ')} className={styles.flag}>
        <StateIcon word={word} />
        {count > 0 && formatCount(count)}
      </span>
    );
  const { failures, warnings, outcome } = span;
  const ofRun = hasState(span) ? labelsOf(warningsOf(span, clock)) : [];
  const isOwn = outcome === 'error' && !span.run;
  return (
    <>
      {flag('cut off', withSoleCall(span).flatMap(doubtsOf))}
      {flag('retried', [forgivenessText(span)])}
      {flag('with warnings', [...ofRun, warnings > 0 && plural(warnings, 'warning')], warnings > 1 ? warnings : 0)}
      {flag(
        outcome === 'error' ? 'failed' : 'with failures',
        [failures > 0 && (isOwn ? 'failed' : plural(failures, 'failure'))],
        isOwn && failures === 1 ? 0 : failures
      )}
    </>
  );
}
