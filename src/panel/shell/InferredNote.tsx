import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { Button, Icon, useStyles2 } from '@grafana/ui';
import type { ReactElement } from 'react';
import { inference } from '../state/data/reader';
import { inferredText } from '../state/data/snapshot';
import type { WaterfallData } from '../state/data/useWaterfallData';

interface Props {
  data: WaterfallData;
  /** Absent where there is no editor to open. */
  openEditor?: () => void;
}

const WHERE = "Keep or correct it in a dashboard panel's options, under Log format.";
const NOT_LOADED = 'Could not load the part that looks for a job in these lines. Check the connection to Grafana.';

/** Says that the job is a guess, and from what, or that no guess could be made. */
export function InferredNote({ data: { snapshot, lacksInference }, openEditor }: Props): ReactElement | null {
  const styles = useStyles2(getStyles);
  const text = lacksInference ? NOT_LOADED : snapshot && inferredText(snapshot);
  const [label, run] = lacksInference ? ['Try again', inference.load] : ['Correct it', openEditor];
  return text ? (
    <div role={lacksInference ? 'alert' : 'note'} aria-label="Inference" className={styles.note}>
      <Icon name={lacksInference ? 'exclamation-triangle' : 'question-circle'} size="sm" />
      <span title={lacksInference ? text : `${text} ${WHERE}`}>{text}</span>
      {run && (
        <Button size="sm" fill="text" onClick={run}>
          {label}
        </Button>
      )}
    </div>
  ) : null;
}

const getStyles = (theme: GrafanaTheme2) => ({
  note: css({
    ...theme.typography.bodySmall,
    flex: 'none',
    display: 'flex',
    alignItems: 'center',
    gap: theme.spacing(1),
    minHeight: 25,
    padding: theme.spacing(0, 1),
    color: theme.colors.text.secondary,
    borderBottom: `1px solid ${theme.colors.border.weak}`,
    '& > *': { flex: 'none' },
    '& > span[title]': {
      flex: '0 1 auto',
      display: '-webkit-box',
      WebkitBoxOrient: 'vertical',
      WebkitLineClamp: 3,
      overflow: 'hidden',
      overflowWrap: 'anywhere',
    },
  }),
});
