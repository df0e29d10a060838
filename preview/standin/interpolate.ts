/** A backslash for the regular expression, doubled for the string literal around it. */
function asPattern(value: unknown): string {
  return String(value).replace(/[\\$^*{}[\]+?.()|]/g, (character) =>
    character === '\\' ? '\\\\\\\\' : `\\\\${character}`
  );
}

/**
 * How Grafana's Loki data source writes a variable into a query. Only a variable that may hold several values
 * is escaped, and a double quote never is.
 */
export function interpolateForLoki(value: unknown, variable: { multi?: boolean; includeAll?: boolean }): string {
  return variable.multi || variable.includeAll ? [value].flat().map(asPattern).join('|') : String(value);
}
