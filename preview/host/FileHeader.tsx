import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { Button, Modal, Text, useStyles2, useTheme2 } from '@grafana/ui';
import { type ReactElement, useState } from 'react';
import { plural } from '../../src/base/text/notice';

interface Props {
  readonly title: string;
  readonly lineCount: number;
  readonly licences: string;
  readonly onSwitchTheme: () => void;
}

/** The header of the file that `convert --format html` writes. */
export function FileHeader({ title, lineCount, licences, onSwitchTheme }: Props): ReactElement {
  const styles = useStyles2(getStyles);
  const { isDark } = useTheme2();
  const [showsLicences, setShowsLicences] = useState(false);
  const quiet = { size: 'sm', variant: 'secondary', fill: 'text' } as const;
  return (
    <header className={styles.header}>
      <div className={styles.about}>
        <Text element="h1" variant="h5" truncate>
          {title}
        </Text>
        <Text variant="bodySmall" color="secondary">
          This file contains the log ({plural(lineCount, 'line')}). Share it only with those who may read the log.
        </Text>
      </div>
      <Button {...quiet} onClick={() => setShowsLicences(true)}>
        Licences
      </Button>
      <Button {...quiet} onClick={onSwitchTheme}>
        {isDark ? 'Light theme' : 'Dark theme'}
      </Button>
      <Modal
        title="Licences of the software in this file"
        isOpen={showsLicences}
        onDismiss={() => setShowsLicences(false)}
      >
        <pre tabIndex={0}>{licences}</pre>
      </Modal>
    </header>
  );
}

function getStyles({ colors, spacing }: GrafanaTheme2): Record<'header' | 'about', string> {
  return {
    header: css({
      display: 'flex',
      flex: 'none',
      alignItems: 'center',
      padding: spacing(1, 2),
      background: colors.background.primary,
      borderBottom: `1px solid ${colors.border.weak}`,
    }),
    about: css({
      display: 'flex',
      flex: 1,
      flexWrap: 'wrap',
      alignItems: 'baseline',
      columnGap: spacing(2),
      minWidth: 0,
    }),
  };
}
