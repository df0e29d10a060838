import { CoreApp, type FieldConfigSource } from '@grafana/data';
import {
  behaviors,
  ConstantVariable,
  CustomVariable,
  DataSourceVariable,
  QueryVariable,
  SceneObjectBase,
  SceneQueryRunner,
  SceneRefreshPicker,
  SceneTimePicker,
  SceneTimeRange,
  SceneVariableSet,
  TextBoxVariable,
  VariableValueSelectors,
  VizPanel,
  type SceneObject,
  type SceneObjectState,
  type SceneVariable,
} from '@grafana/scenes';
import type { AdHocFilterItem } from '@grafana/ui';
import { type DashboardJson, PANEL_ID, type PanelJson, TIME_CHART_ID, type VariableJson } from '../../boot';
import { panelEvents } from '../services/events';
import { templateSrv } from '../services/templates';
import { addAdHocFilter } from './adHocFilters';
import { layersOf } from './layers';
import { PanelTime } from './PanelTime';

interface DashboardState extends SceneObjectState {
  readonly variableControls: SceneObject;
  readonly timeControls: SceneObject[];
  /** Those that the preview can draw. */
  readonly panels: VizPanel[];
}

function toVariable(json: VariableJson): SceneVariable {
  const { name, label, hide, current, includeAll, allValue, datasource, regex, refresh, sort } = json;
  const common = { name, label, hide };
  const query = json.query as string;
  const choice = {
    ...common,
    value: current?.value ?? '',
    text: current?.text ?? '',
    isMulti: json.multi,
    includeAll,
    defaultToAll: includeAll,
    allValue: allValue || undefined,
  };
  switch (json.type) {
    case 'query':
      return new QueryVariable({ ...choice, query, datasource, regex, refresh, sort });
    case 'custom':
      return new CustomVariable({ ...choice, query });
    case 'datasource':
      return new DataSourceVariable({ ...choice, pluginId: query, regex: regex ?? '' });
    case 'textbox':
      return new TextBoxVariable({ ...common, value: String(current?.value ?? query ?? '') });
    case 'constant':
      return new ConstantVariable({ ...common, value: query });
    default:
      throw new Error(`The variable "${name}" is of type ${json.type}, which needs Grafana.`);
  }
}

export const isDrawn = ({ type }: PanelJson): boolean => type === PANEL_ID || type === TIME_CHART_ID;

function toPanel(json: PanelJson): VizPanel {
  return new VizPanel({
    key: `panel-${json.id}`,
    pluginId: json.type,
    // Scenes runs the plugin's migration handler when this is not the plugin's own version.
    pluginVersion: json.pluginVersion,
    title: json.title ?? '',
    description: json.description,
    $timeRange: PanelTime.of(json),
    displayMode: json.transparent ? 'transparent' : 'default',
    options: structuredClone(json.options ?? {}),
    fieldConfig: structuredClone({ defaults: {}, overrides: [], ...json.fieldConfig }) as FieldConfigSource,
    $data: new SceneQueryRunner({
      datasource: json.datasource,
      queries: [...(json.targets ?? [])],
      dataLayerFilter: { panelId: json.id },
    }),
    // Grafana's dashboards empty the arrays of a result once the next one is in. A panel must not keep them.
    _UNSAFE_clearPreviousFieldValues: true,
    extendPanelContext: (panel, context) =>
      Object.assign(context, {
        app: CoreApp.Dashboard,
        // As in Grafana, each panel has a bus of its own, which becomes the `origin` of its events.
        eventBus: panelEvents.newScopedBus(`panel-${json.id}`, { onlyLocal: false }),
        onAddAdHocFilter: (filter: AdHocFilterItem) => addAdHocFilter(panel, json.datasource, filter),
      }),
  });
}

export class DashboardScene extends SceneObjectBase<DashboardState> {
  constructor(private readonly json: DashboardJson) {
    super({
      $timeRange: new SceneTimeRange({ ...json.time, timeZone: json.timezone || 'browser' }),
      $variables: new SceneVariableSet({ variables: json.templating?.list.map(toVariable) ?? [] }),
      $data: layersOf(json),
      $behaviors: [new behaviors.CursorSync({ sync: json.graphTooltip })],
      variableControls: new VariableValueSelectors({}),
      timeControls: [
        new SceneTimePicker({}),
        new SceneRefreshPicker({ refresh: json.refresh ?? '', intervals: json.timepicker?.refresh_intervals }),
      ],
      panels: json.panels.filter(isDrawn).map(toPanel),
    });
    this.addActivationHandler(() => templateSrv.attach(this));
  }

  panel(id: unknown): VizPanel | undefined {
    return this.state.panels.find(({ state }) => state.key === `panel-${id}`);
  }

  /** Scenes adds this to every request made below. */
  enrichDataRequest(source: SceneObject): object {
    const panelId = source.parent instanceof VizPanel ? source.parent.getLegacyPanelId() : undefined;
    return { app: CoreApp.Dashboard, dashboardUID: this.json.uid, panelId };
  }
}
