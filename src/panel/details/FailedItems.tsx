import { cx } from '@emotion/css';
import { Button, useStyles2 } from '@grafana/ui';
import { type ReactElement, useMemo } from 'react';
import { failuresByCause, failuresCsv } from '../../insights/failures';
import { excerpt, formatCount } from '../../records/notice';
import type { Span } from '../../spans/span';
import { download } from '../common/download';
import { useShared } from '../context';
import { Paged, Section } from './parts';
import { getDetailStyles } from './styles';

export function FailedItems({ job, isPartial }: { job: Span; isPartial: boolean }): ReactElement | null {
  const styles = useStyles2(getDetailStyles);
  const { show } = useShared();
  const causes = useMemo(() => failuresByCause(job), [job]);
  if (causes.length === 0) {
    return null;
  }
  const save = (
    <Button
      size="sm"
      variant="secondary"
      icon="download-alt"
      onClick={() =>
        download(`${job.name}-failed-items${isPartial ? '-partial' : ''}.csv`, 'text/csv', [failuresCsv(job)])
      }
    >
      Download CSV
    </Button>
  );
  return (
    <Section title="Failed items" actions={save}>
      {isPartial && <div className={styles.warning}>Not all of the job is loaded, so there may be more.</div>}
      <Paged entries={causes} size={10}>
        {(shown) =>
          shown.map(([cause, failures]) => (
            <div key={cause} role="group" aria-label={cause}>
              <div className={styles.error}>{`${formatCount(failures.length)} × ${cause}`}</div>
              <Paged entries={failures} size={5}>
                {(some) =>
                  some.map(({ span, itemId, input }) => (
                    <button key={span.id} type="button" className={styles.rowButton} onClick={() => show(span)}>
                      <span className={styles.link}>{excerpt(itemId, 80)}</span>{' '}
                      <span className={cx(styles.fill, styles.mono, styles.quiet)}>{excerpt(input, 200)}</span>
                    </button>
                  ))
                }
              </Paged>
            </div>
          ))
        }
      </Paged>
    </Section>
  );
}
