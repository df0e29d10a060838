import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';

/** As dense as the waterfall. */
export const getAnalysisStyles = (theme: GrafanaTheme2) => ({
  view: css({
    height: '100%',
    overflow: 'auto',
    padding: theme.spacing(1),
    fontSize: theme.typography.bodySmall.fontSize,
    fontVariantNumeric: 'tabular-nums',
    '& td': { paddingBlock: theme.spacing(0.5) },
    '& th, & th button': { fontSize: 'inherit' },
  }),
  controls: css({ display: 'flex', flexWrap: 'wrap', alignItems: 'center', gap: theme.spacing(0.5, 1) }),
  breakdown: css({ marginTop: theme.spacing(1.5) }),
  /** The map goes below the table where the two do not fit side by side. */
  pair: css({
    display: 'flex',
    flexWrap: 'wrap',
    gap: theme.spacing(1, 2),
    marginTop: theme.spacing(0.5),
    '& > *': { flex: '1 1 520px', minWidth: 0 },
  }),
  note: css({ margin: theme.spacing(0.5, 0), color: theme.colors.text.secondary }),
});
