import { LoadingPlaceholder, useStyles2 } from '@grafana/ui';
import type { ReactElement } from 'react';
import { plural } from '../../../base/text/notice';
import { compareRuns } from '../../../insights/change/compareRuns';
import type { Run } from '../../../insights/runs';
import type { Clock } from '../../../spans/judge/state';
import type { Span } from '../../../spans/model/span';
import { lineOfRun } from '../../../spans/text/describe';
import { useShared } from '../../state/context';
import { workHook } from '../../state/data/workHook';
import { getDetailStyles } from '../styles';
import { ChangeTable } from './ChangeTable';
import { getChangeStyles } from './styles';
import { Subject } from './Subject';
import { limitsOf, sentenceOf } from './words';

/** As many as can be taken in at a glance. The table has the rest. */
const MAX_SENTENCES = 5;

const useComparison = workHook((run: Span, clock: Clock, other: Span, otherClock: Clock, isOwnOnly: boolean) =>
  compareRuns({ span: run, clock }, { span: other, clock: otherClock }, isOwnOnly)
);

/** The difference between two runs, in words and in a table. */
export function Changes({ run, other: { span, clock, isApart } }: { run: Span; other: Run }): ReactElement {
  const styles = { ...useStyles2(getDetailStyles), ...useStyles2(getChangeStyles) };
  const { snapshot } = useShared();
  const isOwnOnly = isApart || snapshot.loaded.isOutlined(lineOfRun(run));
  const { value: comparison } = useComparison(run, snapshot.clock, span, clock, isOwnOnly);
  if (!comparison) {
    return <LoadingPlaceholder text="Comparing the runs…" style={{ margin: 0 }} />;
  }
  const { changes, differences, now, before } = comparison;
  const told = [...changes.slice(0, MAX_SENTENCES), ...differences.filter(({ measure }) => measure === 'again')];
  return (
    <>
      {limitsOf(comparison).map((text) => (
        <div key={text} className={styles.warning}>
          {text}
        </div>
      ))}
      {changes.length === 0 && (
        <div>{`Nothing changed much${now.isWhole && before.isWhole ? '' : ' in what can be compared'}.`}</div>
      )}
      {told.length > 0 && (
        <ul className={styles.sentences} aria-label="Changes">
          {told.map((change, index) => {
            const [lead, subject, rest] = sentenceOf(change, comparison);
            return (
              <li key={index}>
                {lead}
                {subject && <Subject of={change} text={subject} />}
                {rest}
              </li>
            );
          })}
        </ul>
      )}
      {changes.length > MAX_SENTENCES && (
        <div className={styles.quiet}>The table has {plural(changes.length - MAX_SENTENCES, 'more change')}.</div>
      )}
      <ChangeTable comparison={comparison} />
    </>
  );
}
