import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { Button, Icon, useStyles2 } from '@grafana/ui';
import { type ReactElement, useState } from 'react';
import type { Notice } from '../records/notice';

const SHOWN = 2;

/** Warnings and errors, above the waterfall. */
export function Notices({ notices }: { notices: readonly Notice[] }): ReactElement | null {
  const styles = useStyles2(getStyles);
  const [showsAll, setShowsAll] = useState(false);
  const problems = notices.filter((notice) => notice.severity !== 'info');
  if (problems.length === 0) {
    return null;
  }
  return (
    <div role="status" aria-label="Notices" tabIndex={0} className={styles.notices}>
      {(showsAll ? problems : problems.slice(0, SHOWN)).map(({ severity, text }, index) => (
        <div key={index} className={styles.notice}>
          <Icon
            name={severity === 'error' ? 'exclamation-circle' : 'exclamation-triangle'}
            size="sm"
            className={severity === 'error' ? styles.error : styles.warning}
          />
          <span>{text}</span>
        </div>
      ))}
      {problems.length > SHOWN && (
        <Button size="sm" variant="secondary" fill="text" onClick={() => setShowsAll(!showsAll)}>
          {showsAll ? 'Show fewer' : `Show ${problems.length - SHOWN} more`}
        </Button>
      )}
    </div>
  );
}

const getStyles = (theme: GrafanaTheme2) => ({
  notices: css({
    flex: 'none',
    maxHeight: '30%',
    overflow: 'auto',
    padding: theme.spacing(0.5, 1),
    fontSize: theme.typography.bodySmall.fontSize,
    overflowWrap: 'anywhere',
    background: theme.colors.warning.transparent,
  }),
  notice: css({ display: 'flex', gap: theme.spacing(1), svg: { flex: 'none', marginTop: 2 } }),
  error: css({ color: theme.colors.error.text }),
  warning: css({ color: theme.colors.warning.text }),
});
