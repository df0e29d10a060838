import { AdHocFiltersVariable, sceneGraph, type VizPanel } from '@grafana/scenes';
import type { AdHocFilterItem } from '@grafana/ui';
import type { DataSourceRefJson } from '../../boot';

/** As in Grafana, a dashboard that has no ad hoc variable for the data source gets one. */
export function addAdHocFilter(
  panel: VizPanel,
  datasource: DataSourceRefJson | undefined,
  filter: AdHocFilterItem
): void {
  const set = sceneGraph.getVariables(panel);
  const { variables } = set.state;
  const present = variables
    .filter((variable) => variable instanceof AdHocFiltersVariable)
    .find(({ state }) => state.datasource?.uid === datasource?.uid);
  const variable = present ?? new AdHocFiltersVariable({ name: 'Filters', datasource });
  if (!present) {
    set.setState({ variables: [...variables, variable] });
  }
  const others = variable.state.filters.filter(({ key, value }) => key !== filter.key || value !== filter.value);
  variable.updateFilters([...others, filter]);
}
