import { cx } from '@emotion/css';
import { Button, IconButton, Stack, useStyles2 } from '@grafana/ui';
import type { ReactElement } from 'react';
import { excerpt, formatCount } from '../../base/text/notice';
import { type Failure, failuresOf } from '../../insights/failures';
import { causesOfRun, newFirst } from '../../insights/runCauses';
import { failuresCsv } from '../../output/csv';
import type { Span } from '../../spans/model/span';
import { download } from '../common/download';
import { shorten } from '../common/format';
import { useShared } from '../state/context';
import { Paged } from './Paged';
import { Section } from './parts';
import { getDetailStyles } from './styles';

export function FailedItems({ run, isPartial }: { run: Span; isPartial: boolean }): ReactElement | null {
  const styles = useStyles2(getDetailStyles);
  const { show, snapshot } = useShared();
  const causes = newFirst(causesOfRun(run, snapshot.clock));
  if (causes.length === 0) {
    return null;
  }
  const saveCsv = (name: string, failures: readonly Failure[] = failuresOf(run)): void =>
    download(`${run.name}-${name}${isPartial ? '-partial' : ''}.csv`, 'text/csv', [failuresCsv(failures)]);
  const save = (
    <Button size="sm" variant="secondary" icon="download-alt" onClick={() => saveCsv('failed-items')}>
      Download CSV
    </Button>
  );
  return (
    <Section title="Failed items" actions={save}>
      {isPartial && <div className={styles.warning}>Not all of the run is loaded, so there may be more.</div>}
      <Paged entries={causes} size={10}>
        {(shown) =>
          shown.map(({ cause, failures, status }, index) => (
            <div key={failures[0].span.id} role="group" aria-label={cause}>
              <Stack justifyContent="space-between" alignItems="start">
                <div className={styles.error}>
                  {`${formatCount(failures.length)} × ${cause} `}
                  {status === 'new' && <span className={styles.tag}>new</span>}
                </div>
                {causes.length > 1 && (
                  <IconButton
                    name="download-alt"
                    size="sm"
                    tooltip="Download CSV of this cause"
                    onClick={() => saveCsv(`failed-items-cause-${index + 1}`, failures)}
                  />
                )}
              </Stack>
              <Paged entries={failures} size={5}>
                {(some) =>
                  some.map(({ span, itemId, input }) => (
                    <button key={span.id} type="button" className={styles.rowButton} onClick={() => show(span)}>
                      <span className={styles.link}>{shorten(itemId, 40)}</span>{' '}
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
