import { ClipboardButton, useStyles2 } from '@grafana/ui';
import { Fragment, type ReactElement, type ReactNode } from 'react';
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
