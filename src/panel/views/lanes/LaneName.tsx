import { useStyles2 } from '@grafana/ui';
import type { ReactElement } from 'react';
import type { Lane } from '../../../insights/lanes';
import { useShared } from '../../state/context';
import { titleOf } from './laneText';
import { getLaneStyles } from './styles';

interface Props {
  lane: Lane;
  isOpen: boolean;
  tabIndex?: number;
  onFocus?: () => void;
}

/** A job's name, which opens its history and closes it again. */
export function LaneName({ lane, isOpen, ...rest }: Props): ReactElement {
  const styles = useStyles2(getLaneStyles);
  const { showHistory } = useShared();
  const text = `History of ${titleOf(lane)}`;
  return (
    <button
      type="button"
      data-name
      className={styles.link}
      aria-label={text}
      aria-pressed={isOpen}
      title={text}
      onClick={() => showHistory(isOpen ? undefined : lane.runs[0])}
      {...rest}
    >
      {titleOf(lane)}
    </button>
  );
}
