import * as emotionCss from '@emotion/css';
import * as emotionReact from '@emotion/react';
import * as data from '@grafana/data';
import * as runtime from '@grafana/runtime';
import * as ui from '@grafana/ui';
import * as react from 'react';
import * as reactDom from 'react-dom';
import * as jsxRuntime from 'react/jsx-runtime';
import * as rxjs from 'rxjs';
import * as rxjsOperators from 'rxjs/operators';
import { type Boot, TIME_CHART_ID } from '../../boot';
import { PLACEHOLDER_ID, placeholderPanel } from './placeholderPanel';
import { timeChartPanel } from './timeChartPanel';

declare const System: {
  addImportMap(map: { imports: Record<string, string> }): void;
  set(url: string, module: object): void;
  import(url: string): Promise<{ default?: { plugin?: data.GrafanaPlugin } }>;
};

/** The modules that our plugins take from Grafana. */
const SHARED: Record<string, object> = {
  '@emotion/css': emotionCss,
  '@emotion/react': emotionReact,
  '@grafana/data': data,
  '@grafana/runtime': runtime,
  '@grafana/ui': ui,
  react,
  'react-dom': reactDom,
  'react/jsx-runtime': jsxRuntime,
  rxjs,
  'rxjs/operators': rxjsOperators,
};

let manifests: Boot['plugins'] = {};
let cdn: string | undefined;
const panels = new Map<string, data.PanelPlugin>([
  [PLACEHOLDER_ID, placeholderPanel],
  [TIME_CHART_ID, timeChartPanel],
]);

export function pluginMeta(id: string): data.PluginMeta | undefined {
  if (!Object.hasOwn(manifests, id)) {
    return undefined;
  }
  const manifest = manifests[id] as data.PluginMeta;
  const root = cdn ? `${cdn}/${id}/${manifest.info.version}` : runtime.config.appSubUrl;
  const baseUrl = `${root}/public/plugins/${id}`;
  const logo = `${baseUrl}/${manifest.info.logos.small}`;
  const info = { ...manifest.info, logos: { small: logo, large: logo } };
  return { ...manifest, info, baseUrl, module: `${baseUrl}/module.js` };
}

/** Loads a plugin's built module.js as Grafana does. */
export async function importPlugin<T extends object>(id: string): Promise<T> {
  const meta = pluginMeta(id);
  if (!meta) {
    throw new Error(`The plugin ${id} has not been built. Run "npm run build".`);
  }
  // On a CDN the version is in the path. SystemJS hands this URL to the plugin as `module.uri`.
  const url = cdn ? meta.module : `${meta.module}?_cache=${encodeURI(meta.info.version)}`;
  const plugin = (await System.import(url)).default?.plugin;
  if (!plugin) {
    throw new Error(`${meta.module} does not export "plugin".`);
  }
  plugin.meta = meta;
  return plugin as T;
}

export async function importPanelPlugin(id: string): Promise<data.PanelPlugin> {
  const plugin = await importPlugin<data.PanelPlugin>(id);
  panels.set(id, plugin);
  return plugin;
}

export function registerPlugins({ plugins, pluginsCdn }: Boot): void {
  manifests = plugins;
  cdn = pluginsCdn;
  for (const [name, module] of Object.entries(SHARED)) {
    System.addImportMap({ imports: { [name]: `package:${name}` } });
    System.set(`package:${name}`, { ...module });
  }
  runtime.setPluginImportUtils({ importPanelPlugin, getPanelPluginFromCache: (id) => panels.get(id) });
}
