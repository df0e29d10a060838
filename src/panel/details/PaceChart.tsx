import { css, cx } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { useStyles2 } from '@grafana/ui';
import { type KeyboardEvent, type ReactElement, useState } from 'react';
import type { PaceBucket } from '../../insights/pace';
import type { Span } from '../../spans/model/span';
import { formatTime } from '../common/format';
import { focusRing } from '../common/looks';
import { useShared } from '../state/context';

interface Props {
  title: string;
  run: Span;
  buckets: readonly PaceBucket[];
  valueOf: (bucket: PaceBucket) => number;
  format: (value: number) => string;
}

/** One column for each slice of the run. A click goes to the slice's failed item, or else its slowest. */
export function PaceChart({ title, run, buckets, valueOf, format }: Props): ReactElement {
  const styles = useStyles2(getStyles);
  const { timeZone, show, snapshot } = useShared();
  const isPartial = ({ fromMs, toMs }: PaceBucket): boolean =>
    snapshot.clock.isLoaded?.(run, fromMs, Math.min(toMs, run.end.ms)) === false;
  const [pointed, setPointed] = useState<number>();
  const most = Math.max(...buckets.map(valueOf));
  const [fromMs, toMs] = [buckets[0].fromMs, buckets[buckets.length - 1].toMs];
  const time = (ms: number): string => formatTime(ms, timeZone, toMs - fromMs < 60_000 ? undefined : 'HH:mm:ss');
  const describe = (bucket: PaceBucket): string =>
    `${time(bucket.fromMs)}: ${isPartial(bucket) ? 'not loaded whole' : bucket.item ? `${format(valueOf(bucket))}, ${bucket.hasFailure ? 'failed' : 'slowest'} ${bucket.item.name}` : 'no items'}`;
  const onKeyDown = (event: KeyboardEvent<HTMLElement>): void => {
    const { previousElementSibling, nextElementSibling } = event.currentTarget;
    const next =
      event.key === 'ArrowLeft' ? previousElementSibling : event.key === 'ArrowRight' ? nextElementSibling : null;
    (next as HTMLElement | null)?.focus();
  };
  return (
    <div role="group" aria-label={title} className={styles.chart}>
      <div className={styles.legend}>
        <span className={styles.title}>{title}</span>
        <span>{pointed !== undefined && buckets[pointed] ? describe(buckets[pointed]) : `up to ${format(most)}`}</span>
      </div>
      <div className={styles.columns} onPointerLeave={() => setPointed(undefined)}>
        {buckets.map((bucket, index) => (
          <button
            key={index}
            type="button"
            className={cx(styles.slot, isPartial(bucket) && styles.partial)}
            tabIndex={index === 0 ? 0 : -1}
            aria-label={describe(bucket)}
            onClick={() => bucket.item && show(bucket.item)}
            onKeyDown={onKeyDown}
            onPointerEnter={() => setPointed(index)}
            onFocus={() => setPointed(index)}
            onBlur={() => setPointed(undefined)}
          >
            {bucket.hasFailure && <span className={styles.failure} />}
            <span className={styles.column} style={{ height: `${most > 0 ? (85 * valueOf(bucket)) / most : 0}%` }} />
          </button>
        ))}
      </div>
      <div className={styles.legend}>
        <span>{time(fromMs)}</span>
        <span>{time(toMs)}</span>
      </div>
    </div>
  );
}

const getStyles = (theme: GrafanaTheme2) => ({
  chart: css({ flex: '1 1 200px', minWidth: 0 }),
  legend: css({
    display: 'flex',
    justifyContent: 'space-between',
    gap: theme.spacing(1),
    whiteSpace: 'nowrap',
    color: theme.colors.text.secondary,
    '& > :last-of-type': { overflow: 'hidden', textOverflow: 'ellipsis' },
  }),
  title: css({ color: theme.colors.text.primary }),
  columns: css({ display: 'flex', gap: 1, height: 60, borderBottom: `1px solid ${theme.colors.border.medium}` }),
  slot: css({
    flex: '1 1 0',
    minWidth: 0,
    display: 'flex',
    flexDirection: 'column',
    justifyContent: 'flex-end',
    alignItems: 'center',
    padding: 0,
    border: 0,
    background: 'none',
    '&:hover': { background: theme.colors.action.hover },
    ...focusRing(theme),
  }),
  partial: css({
    background: `repeating-linear-gradient(135deg, ${theme.colors.border.medium} 0 1px, transparent 1px 5px)`,
  }),
  column: css({ flex: 'none', width: '100%', background: theme.visualization.getColorByName('blue') }),
  failure: css({
    flex: 'none',
    width: 5,
    height: 5,
    marginBottom: 3,
    transform: 'rotate(45deg)',
    background: theme.visualization.getColorByName('red'),
  }),
});
