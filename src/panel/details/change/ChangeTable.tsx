import { cx } from '@emotion/css';
import { useStyles2 } from '@grafana/ui';
import type { ReactElement } from 'react';
import type { Comparison } from '../../../insights/change/compareRuns';
import type { Difference, Measure } from '../../../insights/change/difference';
import { changeText, nameOf, valueText } from '../../../insights/change/words';
import { stateWord } from '../../../insights/progress';
import { usePaged } from '../Paged';
import { getDetailStyles } from '../styles';
import { getChangeStyles } from './styles';
import { Subject } from './Subject';

/** Changes come first in a group, so these few are the ones that matter. */
const FIRST_ROWS = 5;

const DONE = { item: 'Items done', record: 'Records done', job: 'Inner runs done' };

const TOTALS: Partial<Record<Measure, string>> = {
  state: 'State',
  duration: 'Duration',
  items: DONE.item,
  rate: 'Rate',
  failed: 'Failed',
  again: 'Failed both times',
  version: 'Service version',
};

const GROUPS: ReadonlyArray<readonly [Measure, string]> = [
  ['cause', 'Causes of failure'],
  ['step', 'Steps'],
  ['time', 'Mean time of a call'],
  ['calls', 'Calls per item'],
];

/** More items, another version or a new function are neither good nor bad. */
function toneOf({ measure, verdict, now }: Difference): 'error' | 'warning' | 'better' | undefined {
  if (measure === 'cause' || measure === 'failed') {
    return verdict === 'new' || verdict === 'more' ? 'error' : 'better';
  }
  if (measure === 'items' || (verdict !== 'more' && verdict !== 'less')) {
    return now === 'failed' ? 'error' : undefined;
  }
  return (verdict === 'more') === (measure === 'rate') ? 'better' : 'warning';
}

function Row({ difference, title = nameOf(difference) }: { difference: Difference; title?: string }): ReactElement {
  const styles = { ...useStyles2(getDetailStyles), ...useStyles2(getChangeStyles) };
  const { measure, before, now } = difference;
  const tone = toneOf(difference);
  return (
    <tr>
      <th scope="row">
        <Subject of={difference} text={title} />
      </th>
      <td>{valueText(difference, measure === 'again' ? now : before)}</td>
      <td>{valueText(difference, now)}</td>
      <td className={tone && styles[tone]}>{changeText(difference)}</td>
    </tr>
  );
}

function Group({ title, rows }: { title: string; rows: readonly Difference[] }): ReactElement | null {
  const [shown, more] = usePaged(rows, FIRST_ROWS);
  return rows.length === 0 ? null : (
    <tbody>
      <tr>
        <th scope="rowgroup" colSpan={4}>
          {title}
        </th>
      </tr>
      {shown.map((row, index) => (
        <Row key={index} difference={row} />
      ))}
      {more && (
        <tr>
          <th scope="row" colSpan={4}>
            {more}
          </th>
        </tr>
      )}
    </tbody>
  );
}

export function ChangeTable({ comparison: { differences, now, before } }: { comparison: Comparison }): ReactElement {
  const className = cx(useStyles2(getDetailStyles).table, useStyles2(getChangeStyles).table);
  const titles = { ...TOTALS, items: DONE[now.progress.unit] };
  const states = { before: stateWord(before.progress), now: stateWord(now.progress) };
  const rowsOf = (wanted: string): Difference[] =>
    differences
      .filter(({ measure }) => measure === wanted)
      .map((row) => (wanted === 'state' ? { ...row, ...states } : row));
  return (
    <table className={className} aria-label="The two runs">
      <thead>
        <tr>
          {['Measure', 'Other run', 'This run', 'Change'].map((heading) => (
            <th key={heading} scope="col">
              {heading}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {Object.keys(TOTALS)
          .flatMap(rowsOf)
          .map((row) => (
            <Row key={row.measure} difference={row} title={titles[row.measure]} />
          ))}
      </tbody>
      {GROUPS.map(([measure, title]) => (
        <Group key={measure} title={title} rows={rowsOf(measure)} />
      ))}
    </table>
  );
}
