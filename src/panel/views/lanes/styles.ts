import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { bareButton, ONE_LINE } from '../../common/looks';

export const LANE_PX = 20;

export const getLaneStyles = (theme: GrafanaTheme2) => ({
  lanes: css({
    flex: 'none',
    position: 'relative',
    userSelect: 'none',
    fontSize: theme.typography.bodySmall.fontSize,
    color: theme.colors.text.secondary,
    borderBottom: `1px solid ${theme.colors.border.medium}`,
  }),
  list: css({ overflow: 'hidden auto', scrollbarWidth: 'thin' }),
  lane: css({ display: 'flex', alignItems: 'center', height: LANE_PX }),
  fold: css({ ...bareButton(theme), ...ONE_LINE, flex: 'none', paddingLeft: 6, svg: { marginRight: 4 } }),
  name: css({ ...ONE_LINE, flex: 'none', padding: '0 8px 0 26px', color: theme.colors.text.primary }),
  about: css({ ...ONE_LINE, flex: '1 1 0', padding: '0 4px 0 12px' }),
  warnings: css({ color: theme.colors.warning.text }),
  track: css({
    flex: 'none',
    alignSelf: 'stretch',
    position: 'relative',
    isolation: 'isolate',
    touchAction: 'pan-y',
    background: `linear-gradient(${theme.colors.border.weak} 0 0) center / 100% 1px no-repeat`,
  }),
  mark: css({
    position: 'absolute',
    top: 0,
    bottom: 0,
    display: 'flex',
    alignItems: 'center',
    padding: 0,
    border: 0,
    background: 'none',
    '& > span': {
      flex: 1,
      display: 'flex',
      alignItems: 'center',
      height: 8,
      borderRadius: 2,
      boxShadow: `0 0 0 1px ${theme.colors.background.primary}`,
    },
    '&[data-mark="outstanding"]': { zIndex: 1, '& > span': { height: 14, paddingLeft: 1 } },
    '&:hover > span, &[aria-current="true"] > span': {
      boxShadow: `0 0 0 1px ${theme.colors.background.primary}, 0 0 0 2px ${theme.colors.text.primary}`,
    },
    '&:hover, &:focus-visible, &[aria-current="true"]': { zIndex: 2 },
    '&:focus-visible, &[data-due]:focus': {
      outline: `2px solid ${theme.colors.primary.border}`,
      outlineOffset: 0,
      boxShadow: 'none',
    },
  }),
  missed: css({
    background: theme.colors.background.primary,
    border: `1.5px dashed ${theme.colors.warning.text}`,
  }),
  unloaded: css({
    position: 'absolute',
    top: 0,
    bottom: 0,
    background: `repeating-linear-gradient(135deg, transparent 0 4px, ${theme.colors.border.medium} 4px 5px)`,
  }),
  /** It begins just under the axis's labels. */
  overTracks: css({ position: 'absolute', top: LANE_PX - 5, bottom: 0, pointerEvents: 'none' }),
  dimmed: css({ opacity: 0.3 }),
  dragged: css({
    position: 'absolute',
    top: 0,
    bottom: 0,
    pointerEvents: 'none',
    background: theme.colors.primary.transparent,
    border: `solid ${theme.colors.primary.border}`,
    borderWidth: '0 1px',
  }),
});
