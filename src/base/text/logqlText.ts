// Loki leaves an empty branch out of a regex of plain texts, so that `|~ "x|"` means `|= "x"`. The filters here never
// write one.

/**
 * A LogQL string. `$` and `[[` are written as escapes too: Grafana fills in variables after us, and would take
 * log text such as `$__range` for one.
 */
export function quote(text: string): string {
  const hex = (char: string): string => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`;
  return `"${text.replace(/["\\]/g, '\\$&').replace(/[\0-\x1f\x7f$]|\[(?=\[)/g, hex)}"`;
}

/** The text that `quote` was given. */
export const unquote = (quoted: string): string =>
  quoted
    .slice(1, -1)
    .replace(/\\(?:x(..)|(.))/g, (_, hex: string, char?: string) => char ?? String.fromCharCode(parseInt(hex, 16)));

export function anyOf(values: readonly string[]): string {
  return values.map((value) => value.replace(/[\\.+*?()|[\]{}^$]/g, '\\$&')).join('|');
}

/** It may be two filters with `or` between them, so nothing can be joined to it by `and`. */
export function labelIs(name: string, values: readonly string[]): string {
  if (values.length === 1) {
    return `${name}=${quote(values[0])}`;
  }
  const filled = values.filter(Boolean);
  return filled.length < values.length && filled.length > 0
    ? `${name}="" or ${labelIs(name, filled)}`
    : `${name}=~${quote(anyOf(filled))}`;
}

/** The label has a value in which the regex is found, in any case. */
export const labelMatches = (name: string, source: string): string =>
  source === '' ? `${name}!=""` : `${name}=~${quote(`(?is).*(${source}).*`)}`;

export const anyLabel = (filters: readonly string[]): string => `| ${[...new Set(filters)].join(' or ')}`;

export function lineContains(values: readonly string[]): string {
  const needed = values.includes('') ? [''] : values;
  return needed.length === 1 ? `|= ${quote(needed[0])}` : `|~ ${quote(anyOf(needed))}`;
}

/** One of the regexes is found in the line, in any case. Without the flag `s`, Loki may read `a.*b|a.*c` as `ab|ac`. */
export const lineMatches = (sources: readonly string[]): string =>
  sources.includes('') ? lineContains(['']) : `|~ ${quote(`(?is)${[...new Set(sources)].join('|')}`)}`;

export const isLabelName = (name: string): boolean => /^[a-zA-Z_]\w*$/.test(name);

/** Stages one after the other. Any of them may be empty. */
export const joinStages = (...stages: string[]): string => stages.filter(Boolean).join(' ');
