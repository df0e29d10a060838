/**
 * A LogQL string. `$` and `[[` are written as escapes too: Grafana fills in variables after us, and would take
 * log text such as `$__range` for one.
 */
export function quote(text: string): string {
  const hex = (char: string): string => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`;
  return `"${text.replace(/["\\]/g, '\\$&').replace(/[\0-\x1f\x7f$]|\[(?=\[)/g, hex)}"`;
}

export function anyOf(values: readonly string[]): string {
  return values.map((value) => value.replace(/[\\.+*?()|[\]{}^$]/g, '\\$&')).join('|');
}

export function labelIs(name: string, values: readonly string[]): string {
  return values.length === 1 ? `${name}=${quote(values[0])}` : `${name}=~${quote(anyOf(values))}`;
}

export function labelContains(name: string, values: readonly string[]): string {
  return `${name}=~${quote(`.*(${anyOf(values)}).*`)}`;
}

export function lineContains(values: readonly string[]): string {
  return values.length === 1 ? `|= ${quote(values[0])}` : `|~ ${quote(anyOf(values))}`;
}

export const isLabelName = (name: string): boolean => /^[a-zA-Z_]\w*$/.test(name);

/** Stages one after the other. Any of them may be empty. */
export const joinStages = (...stages: string[]): string => stages.filter(Boolean).join(' ');
