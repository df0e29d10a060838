import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { Drawer, useStyles2 } from '@grafana/ui';
import { type KeyboardEvent, type MouseEvent, type ReactElement, type ReactNode, useEffect, useState } from 'react';
import type { Span } from '../../spans/model/span';
import { closeFromButton } from './escape';
import { titleOf } from './title';

interface Props {
  span: Span;
  onClose: () => void;
  /** The user has followed a link, and is not done with the span. */
  onLeave: () => void;
  children: ReactNode;
}

/** Holds the details where the panel has no room for them. */
export function DetailsDrawer({ span, onClose, onLeave, children }: Props): ReactElement {
  const styles = useStyles2(getStyles);
  const [element, setElement] = useState<HTMLElement | null>(null);
  // The drawer would focus its close button, whose tooltip then takes the first Escape.
  useEffect(() => element?.querySelector<HTMLElement>('[tabindex="0"]')?.focus(), [element, span.id]);
  // A link within Explore leaves the panel on the page, and the drawer would cover what it opens.
  const onClick = ({ target }: MouseEvent): void => {
    if ((target as Element).closest('a[href]:not([target])')) {
      setTimeout(onLeave);
    }
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Escape') {
      event.stopPropagation();
      onClose();
    }
  };
  return (
    <Drawer title={titleOf(span)} size="sm" width="max(34vw, 460px)" scrollableContent={false} onClose={onClose}>
      <div
        ref={setElement}
        className={styles.content}
        onClick={onClick}
        onKeyDown={onKeyDown}
        onKeyDownCapture={(event) => closeFromButton(event, onClose)}
      >
        {children}
      </div>
    </Drawer>
  );
}

const getStyles = (theme: GrafanaTheme2) => ({ content: css({ height: '100%', margin: theme.spacing(0, -1.5) }) });
