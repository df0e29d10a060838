import { Icon } from '@grafana/ui';
import type { ReactElement } from 'react';
import { formatCount, plural } from '../../../base/text/notice';
import type { RunProgress } from '../../../insights/progress';
import { labelsOf, warningsOf } from '../../../spans/judge/warnings';
import { hasRecovered, type Span } from '../../../spans/model/span';
import { isUncertain } from '../../../spans/model/uncertainty';
import { forgivenessText } from '../../../spans/text/describe';
import { useShared } from '../../state/context';
import type { RowStyles } from './rowStyles';

export function Flags({
  span,
  progress,
  styles,
}: {
  span: Span;
  progress?: RunProgress;
  styles: RowStyles;
}): ReactElement {
  const { failures } = span;
  const flag = (
    icon: 'question-circle' | 'clock-nine' | 'repeat' | 'exclamation-triangle',
    label: string
  ): ReactElement => (
    <span role="img" aria-label={label} className={styles.warning}>
      <Icon name={icon} size="sm" />
    </span>
  );
  const { clock } = useShared().snapshot;
  const runWarnings = labelsOf(progress?.runWarnings ?? (span.isTask ? warningsOf(span, clock) : []));
  const skipped = progress?.skipped ?? Number(span.outcome === 'skipped');
  const isOwn = span.outcome === 'error' && !span.run;
  return (
    <>
      {isUncertain(span) && flag('question-circle', 'uncertain link')}
      {span.skewMs !== undefined && flag('clock-nine', 'starts before its parent')}
      {hasRecovered(span) && flag('repeat', forgivenessText(span))}
      {span.outcome === 'forgiven' && flag('exclamation-triangle', forgivenessText(span))}
      {span.reversedMs !== undefined && flag('clock-nine', 'response stamped before its request')}
      {runWarnings.length > 0 && flag('exclamation-triangle', runWarnings.join(', '))}
      {span.warnings > 0 && (
        <span role="img" aria-label={plural(span.warnings, 'warning')} className={styles.warning}>
          <Icon name="info-circle" size="sm" />
          {span.warnings > 1 && formatCount(span.warnings)}
        </span>
      )}
      {skipped > 0 && (
        <span role="img" aria-label={progress ? `${formatCount(skipped)} skipped` : 'skipped'} className={styles.quiet}>
          <Icon name="minus-circle" size="sm" />
          {progress && formatCount(skipped)}
        </span>
      )}
      {failures > 0 && (
        <span role="img" aria-label={isOwn ? 'failed' : plural(failures, 'failure')} className={styles.error}>
          <Icon name={isOwn ? 'times-circle' : 'exclamation-circle'} size="sm" />
          {(!isOwn || failures > 1) && formatCount(failures)}
        </span>
      )}
    </>
  );
}
