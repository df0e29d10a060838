import { css } from '@emotion/css';
import { type GrafanaTheme2, type IconName, textUtil } from '@grafana/data';
import { Icon, useStyles2 } from '@grafana/ui';
import type { ReactElement } from 'react';
import { focusRing } from './styles';

export interface Link {
  readonly title: string;
  readonly href: string;
  readonly target?: string;
  readonly icon?: IconName;
}

/**
 * Not Grafana's LinkButton: that decodes the URL while it checks it, and an `&` or `#` from a log line would then
 * be taken for the URL's own. Here the check only decides whether the URL is used.
 */
export function LinkButtons({ links }: { links: readonly Link[] }): ReactElement {
  const styles = useStyles2(getStyles);
  return (
    <>
      {links.map(({ href, title, target, icon = 'external-link-alt' }, index) => (
        <a
          key={index}
          className={styles.link}
          href={textUtil.sanitizeUrl(href) === 'about:blank' ? undefined : href}
          target={target}
          rel="noreferrer"
        >
          <Icon name={icon} size="sm" />
          {title}
        </a>
      ))}
    </>
  );
}

const getStyles = (theme: GrafanaTheme2) => ({
  link: css({
    display: 'inline-flex',
    alignItems: 'center',
    gap: theme.spacing(0.75),
    minHeight: theme.spacing(theme.components.height.sm),
    padding: theme.spacing(0, 1),
    fontWeight: theme.typography.fontWeightMedium,
    color: theme.colors.secondary.contrastText,
    background: theme.colors.secondary.main,
    border: `1px solid ${theme.colors.secondary.border}`,
    borderRadius: theme.shape.radius.default,
    '&:hover': { background: theme.colors.secondary.shade },
    ...focusRing(theme),
  }),
});
