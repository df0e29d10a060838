import { DataSourcePlugin } from '@grafana/data';
import { ConfigEditor } from './ConfigEditor';
import { WaterfallDataSource } from './DataSource';
import { QueryEditor } from './QueryEditor';
import type { Settings, WaterfallQuery } from './types';

export const plugin = new DataSourcePlugin<WaterfallDataSource, WaterfallQuery, Settings>(WaterfallDataSource)
  .setConfigEditor(ConfigEditor)
  .setQueryEditor(QueryEditor);
