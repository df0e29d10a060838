import { useStyles2 } from '@grafana/ui';
import type { ReactElement } from 'react';
import { plural } from '../../base/text/notice';
import type { Span } from '../../spans/model/span';
import { errorTextOfSpan, peerOfSpan, remarkOf } from '../../spans/text/describe';
import { lengthText, wordOf } from '../common/spanWords';
import { useShared } from '../state/context';
import { Paged } from './Paged';
import { Section } from './parts';
import { getDetailStyles } from './styles';

/** Calls or runs, each a button that goes to its row. Nothing if there are none. */
export function SpanList({ title, spans }: { title: string; spans: readonly Span[] }): ReactElement | null {
  const styles = useStyles2(getDetailStyles);
  const { show, snapshot } = useShared();
  const about = (span: Span): string =>
    peerOfSpan(span)
      ? `→ ${peerOfSpan(span)}`
      : span.run && span.parent?.role === 'item'
        ? `for ${span.parent.name}`
        : '';
  const problemText = (span: Span): string =>
    (span.role === 'untraced' ? plural(span.failures, 'line') : errorTextOfSpan(span)) ||
    (span.run && span.failures > 0 ? plural(span.failures, 'failure') : span.errorWarnings ? remarkOf(span) : '');
  const length = (span: Span): string =>
    span.run && !span.run.endState ? wordOf(span, snapshot.clock) : lengthText(span, snapshot);
  return spans.length === 0 ? null : (
    <Section title={title}>
      <Paged entries={spans} size={10}>
        {(shown) =>
          shown.map((span) => (
            <button key={span.id} type="button" className={styles.rowButton} onClick={() => show(span)}>
              <span className={styles.link}>{span.name}</span> <span className={styles.quiet}>{about(span)}</span>{' '}
              <span className={`${styles.fill} ${styles.error}`}>{problemText(span)}</span>{' '}
              <span className={styles.quiet}>{length(span)}</span>
            </button>
          ))
        }
      </Paged>
    </Section>
  );
}
