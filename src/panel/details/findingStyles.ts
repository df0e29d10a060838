import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { focusRing } from '../common/looks';

export const getFindingStyles = (theme: GrafanaTheme2) => ({
  finding: css({
    display: 'flex',
    alignItems: 'center',
    gap: theme.spacing(1.5),
    width: '100%',
    marginTop: 4,
    padding: theme.spacing(0.75, 1),
    textAlign: 'left',
    font: 'inherit',
    color: 'inherit',
    background: theme.colors.background.secondary,
    border: `1px solid ${theme.colors.border.weak}`,
    borderRadius: theme.shape.radius.default,
    b: { fontFamily: theme.typography.fontFamilyMonospace, fontWeight: 'normal', color: theme.colors.text.link },
    '&:hover': { borderColor: theme.colors.primary.border },
    ...focusRing(theme),
  }),
  bars: css({ flex: '0 0 44px', display: 'grid', gap: 3 }),
  track: css({
    display: 'flex',
    height: 5,
    overflow: 'hidden',
    background: theme.colors.border.medium,
    borderRadius: 2,
  }),
  failed: css({ background: theme.visualization.getColorByName('red') }),
  slow: css({ background: theme.visualization.getColorByName('orange') }),
  others: css({ background: theme.colors.text.secondary }),
});
