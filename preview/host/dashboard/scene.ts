import { CoreApp, type FieldConfigSource } from '@grafana/data';
import {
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
import { type DashboardJson, PANEL_ID, type PanelJson, type VariableJson } from '../../boot';
import { panelEvents } from '../services/events';
import { templateSrv } from '../services/templates';
import { PanelTime } from './PanelTime';

interface DashboardState extends SceneObjectState {
  readonly variableControls: SceneObject;
  readonly timeControls: SceneObject[];
  /** Our own panels only. */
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
    $data: new SceneQueryRunner({ datasource: json.datasource, queries: [...(json.targets ?? [])] }),
    // Grafana's dashboards empty the arrays of a result once the next one is in. A panel must not keep them.
    _UNSAFE_clearPreviousFieldValues: true,
    extendPanelContext: (_, context) => Object.assign(context, { app: CoreApp.Dashboard, eventBus: panelEvents }),
  });
}

export class DashboardScene extends SceneObjectBase<DashboardState> {
  constructor(private readonly json: DashboardJson) {
    super({
      $timeRange: new SceneTimeRange({ ...json.time, timeZone: json.timezone || 'browser' }),
      $variables: new SceneVariableSet({ variables: json.templating?.list.map(toVariable) ?? [] }),
      variableControls: new VariableValueSelectors({}),
      timeControls: [new SceneTimePicker({}), new SceneRefreshPicker({ refresh: json.refresh ?? '' })],
      panels: json.panels.filter(({ type }) => type === PANEL_ID).map(toPanel),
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
