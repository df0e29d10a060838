import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { Button, useStyles2 } from '@grafana/ui';
import type { ReactElement } from 'react';
import { formatCount, type Notice, plural } from '../records/notice';
import type { Picture } from './data/picture';
import type { WaterfallData } from './data/useWaterfallData';
import type { LokiSearch } from './lokiSearch';

function summaryOf({ forest: { roots, jobs, lines }, loaded }: Picture): string {
  let [traces, errors] = [0, 0];
  for (const root of roots) {
    traces += root.job || root.role === 'untraced' ? 0 : 1;
    errors += root.failures;
  }
  const counts = [
    jobs.length > 0 && plural(jobs.length, 'job'),
    traces > 0 && plural(traces, 'trace'),
    plural(errors, 'error'),
    plural(lines.length, 'line'),
  ];
  return counts.filter(Boolean).join(' · ') + (loaded.isWhole ? '' : ', in what is loaded');
}

interface Props {
  data: WaterfallData;
  notices: readonly Notice[];
  offer?: LokiSearch['offer'];
}

/** What there is, what was detected, and how loading goes. */
export function StatusBar({ data, notices, offer }: Props): ReactElement {
  const styles = useStyles2(getStyles);
  const { loader, status, picture } = data;
  const facts = notices.flatMap(({ severity, text }) => (severity === 'info' ? text : [])).join(' ');
  const action = (label: string, run: () => unknown, title?: string): ReactElement => (
    <Button size="sm" fill="text" title={title} onClick={run}>
      {label}
    </Button>
  );
  const isPaged = picture?.loaded.isPaged ?? false;
  return (
    <div className={styles.bar}>
      <span data-testid="summary">{picture && summaryOf(picture)}</span>
      <span className={styles.facts} title={facts}>
        {facts}
      </span>
      {status.phase === 'loading' && (
        <>
          <progress aria-label="Loading lines" value={status.expected && status.held} max={status.expected} />
          <span>{`Loading: ${formatCount(status.held)}${status.expected ? ` of ${formatCount(status.expected)}` : ''} lines`}</span>
          {action('Cancel', () => loader.cancel())}
        </>
      )}
      {offer && action(offer.label, offer.run, 'The filters see only the lines that are loaded.')}
      {status.phase === 'cancelled' && action('Resume loading', () => loader.resume())}
      {status.phase === 'failed' && action('Retry', () => loader.resume())}
      {status.phase === 'idle' &&
        isPaged &&
        action(
          'Reload all',
          () => loader.reload(),
          'A refresh fetches only recent lines. This also picks up those that reached Loki very late.'
        )}
    </div>
  );
}

const getStyles = (theme: GrafanaTheme2) => ({
  bar: css({
    flex: 'none',
    display: 'flex',
    alignItems: 'center',
    gap: theme.spacing(1.5),
    height: 25,
    padding: theme.spacing(0, 1),
    whiteSpace: 'nowrap',
    fontSize: theme.typography.bodySmall.fontSize,
    borderTop: `1px solid ${theme.colors.border.weak}`,
    '& > span': { overflow: 'hidden', textOverflow: 'ellipsis' },
    progress: { flex: '0 1 80px', minWidth: 0, accentColor: theme.colors.primary.main },
  }),
  facts: css({ flex: '1 1 0', color: theme.colors.text.secondary }),
});
