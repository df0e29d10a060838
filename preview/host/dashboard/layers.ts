import { type AnnotationEvent, DataTopic, getDefaultTimeRange, LoadingState, toDataFrame } from '@grafana/data';
import {
  dataLayers,
  SceneDataLayerBase,
  type SceneDataLayerProviderState,
  SceneDataLayerSet,
  sceneGraph,
} from '@grafana/scenes';
import type { DashboardJson } from '../../boot';

/** Grafana's own layer, which makes the frame. Its events come from the dashboard's JSON, anew at each refresh. */
class GivenAnnotations extends dataLayers.AnnotationsDataLayer {
  override onEnable(): void {
    this.querySub = sceneGraph.getTimeRange(this).subscribeToState(() => this.runLayer());
  }

  override runLayer(): void {
    const { query } = this.state;
    const { events = [] } = query as { events?: AnnotationEvent[] };
    this.publishResults(this.processEvents(query, { state: LoadingState.Done, events }));
  }
}

interface AlertStatesState extends SceneDataLayerProviderState {
  readonly states: NonNullable<DashboardJson['alertStates']>;
}

class GivenAlertStates extends SceneDataLayerBase<AlertStatesState> {
  onEnable(): void {}

  onDisable(): void {}

  runLayer(): void {
    const frame = { ...toDataFrame([...this.state.states]), meta: { dataTopic: DataTopic.AlertStates } };
    this.publishResults({ state: LoadingState.Done, series: [frame], timeRange: getDefaultTimeRange() });
  }
}

/** What a dashboard adds to the data of its panels: annotations and the states of alerts. */
export function layersOf({ annotations, alertStates }: DashboardJson): SceneDataLayerSet {
  const layers = [
    ...(annotations?.list ?? []).map(
      ({ enable = true, ...query }) =>
        new GivenAnnotations({ name: query.name, isEnabled: enable, query: { ...query, enable } })
    ),
    ...(alertStates ? [new GivenAlertStates({ name: 'Alert states', states: alertStates })] : []),
  ];
  return new SceneDataLayerSet({ layers });
}
