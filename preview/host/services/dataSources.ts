import {
  PluginType,
  type DataSourceApi,
  type DataSourceInstanceSettings,
  type DataSourcePlugin,
  type DataSourcePluginMeta,
  type DataSourceRef,
  type ScopedVars,
} from '@grafana/data';
import { getTemplateSrv, type DataSourceSrv, type GetDataSourceListFilters } from '@grafana/runtime';
import type { Boot, DataSourceJson } from '../../boot';
import { MIXED_UID, MixedDataSource } from './mixedDataSource';
import { importPlugin, pluginMeta } from './plugins';
import { StandInDataSource } from './standInDataSource';

export type AnyDataSourcePlugin = DataSourcePlugin<DataSourceApi>;

type Ref = DataSourceRef | string | null;

const LOGO = 'public/build/img/icons/unicons/database.svg';
const STAND_IN_META: DataSourcePluginMeta = {
  id: 'loki',
  name: 'Loki stand-in',
  type: PluginType.datasource,
  logs: true,
  metrics: true,
  module: '',
  baseUrl: '',
  info: {
    author: { name: '' },
    description: '',
    links: [],
    logos: { small: LOGO, large: LOGO },
    screenshots: [],
    updated: '',
    version: '',
  },
};

function settingsOf({ name, jsonData = {}, ...source }: DataSourceJson, index: number): DataSourceInstanceSettings[] {
  const isLoki = source.type === 'loki';
  const meta = isLoki ? STAND_IN_META : pluginMeta(source.type);
  const cachingConfig = 'cacheIntervalMs' in jsonData ? { enabled: true } : undefined;
  const common = { ...source, id: index + 1, jsonData, cachingConfig, access: 'proxy', readOnly: false } as const;
  return meta ? [{ ...common, meta, name: isLoki ? `${name} (stand-in)` : name }] : [];
}

/** The provisioned data sources, with the stand-in wherever one is of type loki. */
export class DataSources implements DataSourceSrv {
  private settings: DataSourceInstanceSettings[];
  private readonly instances = new Map<string, Promise<DataSourceApi>>();

  constructor(private readonly boot: Boot) {
    this.settings = boot.dataSources.flatMap(settingsOf);
  }

  async get(ref?: Ref, scopedVars?: ScopedVars): Promise<DataSourceApi> {
    if (typeof ref === 'object' && ref?.uid === MIXED_UID) {
      return new MixedDataSource({
        ...this.settings[0],
        uid: MIXED_UID,
        type: 'mixed',
        meta: { ...STAND_IN_META, mixed: true },
      });
    }
    const settings = this.getInstanceSettings(ref, scopedVars);
    if (!settings) {
      throw new Error(`Datasource ${typeof ref === 'string' ? ref : (ref?.uid ?? 'default')} was not found`);
    }
    const instance = this.instances.get(settings.uid) ?? this.create(settings);
    this.instances.set(settings.uid, instance);
    return instance;
  }

  getInstanceSettings(ref?: Ref, scopedVars?: ScopedVars): DataSourceInstanceSettings | undefined {
    const { uid, type } = typeof ref === 'string' ? { uid: ref, type: undefined } : (ref ?? {});
    if (!uid || uid === 'default') {
      const candidates = this.getList({ type });
      return candidates.find(({ isDefault }) => isDefault) ?? candidates[0];
    }
    // Of a variable's values, the first counts.
    const [key] = getTemplateSrv().replace(uid, scopedVars, 'pipe').split('|');
    return this.settings.find((settings) => settings.uid === key || settings.name === key);
  }

  getList({ type, pluginId, logs, tracing, filter }: GetDataSourceListFilters = {}): DataSourceInstanceSettings[] {
    return this.settings.filter(
      (settings) =>
        (!type || [type].flat().includes(settings.type)) &&
        (!pluginId || settings.meta.id === pluginId) &&
        (!logs || settings.meta.logs) &&
        (!tracing || settings.meta.tracing) &&
        (!filter || filter(settings))
    );
  }

  /** Lasts until the page is loaded again. */
  save(uid: string, jsonData: object): void {
    this.settings = this.settings.map((settings) => (settings.uid === uid ? { ...settings, jsonData } : settings));
    this.instances.delete(uid);
  }

  async reload(): Promise<void> {
    this.instances.clear();
  }

  registerRuntimeDataSource(): void {
    throw new Error('The preview has no runtime data sources.');
  }

  private async create(settings: DataSourceInstanceSettings): Promise<DataSourceApi> {
    if (settings.type === 'loki') {
      return new StandInDataSource(settings, this.boot.streaming);
    }
    const plugin = await importPlugin<AnyDataSourcePlugin>(settings.type);
    return Object.assign(new plugin.DataSourceClass(settings), { components: plugin.components });
  }
}
