import { LoadingState } from '@grafana/data';
import { sceneGraph, type SceneQueryRunner } from '@grafana/scenes';
import type { Boot, DashboardJson } from '../../boot';
import type { DashboardScene } from './scene';

const ASK_EVERY_MS = 1000;
/** With no new lines the clock still has to move, or a job would never be seen to stall. */
const REFRESH_EVERY_MS = 5000;

const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);
const mappingOf = ({ panels }: DashboardJson): unknown => (panels[0].options as { mapping?: object }).mapping;

/** Takes over what the server has changed. A range that the user has chosen stays. */
function refresh(scene: DashboardScene, before: DashboardJson, next: DashboardJson): void {
  const [panel] = scene.state.panels;
  const range = sceneGraph.getTimeRange(scene);
  if (!isSame(mappingOf(before), mappingOf(next))) {
    panel.onOptionsChange({ ...panel.state.options, mapping: mappingOf(next) ?? {} }, true);
  }
  (panel.state.$data as SceneQueryRunner).setState({ queries: [...(next.panels[0].targets ?? [])] });
  if (range.state.from === before.time?.from && range.state.to === before.time.to) {
    range.setState({ ...next.time });
  }
  range.onRefresh();
}

/** Keeps the dashboard of `preview --follow` up to date, until the returned function is called. */
export function follow(scene: DashboardScene, first: Boot): () => void {
  let shown = first;
  let shownAtMs = performance.now();
  let isAsking = false;
  const ask = async (): Promise<void> => {
    // If the server has stopped, the refresh makes the panel say so.
    const boot = await fetch('api/boot')
      .then((response) => (response.ok ? (response.json() as Promise<Boot>) : shown))
      .catch(() => shown);
    if (boot.revision !== shown.revision || performance.now() - shownAtMs > REFRESH_EVERY_MS) {
      refresh(scene, shown.dashboards[0], boot.dashboards[0]);
      [shown, shownAtMs] = [boot, performance.now()];
    }
  };
  const timer = setInterval(() => {
    // A refresh cancels the query before it, so a slow one would never be answered.
    if (!isAsking && sceneGraph.getData(scene.state.panels[0]).state.data?.state !== LoadingState.Loading) {
      isAsking = true;
      void ask().finally(() => (isAsking = false));
    }
  }, ASK_EVERY_MS);
  return () => clearInterval(timer);
}
