import { Button, ClipboardButton, useStyles2 } from '@grafana/ui';
import { Fragment, type ReactElement, type ReactNode, useState } from 'react';
import { formatCount } from '../../records/notice';
import { Highlight } from '../common/Highlight';
import { getDetailStyles } from './styles';

export function Section({
  title,
  actions,
  children,
}: {
  title: string;
  actions?: ReactNode;
  children: ReactNode;
}): ReactElement {
  const styles = useStyles2(getDetailStyles);
  return (
    <div role="group" aria-label={title} className={styles.section}>
      <div className={styles.sectionHead}>
        <h4 className={styles.sectionTitle}>{title}</h4>
        {actions}
      </div>
      {children}
    </div>
  );
}

/** Names and values. Those without a value are left out. */
export function Pairs({ pairs }: { pairs: ReadonlyArray<readonly [string, ReactNode]> }): ReactElement {
  const styles = useStyles2(getDetailStyles);
  return (
    <dl className={styles.pairs}>
      {pairs
        .filter(([, value]) => value !== undefined && value !== false && value !== '')
        .map(([name, value], index) => (
          <Fragment key={index}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </Fragment>
        ))}
    </dl>
  );
}

export function CopyButton({ what, getText }: { what: string; getText: () => string }): ReactElement {
  return (
    <ClipboardButton
      size="sm"
      variant="secondary"
      fill="text"
      icon="copy"
      aria-label={`Copy ${what}`}
      tooltip={`Copy ${what}`}
      getText={getText}
    />
  );
}

/** The first of a long list, and a button for more. */
export function Paged<T>({
  entries,
  size,
  children,
}: {
  entries: readonly T[];
  size: number;
  children: (shown: T[]) => ReactNode;
}): ReactElement {
  const [count, setCount] = useState(size);
  return (
    <>
      {children(entries.slice(0, count))}
      {entries.length > count && (
        <Button size="sm" fill="text" onClick={() => setCount(count * 4)}>
          Show more ({formatCount(entries.length - count)} left)
        </Button>
      )}
    </>
  );
}

const LONG_TEXT = 3000;

export function LongText({ text, pattern }: { text: string; pattern?: RegExp }): ReactElement {
  const [isWhole, setWhole] = useState(false);
  const isCut = !isWhole && text.length > LONG_TEXT;
  return (
    <>
      <Highlight text={isCut ? text.slice(0, LONG_TEXT) : text} pattern={pattern} />
      {isCut && (
        <Button size="sm" fill="text" onClick={() => setWhole(true)}>
          Show all {formatCount(text.length)} characters
        </Button>
      )}
    </>
  );
}
