import type { GrafanaTheme2 } from '@grafana/data';

export const focusRing = (theme: GrafanaTheme2) => ({
  '&:focus-visible': { outline: `2px solid ${theme.colors.primary.border}`, outlineOffset: -1, boxShadow: 'none' },
});
