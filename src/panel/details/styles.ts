import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { bareButton, linkButton, ONE_LINE } from '../common/looks';

export const getDetailStyles = (theme: GrafanaTheme2) => {
  const mono = { fontFamily: theme.typography.fontFamilyMonospace, fontSize: theme.typography.bodySmall.fontSize };
  return {
    section: css({ marginTop: theme.spacing(1.5) }),
    sectionHead: css({
      display: 'flex',
      alignItems: 'center',
      gap: theme.spacing(0.5),
      minHeight: 24,
      marginBottom: 2,
    }),
    sectionTitle: css({
      flex: 1,
      margin: 0,
      fontSize: theme.typography.body.fontSize,
      fontWeight: theme.typography.fontWeightMedium,
    }),
    quiet: css({ color: theme.colors.text.secondary }),
    error: css({ color: theme.colors.error.text }),
    warning: css({ color: theme.colors.warning.text }),
    tag: css({
      padding: theme.spacing(0, 0.5),
      border: '1px solid',
      borderRadius: theme.shape.radius.default,
      fontWeight: theme.typography.fontWeightMedium,
      whiteSpace: 'nowrap',
    }),
    link: css(linkButton(theme)),
    /** A whole row that is a button. */
    rowButton: css({
      ...bareButton(theme),
      display: 'flex',
      alignItems: 'center',
      gap: theme.spacing(1),
      width: '100%',
      padding: '3px 0',
      '&:hover': { background: theme.colors.background.secondary },
      '& > *': { flex: 'none', maxWidth: '100%' },
    }),
    fill: css({
      '&&': { flex: '1 1 0', minWidth: 0, ...ONE_LINE },
    }),
    mono: css(mono),
    code: css({
      ...mono,
      margin: 0,
      padding: theme.spacing(0.75, 1),
      whiteSpace: 'pre-wrap',
      background: theme.colors.background.secondary,
      borderRadius: theme.shape.radius.default,
    }),
    pairs: css({
      display: 'grid',
      gridTemplateColumns: 'fit-content(45%) minmax(0, 1fr)',
      gap: theme.spacing(0.25, 1.5),
      margin: 0,
      dt: { color: theme.colors.text.secondary, fontWeight: 'normal' },
      dd: { margin: 0, whiteSpace: 'pre-wrap' },
    }),
    table: css({
      width: '100%',
      fontVariantNumeric: 'tabular-nums',
      'th, td': { padding: '3px 8px 3px 0', textAlign: 'left', verticalAlign: 'top', overflowWrap: 'normal' },
      th: { color: theme.colors.text.secondary, fontWeight: 'normal' },
      tr: { borderBottom: `1px solid ${theme.colors.border.weak}` },
    }),
  };
};
