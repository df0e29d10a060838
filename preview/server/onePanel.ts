import { type DashboardJson, PANEL_ID, type PanelJson } from '../boot';
import { FIXED_FRAMES } from '../standin';

export const EVERY_LINE = '{service_name=~".+"}';

export interface TimeSpan {
  readonly from: number;
  readonly to: number;
}

/** The whole seconds around some times, with one to spare at each end. Without times, the last hour. */
export function rangeAround(times: Iterable<number>): TimeSpan {
  let first = Infinity;
  let last = -Infinity;
  for (const time of times) {
    if (Number.isFinite(time)) {
      first = Math.min(first, time);
      last = Math.max(last, time);
    }
  }
  return first > last
    ? { from: Date.now() - 3_600_000, to: Date.now() }
    : { from: (Math.floor(first / 1000) - 1) * 1000, to: (Math.ceil(last / 1000) + 1) * 1000 };
}

export function isoRange({ from, to }: TimeSpan): { from: string; to: string } {
  return { from: new Date(from).toISOString(), to: new Date(to).toISOString() };
}

/** A waterfall of every line in the stand-in, and of its fixed frames if it has any. */
export function waterfallPanel({ lines, frames }: { lines: boolean; frames: boolean }, options?: object): PanelJson {
  return {
    id: 1,
    type: PANEL_ID,
    title: 'Waterfall',
    datasource: { type: 'loki', uid: 'loki' },
    targets: [
      ...(lines ? [{ refId: 'A', queryType: 'range', expr: EVERY_LINE }] : []),
      ...(frames ? [{ refId: 'B', queryType: FIXED_FRAMES }] : []),
    ],
    options: { version: 1, ...options },
  };
}

export function onePanelDashboard(title: string, range: TimeSpan, panel: PanelJson): DashboardJson {
  return { uid: 'logs', title, time: isoRange(range), panels: [panel] };
}
