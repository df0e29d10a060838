import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { bareButton, ONE_LINE } from '../../common/looks';
import { hatching } from '../lanes/styles';

/** The height of the tallest bar in a row of each kind. */
export const CHART_PX = { duration: 48, failures: 28, cause: 14, item: 14 };

export const getHistoryStyles = (theme: GrafanaTheme2) => {
  const tag = { padding: '0 4px', borderRadius: theme.shape.radius.default, border: '1px solid' };
  return {
    history: css({
      height: '100%',
      overflow: 'hidden auto',
      scrollbarGutter: 'stable',
      padding: theme.spacing(0, 1, 1),
      outline: 'none',
      fontSize: theme.typography.bodySmall.fontSize,
      '&:focus-visible': { boxShadow: 'none', outline: 'none' },
      p: { margin: '0 0 2px', overflowWrap: 'anywhere' },
    }),
    header: css({
      display: 'flex',
      alignItems: 'center',
      justifyContent: 'space-between',
      padding: '3px 0',
      h3: { ...ONE_LINE, ...theme.typography.h6, margin: 0 },
    }),
    basis: css({ color: theme.colors.text.secondary, paddingTop: theme.spacing(1) }),
    grid: css({ marginTop: theme.spacing(0.5) }),
    row: css({
      display: 'flex',
      minHeight: 20,
      lineHeight: '20px',
      '&[data-kind]:hover': { background: theme.colors.background.secondary },
      '&[data-kind="duration"]': { height: CHART_PX.duration + 6 },
      '&[data-kind="failures"]': { height: CHART_PX.failures + 8 },
    }),
    dates: css({ position: 'sticky', top: 0, zIndex: 1, background: theme.colors.background.primary }),
    date: css({ flex: 'none', display: 'flex', justifyContent: 'center', whiteSpace: 'nowrap' }),
    heading: css({
      marginTop: theme.spacing(0.5),
      fontWeight: theme.typography.fontWeightMedium,
      borderBottom: `1px solid ${theme.colors.border.weak}`,
    }),
    name: css({ ...ONE_LINE, flex: 'none', alignSelf: 'flex-end', paddingRight: theme.spacing(1.5) }),
    summary: css({
      ...ONE_LINE,
      alignSelf: 'flex-end',
      paddingLeft: theme.spacing(1),
      color: theme.colors.text.secondary,
    }),
    quiet: css({ color: theme.colors.text.secondary }),
    detail: css({ color: theme.colors.text.secondary, marginLeft: 4 }),
    tag: css({ ...tag, color: theme.colors.text.secondary, borderColor: theme.colors.border.medium }),
    newTag: css({
      ...tag,
      color: theme.colors.text.primary,
      borderColor: theme.colors.error.border,
      background: theme.colors.error.transparent,
    }),
    cell: css({
      ...bareButton(theme),
      flex: 'none',
      display: 'flex',
      alignItems: 'flex-end',
      justifyContent: 'center',
      padding: '0 1px 3px',
      scrollMarginTop: 20,
      '& > span': { flex: '0 1 14px', borderRadius: 1 },
      '&:hover, &[aria-selected="true"]': {
        background: theme.colors.action.selected,
        boxShadow: `inset 0 0 0 1px ${theme.colors.text.secondary}`,
      },
    }),
    failed: css({ background: theme.visualization.getColorByName('red') }),
    none: css({ height: 2, maxWidth: 2, background: theme.colors.text.disabled }),
    unloaded: css({ height: CHART_PX.item, background: hatching(theme) }),
  };
};
