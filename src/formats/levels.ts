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

const LEVEL_WORD = 'TRACE|DEBUG|INFO|NOTICE|WARN(?:ING)?|ERROR|SEVERE|FATAL|CRITICAL|PANIC';
/** In capitals, unless it is counted, as in "ERROR=0". */
const SHOUTED = new RegExp(`(?<![\\w/.=-])(${LEVEL_WORD})(?![\\w=]|\\.\\w)`);
/** In any case where it is set apart: in brackets, or first and before a colon. */
const SET_APART = new RegExp(`[[<|] ?(${LEVEL_WORD}|crit|emerg|alert) ?[\\]>|]|^(${LEVEL_WORD}):`, 'i');
const GLOG = /^([IWEF])\d{4} \d\d:/;
const GLOG_LEVELS: Record<string, Level> = { I: 'info', W: 'warn', E: 'error', F: 'fatal' };
/** Further in, a level word is part of what the line says. */
const HEAD_LENGTH = 120;

/** The first level word near the beginning of a line of text. */
export function levelInText(text: string): Level {
  const head = text.slice(0, HEAD_LENGTH).split('\n', 1)[0];
  const [first] = [SHOUTED.exec(head), SET_APART.exec(head)]
    .filter((match) => match !== null)
    .sort((a, b) => a.index - b.index);
  return GLOG_LEVELS[GLOG.exec(head)?.[1] ?? ''] ?? parseLevel(first?.[1] ?? first?.[2]);
}

const FINE_STATUS =
  /^(|0+(\.0+)?|false|null|none|unset|ok|okay|success|successful|succeeded|done|complete|completed|finished|pass|passed|start(ed|ing)?|beg[iau]n|running|in[ _-]?progress|processing|pending|queued|received|accepted|skip(ped)?|info|debug|status_?code[_.](ok|unset)|[123]\d\d( .*)?)$/i;

/**
 * Whether the value of a status field means failure. The `nonZero` rule is log2trace's. In a field that is named for
 * success, true is fine and false is not.
 */
export function isErrorStatus(value: string, rule: 'auto' | 'nonZero' = 'auto', field = ''): boolean {
  if (rule === 'nonZero') {
    return !['', '0', 'false'].includes(value);
  }
  const flag =
    /(^|[._ ]|is)(ok|success|successful|succeeded|passed)$/i.test(field) &&
    /^(true|false|yes|no|0|1)$/i.exec(value.trim());
  return flag ? /^[fn0]/i.test(flag[1]) : !FINE_STATUS.test(value.trim());
}

/** Detail for a developer, which by itself is neither a call nor its result. */
export function isDetailLevel(level: Level): boolean {
  return level === 'debug' || level === 'trace';
}
