import type { GrafanaTheme2 } from '@grafana/data';

export const ONE_LINE = { overflow: 'hidden', textOverflow: 'ellipsis', whiteSpace: 'nowrap' } as const;

export const focusRing = (theme: GrafanaTheme2) => ({
  '&:focus-visible': { outline: `2px solid ${theme.colors.primary.border}`, outlineOffset: -1, boxShadow: 'none' },
});

/** A button that looks like the text around it. */
export const bareButton = (theme: GrafanaTheme2) =>
  ({
    padding: 0,
    border: 0,
    background: 'none',
    textAlign: 'left',
    font: 'inherit',
    color: 'inherit',
    ...focusRing(theme),
  }) as const;

export const linkButton = (theme: GrafanaTheme2) => ({
  ...bareButton(theme),
  color: theme.colors.text.link,
  '&:hover': { textDecoration: 'underline' },
});
