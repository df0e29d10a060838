import type { AdHocVariableFilter } from '@grafana/data';

/**
 * Adds a data source's own matcher and a dashboard's ad hoc filters to the stream selector. That is where Grafana's
 * Loki data source puts the filters of a query with no parser, so one on structured metadata finds nothing.
 */
export function withMatchers(expr = '', own = '', filters: readonly AdHocVariableFilter[] = []): string {
  const matchers = [own, ...filters.map(({ key, operator, value }) => key + operator + JSON.stringify(value))];
  return expr.replace('{', () => `{${matchers.map((matcher) => matcher && `${matcher}, `).join('')}`);
}
