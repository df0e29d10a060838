import type { GrafanaTheme2 } from '@grafana/data';
import { hash64 } from '../../../base/text/hash';
import type { WaterfallOptions } from '../../../options/model/types';
import type { Clock } from '../../../spans/judge/state';
import { isStandIn, type Span } from '../../../spans/model/span';
import { kindOf } from '../../../spans/text/describe';
import { wordOf } from '../../common/spanWords';
import { LOOKS } from '../../common/stateLooks';

const STATUS_COLORS = new Map(Object.entries(LOOKS).map(([word, { color }]) => [word, color]));
const NEUTRAL = '#8e8e9a';
/** No reds, which mean failure. */
const SERVICE_COLORS = [
  'blue',
  'green',
  'purple',
  'orange',
  'yellow',
  '#3fb8b0',
  'super-light-blue',
  '#c77fc0',
  'dark-green',
  '#b08d57',
  'dark-blue',
  'dark-purple',
];

function statusOf(span: Span, clock: Clock): string {
  if (isStandIn(span) && span.outcome !== 'error') {
    return 'no span of its own';
  }
  return span.role === 'note' ? 'note' : wordOf(span, clock);
}

export const statusColor = (status: string, theme: GrafanaTheme2): string =>
  theme.visualization.getColorByName(STATUS_COLORS.get(status) ?? NEUTRAL);

/** What a bar's colour stands for. */
export function colorKeyOf(span: Span, colorBy: WaterfallOptions['colorBy'], clock: Clock): string {
  return colorBy === 'service' ? span.service : colorBy === 'kind' ? kindOf(span) : statusOf(span, clock);
}

export type Palette = (key: string) => string;

/** Gives each key its colour. A service gets the one its name points to or, if that is taken, the next free one. */
export function palette({ colorBy, kindColors }: WaterfallOptions, theme: GrafanaTheme2): Palette {
  const names = new Map(colorBy === 'status' ? STATUS_COLORS : colorBy === 'kind' ? Object.entries(kindColors) : []);
  return (key) => {
    if (colorBy === 'service' && !names.has(key)) {
      const start = parseInt(hash64(key).slice(0, 6), 16) % SERVICE_COLORS.length;
      const candidates = [...SERVICE_COLORS.slice(start), ...SERVICE_COLORS];
      const taken = new Set(names.values());
      names.set(key, candidates.find((color) => !taken.has(color)) ?? candidates[0]);
    }
    return theme.visualization.getColorByName(names.get(key) ?? NEUTRAL);
  };
}
