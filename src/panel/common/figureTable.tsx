import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import type { CellProps, Column } from '@grafana/ui';
import type { ReactNode } from 'react';
import { formatCount } from '../../base/text/notice';
import { type ErrorCounts, otherErrorsAt } from '../../insights/errorCounts';
import type { Span } from '../../spans/model/span';
import { PickLink } from './PickLink';

/** A column of numbers. `id` is the property that it sorts by. */
export function figure<T extends object>(id: keyof T & string, header: string, show: (row: T) => ReactNode): Column<T> {
  return {
    id,
    header,
    sortType: 'basic',
    sortDescFirst: true,
    cell: ({ row }: CellProps<T>) => <span style={{ whiteSpace: 'nowrap' }}>{show(row.original)}</span>,
  } as Column<T>;
}

/** The errors that count, and where there are any, those that do not. */
export function errorColumns<T extends ErrorCounts & { spans: readonly Span[] }>(
  rows: readonly T[],
  labelOf: (row: T) => string
): Array<Column<T>> {
  const column = (id: keyof ErrorCounts, header: string, what: string, test: (span: Span) => unknown): Column<T> =>
    figure<T>(id, header, (row) =>
      row[id] === 0 ? (
        '0'
      ) : (
        <PickLink label={`${what} of ${labelOf(row)}`} spans={() => row.spans.filter(test)}>
          {formatCount(row[id])}
        </PickLink>
      )
    );
  const errors = column('errors', 'Errors', 'what failed', ({ counted }) => counted);
  const others = column('otherErrors', 'Retried or repeated', 'the retried or repeated errors', otherErrorsAt);
  return rows.some(({ otherErrors }) => otherErrors > 0) ? [errors, others] : [errors];
}

export const countWithOpen = (count: number, open: number): string =>
  formatCount(count) + (open > 0 ? ` (${formatCount(open)} not ended)` : '');

/** For a view of controls and a table, as dense as the waterfall beside it. */
export const getFigureStyles = (theme: GrafanaTheme2) => ({
  view: css({
    height: '100%',
    overflow: 'auto',
    padding: theme.spacing(1),
    fontSize: theme.typography.bodySmall.fontSize,
    fontVariantNumeric: 'tabular-nums',
    '& td': { paddingBlock: theme.spacing(0.5) },
    '& th, & th button': { fontSize: 'inherit' },
  }),
  controls: css({
    display: 'flex',
    flexWrap: 'wrap',
    alignItems: 'center',
    gap: theme.spacing(0.5, 1),
    marginBottom: theme.spacing(0.5),
  }),
  note: css({ margin: theme.spacing(0.5, 0), color: theme.colors.text.secondary }),
});
