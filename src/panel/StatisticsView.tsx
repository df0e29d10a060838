import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { type CellProps, type Column, InteractiveTable, RadioButtonGroup, Text, useStyles2 } from '@grafana/ui';
import { type ReactElement, useCallback, useMemo, useState } from 'react';
import { excerpt, formatCount } from '../base/notice';
import type { Work } from '../base/slices';
import { type Grouping, type Statistic, statistics } from '../insights/statistics';
import { isMatch, type Matches } from '../rows/match';
import { formatDuration } from '../spans/describe';
import type { Forest } from '../spans/span';
import { useShared } from './context';
import { useWork } from './data/useWork';

const GROUPINGS: Array<{ value: Grouping; label: string }> = [
  { value: 'function', label: 'Function' },
  { value: 'service', label: 'Service' },
  { value: 'peer', label: 'Peer' },
];

function figure(
  id: Exclude<keyof Statistic, 'name'>,
  header: string,
  format: (value: number) => string
): Column<Statistic> {
  return {
    id,
    header,
    sortType: 'basic',
    cell: ({ row }: CellProps<Statistic>) => <span style={{ whiteSpace: 'nowrap' }}>{format(row.original[id])}</span>,
  };
}

const FIGURES = [
  figure('count', 'Count', formatCount),
  figure('errors', 'Errors', formatCount),
  figure('totalMs', 'Total', formatDuration),
  figure('selfMs', 'Self time', formatDuration),
  figure('p50', 'p50', formatDuration),
  figure('p95', 'p95', formatDuration),
];
const MAX_ROWS = 200;
const nameOf = (row: Statistic): string => row.name;

function ofMatches({ spans }: Forest, matches: Matches | undefined, grouping: Grouping): Work<Statistic[]> {
  return statistics(matches ? spans.filter((span) => isMatch(matches, span)) : spans, grouping);
}

export function StatisticsView({ matches }: { matches?: Matches }): ReactElement {
  const styles = useStyles2(getStyles);
  const { forest } = useShared().picture;
  const [grouping, setGrouping] = useState<Grouping>('function');
  const all = useWork(useCallback(() => ofMatches(forest, matches, grouping), [forest, matches, grouping])).value;
  const rows = useMemo(() => (all ?? []).slice(0, MAX_ROWS), [all]);
  const columns = useMemo(() => {
    const header = GROUPINGS.find(({ value }) => value === grouping)?.label;
    const name: Column<Statistic> = {
      id: 'name',
      header,
      sortType: 'alphanumeric',
      cell: ({ row }: CellProps<Statistic>) => excerpt(row.original.name, 120),
    };
    return [name, ...FIGURES];
  }, [grouping]);
  return (
    <div className={styles.view} role="group" aria-label="Statistics">
      <RadioButtonGroup aria-label="Group by" size="sm" options={GROUPINGS} value={grouping} onChange={setGrouping} />
      <InteractiveTable columns={columns} data={rows} getRowId={nameOf} />
      {all?.length === 0 && <Text color="secondary">No call has a {grouping}.</Text>}
      {all && all.length > MAX_ROWS && (
        <Text color="secondary">{`The ${MAX_ROWS} with the most time, of ${formatCount(all.length)}. Filter to see others.`}</Text>
      )}
    </div>
  );
}

const getStyles = (theme: GrafanaTheme2) => ({
  view: css({ height: '100%', overflow: 'auto', padding: theme.spacing(1), fontVariantNumeric: 'tabular-nums' }),
});
