import { toText } from './json';

export const MS_PER_UNIT = { ns: 1e-6, us: 1e-3, ms: 1, s: 1000, m: 60_000, h: 3_600_000 } as const;
export type DurationUnit = keyof typeof MS_PER_UNIT;

const PART = /(\d+(?:[.,]\d+)?)\s*(ns|[uµμ]s|ms|s|m|h)\s*/y;
/** A century. Anything longer is a timestamp or junk in the wrong field. */
const MAX_MS = 3.2e12;

function withUnits(text: string): number | undefined {
  let total = 0;
  PART.lastIndex = 0;
  for (let match = PART.exec(text); match; match = PART.exec(text)) {
    total += Number(match[1].replace(',', '.')) * MS_PER_UNIT[match[2].replace(/[µμ]/, 'u') as DurationUnit];
    if (PART.lastIndex === text.length) {
      return total;
    }
  }
  return undefined;
}

/** Milliseconds from text that names its unit ("1.5s", "1m30s"), or from a bare number in `unit`. */
export function parseDuration(value: unknown, unit?: DurationUnit): number | undefined {
  const text = toText(value).trim();
  const bare = text === '' || text.length > 64 ? NaN : Number(text.replace(',', '.'));
  const ms = Number.isNaN(bare) ? withUnits(text.slice(0, 65)) : unit && bare * MS_PER_UNIT[unit];
  return ms !== undefined && ms >= 0 && ms <= MAX_MS ? ms : undefined;
}
