import { locationUtil, setTimeZoneResolver, type GrafanaConfig } from '@grafana/data';
import { initPluginTranslations } from '@grafana/i18n';
import {
  config,
  locationService,
  setAppEvents,
  setCurrentUser,
  setDataSourceSrv,
  setRunRequest,
  setTemplateSrv,
} from '@grafana/runtime';
import { createRoot } from 'react-dom/client';
import type { Boot } from '../boot';
import { App } from './App';
import { DataSources } from './services/dataSources';
import { registerEditors } from './services/editors';
import { appEvents } from './services/events';
import { followInPage } from './services/linkClicks';
import { registerPlugins } from './services/plugins';
import { runRequest, runRequestInFile } from './services/runRequest';
import { templateSrv } from './services/templates';
import { userWithRole } from './services/user';

async function start(root: HTMLElement): Promise<void> {
  const response = await fetch('api/boot');
  if (!response.ok) {
    throw new Error((await response.json()).message);
  }
  const boot: Boot = await response.json();
  await initPluginTranslations('preview');
  setTimeZoneResolver(() => 'browser');
  locationUtil.initialize({
    config: config as unknown as GrafanaConfig,
    getTimeRangeForUrl: () => templateSrv.urlRange(),
    getVariablesUrlParams: () => templateSrv.urlVariables(),
  });
  if (boot.file) {
    // The path is the file's own, and means nothing to the router.
    locationService.replace('/');
  }
  setCurrentUser(userWithRole(boot.file ? 'viewer' : locationService.getSearch().get('role')));
  document.addEventListener('click', followInPage);
  registerEditors();
  registerPlugins(boot);
  setAppEvents(appEvents);
  setTemplateSrv(templateSrv);
  setRunRequest(boot.file ? runRequestInFile : runRequest);
  const dataSources = new DataSources(boot);
  setDataSourceSrv(dataSources);
  createRoot(root).render(<App boot={boot} dataSources={dataSources} />);
}

const root = document.getElementById('root') as HTMLElement;
start(root).catch((error: Error) => {
  root.textContent = `The preview could not start: ${error.message}`;
  reportError(error);
});
