import { cx } from '@emotion/css';
import { Icon } from '@grafana/ui';
import type { ReactElement } from 'react';
import { excerpt, formatCount } from '../../../base/text/notice';
import { formatDuration } from '../../../base/time/duration';
import { speakerOf } from '../../../insights/traceKinds';
import type { Row } from '../../../rows/buildRows';
import type { Bundle } from '../../../rows/bundles';
import { summarizeBundle } from '../../../rows/bundleSummary';
import { Name } from '../../common/Name';
import { useShared } from '../../state/context';
import { Indented } from './Indented';
import type { RowStyles } from './rowStyles';

interface Props {
  row: Row;
  bundle: Bundle;
  width: number;
  styles: RowStyles;
}

export function BundleName({ row, bundle, width, styles }: Props): ReactElement {
  const { highlight } = useShared();
  const { kind } = bundle;
  const { label, spread, failed, unanswered } = summarizeBundle(bundle);
  const tone = { healthy: styles.quiet, cause: styles.errorLabel, traces: styles.rootTitle }[kind];
  return (
    <Indented row={row} width={width} styles={styles}>
      <span className={cx(styles.title, tone)}>
        <Name text={excerpt(label, 400)} pattern={kind === 'healthy' ? undefined : highlight} />
      </span>{' '}
      {kind === 'traces' && (
        <span className={styles.note}>
          <span>{speakerOf(row.span).service}</span>
        </span>
      )}{' '}
      <span className={styles.trailing}>
        {kind === 'traces' && unanswered > 0 && width > 400 && (
          <span className={styles.warning}>{formatCount(unanswered)} with no response </span>
        )}
        {kind === 'traces' && spread.max > 0 && width > 240 && <span>p95 {formatDuration(spread.p95)} </span>}
        {failed > 0 && (
          <span role="img" aria-label={`${formatCount(failed)} failed`} className={styles.error}>
            <Icon name={kind === 'cause' ? 'times-circle' : 'exclamation-circle'} size="sm" />
            {kind === 'traces' && formatCount(failed)}
          </span>
        )}
      </span>
    </Indented>
  );
}
