import { PanelPlugin, type PanelPluginMeta } from '@grafana/data';

export const PLACEHOLDER_ID = 'placeholder';

/** Stands for any of Grafana's own visualizations, with an option of its own. */
export const placeholderPanel = new PanelPlugin<{ showHeader: boolean }>(() => (
  <p>Other visualizations need Grafana.</p>
)).setPanelOptions((builder) => builder.addBooleanSwitch({ path: 'showHeader', name: 'Header', defaultValue: true }));

placeholderPanel.meta = { id: PLACEHOLDER_ID, name: 'Placeholder', info: { version: '1.0.0' } } as PanelPluginMeta;
