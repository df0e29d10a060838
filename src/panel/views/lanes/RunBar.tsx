import { useTheme2 } from '@grafana/ui';
import type { ReactElement } from 'react';
import { failedShareOf } from '../../../insights/history/runFailures';
import { stateGroupOf } from '../../../insights/stateGroups';
import type { Span } from '../../../spans/model/span';
import { GROUP_LOOKS } from '../../common/stateLooks';
import { useShared } from '../../state/context';
import { failedPx, standsOut } from './marks';

const MIN_PX = 5;

/** A run as a bar that is `px` high. Its red top, set off by a gap, is the share that failed. */
export function RunBar({ run, px }: { run: Span; px: number }): ReactElement {
  const { visualization, colors } = useTheme2();
  const { clock } = useShared().snapshot;
  const group = stateGroupOf(run, clock);
  const isKnown = run.failures > 0 && !standsOut(run, clock);
  const name = isKnown ? undefined : GROUP_LOOKS[group].color;
  const color = name ? visualization.getColorByName(name) : colors.text.disabled;
  const height = Math.max(standsOut(run, clock) ? 2 * MIN_PX : MIN_PX, Math.round(px));
  const failed = failedPx(failedShareOf(run), height);
  const top = `${visualization.getColorByName('red')} ${failed}px, ${colors.background.primary} 0 ${failed + 1}px`;
  const hasTop = isKnown || (run.failures > 0 && run.outcome !== 'error');
  return <span data-run-bar style={{ height, background: hasTop ? `linear-gradient(${top}, ${color} 0)` : color }} />;
}
