import { cx } from '@emotion/css';
import { type ReactElement, useMemo } from 'react';
import { excerpt, formatCount } from '../../../base/text/notice';
import { speakerOf } from '../../../insights/traceKinds';
import type { Row } from '../../../rows/buildRows';
import type { Bundle } from '../../../rows/bundles';
import { countsText, summarizeBundle } from '../../../rows/bundleSummary';
import { serviceText } from '../../common/format';
import { Name } from '../../common/Name';
import { openWord } from '../../common/spanWords';
import { StateIcon } from '../../common/StateIcon';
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
  const { highlight, snapshot } = useShared();
  const { kind, members } = bundle;
  const { label, p95Text } = summarizeBundle(bundle);
  const failed = useMemo(() => members.filter(({ failures }) => failures > 0).length, [members]);
  const counts = useMemo(
    () => kind === 'traces' && countsText(members, (span) => openWord(span, snapshot.clock)),
    [kind, members, snapshot]
  );
  const tone = { healthy: styles.quiet, cause: styles.errorLabel, traces: styles.rootTitle }[kind];
  return (
    <Indented row={row} width={width} styles={styles}>
      <span className={cx(styles.title, tone)}>
        <Name text={excerpt(label, 400)} pattern={kind === 'healthy' ? undefined : highlight} />
      </span>{' '}
      {counts && (
        <span className={styles.note}>
          <span>{[counts, p95Text, serviceText(speakerOf(row.span).service)].filter(Boolean).join(' · ')}</span>
        </span>
      )}{' '}
      <span className={styles.trailing}>
        {failed > 0 && (
          <span role="img" aria-label={`${formatCount(failed)} failed`} className={styles.flag}>
            <StateIcon word="failed" />
            {kind === 'traces' && formatCount(failed)}
          </span>
        )}
      </span>
    </Indented>
  );
}
