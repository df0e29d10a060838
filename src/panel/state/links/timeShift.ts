import type { PanelProps } from '@grafana/data';
import { getTemplateSrv } from '@grafana/runtime';

/**
 * How far the panel's time shift has moved its range back. A panel is not told, but its own `$__to` is shifted and
 * the dashboard's is not.
 */
export function timeShiftMs({
  timeRange,
  replaceVariables,
}: Pick<PanelProps, 'timeRange' | 'replaceVariables'>): number {
  // A panel's relative time ends now wherever the dashboard's range ends, and is no shift.
  if (timeRange.raw.to === 'now') {
    return 0;
  }
  return Number(getTemplateSrv().replace('${__to}')) - Number(replaceVariables('${__to}')) || 0;
}
