import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { useStyles2 } from '@grafana/ui';
import type { ReactElement } from 'react';
import { textPattern } from '../../rows/textQuery';

/** A pattern for `Highlight` that finds any of the texts. */
export function highlightPattern(texts: readonly string[]): RegExp | undefined {
  const sources = texts.filter((text) => text.trim() !== '').map((text) => textPattern(text).source);
  return sources.length > 0 ? new RegExp(`(${sources.join('|')})`, 'i') : undefined;
}

const MAX_MARKS = 200;

export function Highlight({ text, pattern }: { text: string; pattern?: RegExp }): ReactElement {
  const styles = useStyles2(getStyles);
  const parts = pattern ? text.split(pattern) : [text];
  return (
    <>
      {parts.slice(0, 2 * MAX_MARKS).map((part, index) =>
        index % 2 === 0 ? (
          part
        ) : (
          <mark key={index} className={styles.mark}>
            {part}
          </mark>
        )
      )}
      {parts.slice(2 * MAX_MARKS).join('')}
    </>
  );
}

const getStyles = (theme: GrafanaTheme2) => ({
  mark: css({
    padding: 0,
    color: theme.components.textHighlight.text,
    background: theme.components.textHighlight.background,
  }),
});
