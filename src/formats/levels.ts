export type Level = 'trace' | 'debug' | 'info' | 'warn' | 'error' | 'fatal' | '';

const WORDS: Record<Exclude<Level, ''>, string> = {
  trace: 'trace silly finest',
  debug: 'debug dbg verbose fine',
  info: 'info information informational notice http',
  warn: 'warn warning',
  error: 'error err eror severe',
  fatal: 'fatal critical crit alert emerg emergency panic',
};
const IN_ORDER = Object.keys(WORDS) as Array<keyof typeof WORDS>;
const BY_WORD = new Map<unknown, Level>(
  IN_ORDER.flatMap((level) =>
    WORDS[level].split(' ').flatMap((word) => [[word, level] as const, [word.toUpperCase(), level] as const])
  )
);

/** A level word in any case, or a number on the scale of pino and bunyan (10 to 60). */
export function parseLevel(value: unknown): Level {
  const known = BY_WORD.get(value);
  if (known || (typeof value !== 'string' && typeof value !== 'number')) {
    return known ?? '';
  }
  const word = String(value).trim().toLowerCase();
  return /^\d\d$/.test(word) ? (IN_ORDER[Number(word[0]) - 1] ?? '') : (BY_WORD.get(word.replace(/\d$/, '')) ?? '');
}

/** OpenTelemetry's scale: 1 to 24, four to a level. */
export function levelOfSeverity(value: unknown): Level {
  const severity = typeof value === 'string' || typeof value === 'number' ? Number(value) : NaN;
  return IN_ORDER[Math.ceil(severity / 4) - 1] ?? '';
}

export function isErrorLevel(level: Level): boolean {
  return level === 'error' || level === 'fatal';
}

const FINE_STATUS =
  /^(|0+(\.0+)?|false|null|none|unset|ok|okay|success|successful|succeeded|done|complete|completed|pass|passed|status_?code[_.](ok|unset)|[123]\d\d( .*)?)$/i;

/** Whether the value of a status field means failure. The `nonZero` rule is log2trace's. */
export function isErrorStatus(value: string, rule: 'auto' | 'nonZero' = 'auto'): boolean {
  return rule === 'nonZero' ? !['', '0', 'false'].includes(value) : !FINE_STATUS.test(value.trim());
}

/** Detail for a developer, which by itself is neither a call nor its result. */
export function isDetailLevel(level: Level): boolean {
  return level === 'debug' || level === 'trace';
}
