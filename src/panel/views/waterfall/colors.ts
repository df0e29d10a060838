import type { GrafanaTheme2 } from '@grafana/data';
import { hash64 } from '../../../base/text/hash';
import type { WaterfallOptions } from '../../../options/model/types';
import { type Clock, hasState, stateOf } from '../../../spans/judge/state';
import { isStuck } from '../../../spans/judge/stuck';
import { warningsOf } from '../../../spans/judge/warnings';
import { hasRecovered, isStandIn, type Span } from '../../../spans/model/span';
import { runAbove } from '../../../spans/model/walk';
import { kindOf } from '../../../spans/text/describe';

const STATUS_COLORS = new Map([
  ['fine', 'green'],
  ['failed', 'red'],
  ['retried', 'orange'],
  ['recovered', 'orange'],
  ['under way', 'blue'],
  ['stalled', 'orange'],
  ['unfinished', 'orange'],
  ['with failures', 'orange'],
  ['in doubt', 'yellow'],
]);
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
  if (span.run ? !span.run.endState : span.isTask && span.open && span.outcome !== 'error') {
    const state = stateOf(span, clock);
    return state === 'running' ? 'under way' : state;
  }
  if (isStandIn(span) && span.outcome !== 'error') {
    return 'no span of its own';
  }
  if (span.outcome === 'skipped' || span.role === 'note') {
    return span.role === 'note' ? 'note' : 'skipped';
  }
  if (span.outcome === 'ok' && span.failures > 0 && (hasState(span) || span.role === 'item')) {
    return 'with failures';
  }
  if (span.outcome === 'ok' && (span.errorWarnings || (hasState(span) && warningsOf(span, clock).length > 0))) {
    return 'in doubt';
  }
  if (span.outcome === 'ok') {
    const run = span.open ? runAbove(span) : undefined;
    return run && isStuck(run, clock) ? stateOf(run, clock) : span.open ? 'under way' : 'fine';
  }
  return hasRecovered(span) ? span.outcome : 'failed';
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
