import { Button, ClipboardButton, useStyles2 } from '@grafana/ui';
import { Fragment, type ReactElement, type ReactNode, useState } from 'react';
import { formatCount } from '../../base/notice';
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

export interface TextLimit {
  readonly characters: number;
  readonly lines: number;
}

const LONG_TEXT: TextLimit = { characters: 3000, lines: Infinity };

function beginningOf(text: string, { characters, lines }: TextLimit): string {
  const start = text.slice(0, characters).split('\n').slice(0, lines).join('\n');
  // The button would take more room than it saves.
  return text.length - start.length < 40 ? text : start;
}

export function LongText(props: { text: string; pattern?: RegExp; limit?: TextLimit }): ReactElement {
  const { text, pattern, limit = LONG_TEXT } = props;
  const [isWhole, setWhole] = useState(false);
  const shown = isWhole ? text : beginningOf(text, limit);
  const isCut = shown.length < text.length;
  return (
    <>
      <Highlight text={isCut ? `${shown}…` : shown} pattern={pattern} />
      {isCut && (
        <Button size="sm" fill="text" onClick={() => setWhole(true)}>
          Show all {formatCount(text.length)} characters
        </Button>
      )}
    </>
  );
}
