import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { Button, Icon, useStyles2 } from '@grafana/ui';
import type { ReactElement } from 'react';
import { excerpt } from '../base/notice';
import { isHidden, type Matches } from '../rows/match';
import type { Span } from '../spans/span';
import { useShared } from './context';
import { goTo, type View } from './view/view';

interface Props {
  view: View;
  selected?: Span;
  matches?: Matches;
  clearFilters: () => void;
}

/** Says so when Next error or a link has led to a span that the filters hide. */
export function HiddenTarget({ view, selected, matches, clearFilters }: Props): ReactElement | null {
  const styles = useStyles2(getStyles);
  const { update } = useShared();
  if (!view.wasSought || !selected || !matches || !isHidden(matches, selected)) {
    return null;
  }
  const show = (): void => {
    clearFilters();
    // After the change of filters, which leaves the focus where it is.
    setTimeout(() => update((current) => goTo(current, selected, true)));
  };
  return (
    <div role="status" aria-label="Hidden by the filters" className={styles.bar}>
      <Icon name="eye-slash" size="sm" />
      <span className={styles.text}>The filters hide {excerpt(selected.name)}.</span>
      <Button size="sm" fill="text" onClick={show}>
        Clear them and show it
      </Button>
    </div>
  );
}

const getStyles = (theme: GrafanaTheme2) => ({
  bar: css({
    flex: 'none',
    display: 'flex',
    alignItems: 'center',
    gap: theme.spacing(1),
    padding: theme.spacing(0, 1),
    fontSize: theme.typography.bodySmall.fontSize,
    borderBottom: `1px solid ${theme.colors.info.border}`,
  }),
  text: css({ overflow: 'hidden', textOverflow: 'ellipsis', whiteSpace: 'nowrap' }),
});
