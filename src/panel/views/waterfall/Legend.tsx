import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { useStyles2 } from '@grafana/ui';
import { type ReactElement, useMemo } from 'react';
import { formatCount } from '../../../base/text/notice';
import { serviceText } from '../../common/format';
import { useShared } from '../../state/context';
import { colorKeyOf } from './colors';

const MAX_ENTRIES = 40;

export function Legend({ colorOf }: { colorOf: (key: string) => string }): ReactElement {
  const styles = useStyles2(getStyles);
  const { snapshot, options } = useShared();
  const keys = useMemo(() => {
    const found = new Set<string>();
    snapshot.forest.spans.forEach((span) => found.add(colorKeyOf(span, options.colorBy, snapshot.clock)));
    return [...found].sort();
  }, [snapshot, options.colorBy]);
  return (
    <ul className={styles.legend} aria-label="Legend">
      {keys.slice(0, MAX_ENTRIES).map((key) => (
        <li key={key}>
          <span className={styles.swatch} style={{ background: colorOf(key) }} />
          {serviceText(key) || 'no service'}
        </li>
      ))}
      {keys.length > MAX_ENTRIES && <li>and {formatCount(keys.length - MAX_ENTRIES)} more</li>}
    </ul>
  );
}

const getStyles = (theme: GrafanaTheme2) => ({
  legend: css({
    flex: 'none',
    display: 'flex',
    flexWrap: 'wrap',
    gap: theme.spacing(0, 2),
    margin: 0,
    padding: theme.spacing(0.5, 1),
    listStyle: 'none',
    fontSize: theme.typography.bodySmall.fontSize,
    borderTop: `1px solid ${theme.colors.border.weak}`,
  }),
  swatch: css({
    display: 'inline-block',
    width: 14,
    height: 4,
    margin: '0 6px 3px 0',
    borderRadius: theme.shape.radius.pill,
  }),
});
