import { QueryError } from '../queryError';
import type { Steps } from './vector';

interface Timing {
  readonly expr: string;
  readonly queryType: string;
  readonly from: number;
  readonly to: number;
  readonly step?: string;
  readonly intervalMs?: number;
}

const UNIT_MS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000, w: 604_800_000 };
const PART = /(\d+)(ms|[smhdw])/g;
/** Loki's limit for one series. */
const MAX_POINTS = 11_000;
const DEFAULT_INTERVAL_MS = 1000;

/** Such as `5m` or `1h30m`. */
export function durationMs(text: string): number {
  const ms = [...text.matchAll(PART)].reduce((sum, [, amount, unit]) => sum + Number(amount) * UNIT_MS[unit], 0);
  if (ms === 0 || text.replace(PART, '') !== '') {
    throw new QueryError(`parse error: not a valid duration string: "${text}"`);
  }
  return ms;
}

function stepMs({ from, to, step, intervalMs = DEFAULT_INTERVAL_MS }: Timing): number {
  return step ? durationMs(step) : Math.max(1, intervalMs, Math.ceil((to - from) / MAX_POINTS));
}

export function stepsOf(timing: Timing): Steps {
  const { queryType, from, to } = timing;
  if (queryType === 'instant') {
    return { firstMs: to, everyMs: 1, count: 1 };
  }
  if (queryType !== 'range') {
    throw new QueryError(`A metric query must be of type "range" or "instant", not "${queryType}"`);
  }
  const everyMs = stepMs(timing);
  if ((to - from) / everyMs > MAX_POINTS) {
    throw new QueryError('exceeded maximum resolution of 11,000 points per time series');
  }
  return { firstMs: from, everyMs, count: Math.floor((to - from) / everyMs) + 1 };
}

/** Grafana's server fills these in. `$__auto` is the step, or for an instant query the whole range. */
export function fillIntervals(timing: Timing): string {
  const { expr, queryType, from, to } = timing;
  return expr.replace(/\[\$__(auto|range)\]/g, (_, name: string) =>
    name === 'auto' && queryType !== 'instant' ? `[${stepMs(timing)}ms]` : `[${Math.round((to - from) / 1000)}s]`
  );
}
