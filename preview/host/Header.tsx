import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { Badge, Button, useStyles2, useTheme2 } from '@grafana/ui';
import type { ReactElement } from 'react';
import { NavLink } from 'react-router-dom';
import type { DashboardJson } from '../boot';

interface Props {
  readonly dashboards: readonly DashboardJson[];
  readonly onSwitchTheme: () => void;
}

export function Header({ dashboards, onSwitchTheme }: Props): ReactElement {
  const styles = useStyles2(getStyles);
  const { isDark } = useTheme2();
  const search = isDark ? '' : '?theme=light';
  return (
    <header className={styles.header}>
      <img src="public/logo.svg" alt="" width={20} height={20} />
      <nav className={styles.pages} aria-label="Preview pages">
        {dashboards.map(({ uid, title }) => (
          <NavLink key={uid} to={`/d/${uid}${search}`}>
            {title}
          </NavLink>
        ))}
        <NavLink to={`/explore${search}`}>Explore</NavLink>
      </nav>
      <Badge color="blue" text="Preview · Loki stand-in" tooltip="No Grafana or Loki server is running." />
      <Button size="sm" variant="secondary" fill="text" onClick={onSwitchTheme}>
        {isDark ? 'Light theme' : 'Dark theme'}
      </Button>
    </header>
  );
}

function getStyles({ colors, spacing, typography }: GrafanaTheme2): Record<'header' | 'pages', string> {
  return {
    header: css({
      display: 'flex',
      flex: 'none',
      alignItems: 'center',
      gap: spacing(2),
      height: spacing(5),
      padding: spacing(0, 2),
      overflowX: 'auto',
      whiteSpace: 'nowrap',
      background: colors.background.primary,
      borderBottom: `1px solid ${colors.border.weak}`,
    }),
    pages: css({
      display: 'flex',
      flex: 1,
      gap: spacing(2),
      a: { color: colors.text.secondary },
      'a[aria-current]': { color: colors.text.maxContrast, fontWeight: typography.fontWeightMedium },
    }),
  };
}
