import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { bareButton, linkButton, ONE_LINE } from '../../common/looks';

export const LANE_PX = 22;
/** The height of a lane's longest run. */
export const BAR_PX = LANE_PX - 3;

/** For what is not loaded. */
export const hatching = ({ colors }: GrafanaTheme2): string =>
  `repeating-linear-gradient(135deg, transparent 0 4px, ${colors.border.medium} 4px 5px)`;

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
  name: css({ ...ONE_LINE, flex: 'none', padding: '0 8px 0 26px' }),
  link: css({
    ...linkButton(theme),
    ...ONE_LINE,
    maxWidth: '100%',
    display: 'block',
    '&[aria-pressed="true"]': { fontWeight: theme.typography.fontWeightBold, color: theme.colors.text.primary },
  }),
  names: css({
    display: 'flex',
    gap: 12,
    minWidth: 0,
    overflow: 'auto hidden',
    scrollbarWidth: 'none',
    padding: '0 12px',
    '& > *': { flex: 'none' },
  }),
  about: css({ ...ONE_LINE, flex: '1 1 0', padding: '0 4px 0 18px' }),
  warnings: css({ color: theme.colors.warning.text }),
  track: css({
    flex: 'none',
    alignSelf: 'stretch',
    position: 'relative',
    isolation: 'isolate',
    touchAction: 'pan-y',
    background: `linear-gradient(${theme.colors.border.weak} 0 0) bottom / 100% 1px no-repeat`,
  }),
  mark: css({
    position: 'absolute',
    top: 0,
    bottom: 1,
    display: 'flex',
    alignItems: 'flex-end',
    padding: 0,
    border: 0,
    background: 'none',
    '& > span': { flex: 1, borderRadius: 1, boxShadow: `0 0 0 1px ${theme.colors.background.primary}` },
    '& > svg': {
      position: 'absolute',
      bottom: 1,
      left: '100%',
      width: 12,
      height: 12,
      borderRadius: 6,
      background: theme.colors.background.primary,
      stroke: 'currentColor',
    },
    '&[data-mark="outstanding"]': { zIndex: 1 },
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
    height: BAR_PX / 2 + 3,
    background: theme.colors.background.primary,
    border: `1px dashed ${theme.colors.warning.text}`,
  }),
  unloaded: css({
    position: 'absolute',
    top: 0,
    bottom: 0,
    background: hatching(theme),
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
