import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { Button, IconButton, Stack, Text, useStyles2 } from '@grafana/ui';
import type { ReactElement, ReactNode } from 'react';

interface Props<T> {
  /** What one entry is called, in lower case. */
  noun: string;
  entries: readonly T[];
  blank: T;
  onChange: (entries: T[]) => void;
  children: (entry: T, change: (changes: Partial<T>) => void) => ReactNode;
}

/** An ordered list whose entries can be added, moved and removed. */
export function ListEditor<T>({ noun, entries, blank, onChange, children }: Props<T>): ReactElement {
  const styles = useStyles2(getStyles);
  const swap = (a: number, b: number): void =>
    onChange(entries.map((entry, i) => (i === a ? entries[b] : i === b ? entries[a] : entry)));
  return (
    <Stack direction="column" gap={1}>
      {entries.map((entry, index) => (
        <div key={index} role="group" aria-label={`${noun} ${index + 1}`} className={styles.entry}>
          <Stack justifyContent="space-between" alignItems="center">
            <Text variant="bodySmall" color="secondary">{`${noun[0].toUpperCase()}${noun.slice(1)} ${index + 1}`}</Text>
            <Stack gap={0.5}>
              <IconButton
                name="arrow-up"
                tooltip="Move up"
                disabled={index === 0}
                onClick={() => swap(index, index - 1)}
              />
              <IconButton
                name="arrow-down"
                tooltip="Move down"
                disabled={index === entries.length - 1}
                onClick={() => swap(index, index + 1)}
              />
              <IconButton
                name="trash-alt"
                tooltip={`Remove ${noun}`}
                onClick={() => onChange(entries.filter((_, i) => i !== index))}
              />
            </Stack>
          </Stack>
          {children(entry, (changes) =>
            onChange(entries.map((other, i) => (i === index ? { ...other, ...changes } : other)))
          )}
        </div>
      ))}
      <div>
        <Button
          size="sm"
          variant="secondary"
          icon="plus"
          aria-label={`Add ${noun}`}
          onClick={() => onChange([...entries, blank])}
        >
          Add {noun}
        </Button>
      </div>
    </Stack>
  );
}

const getStyles = (theme: GrafanaTheme2) => ({
  entry: css({
    display: 'flex',
    flexDirection: 'column',
    gap: theme.spacing(1),
    padding: theme.spacing(1),
    border: `1px solid ${theme.colors.border.weak}`,
    borderRadius: theme.shape.radius.default,
  }),
});
