import { css } from '@emotion/css';
import {
  PanelOptionsEditorBuilder,
  type GrafanaTheme2,
  type PanelOptionsEditorItem,
  type StandardEditorContext,
} from '@grafana/data';
import { sceneGraph, type VizPanel } from '@grafana/scenes';
import { ErrorBoundaryAlert, Field, Text, useStyles2 } from '@grafana/ui';
import { useMemo, type ReactElement } from 'react';
import { panelEvents } from '../services/events';
import { VisualizationPicker } from './VisualizationPicker';

type Options = Record<string, unknown>;

function valueAt(options: Options, path: string): unknown {
  return path.split('.').reduce<unknown>((holder, key) => (holder as Options | undefined)?.[key], options);
}

function withValue(options: Options | undefined, [key, ...rest]: string[], value: unknown): Options {
  return { ...options, [key]: rest.length > 0 ? withValue(options?.[key] as Options, rest, value) : value };
}

/** Mounts a panel's option editors, as the side of Grafana's panel editor does. */
export function OptionsPane({ panel }: { panel: VizPanel }): ReactElement {
  const styles = useStyles2(getStyles);
  const { options, _pluginInstanceState: instanceState } = panel.useState();
  const series = sceneGraph.getData(panel).useState().data?.series;
  const plugin = panel.getPlugin();

  const context = useMemo(
    (): StandardEditorContext<Options> => ({
      data: series ?? [],
      options,
      instanceState,
      eventBus: panelEvents,
      replaceVariables: panel.interpolate,
      getSuggestions: () => [],
    }),
    [series, options, instanceState, panel]
  );
  const items = useMemo((): PanelOptionsEditorItem[] => {
    const builder = new PanelOptionsEditorBuilder<Options>();
    plugin?.getPanelOptionsSupplier()(builder, context);
    return builder.getItems().filter(({ showIf }) => showIf?.(options, context.data) ?? true);
  }, [plugin, context, options]);
  const categoryOf = ({ category }: PanelOptionsEditorItem): string => category?.[0] ?? plugin?.meta.name ?? '';
  const change = (path: string, value: unknown): void =>
    panel.onOptionsChange(withValue(panel.state.options, path.split('.'), value), true);

  return (
    <aside className={styles.pane} aria-label="Panel options">
      <div className={styles.category}>
        <VisualizationPicker panel={panel} />
      </div>
      {[...new Set(items.map(categoryOf))].map((category) => (
        <section key={category} className={styles.category} aria-label={category}>
          <Text element="h2" variant="h6">
            {category}
          </Text>
          {items
            .filter((item) => categoryOf(item) === category)
            .map((item) => (
              <div key={item.id} data-testid={`option ${item.path}`}>
                <ErrorBoundaryAlert>
                  <Field label={item.name} description={item.description} htmlFor={`option-${item.id}`} noMargin>
                    <item.editor
                      id={`option-${item.id}`}
                      item={item}
                      context={context}
                      value={valueAt(options, item.path)}
                      onChange={(value) => change(item.path, value)}
                    />
                  </Field>
                </ErrorBoundaryAlert>
              </div>
            ))}
        </section>
      ))}
      <details className={styles.category}>
        <summary>Options as JSON</summary>
        <pre data-testid="options-json">{JSON.stringify(options, null, 2)}</pre>
      </details>
    </aside>
  );
}

function getStyles({ colors, spacing }: GrafanaTheme2): Record<'pane' | 'category', string> {
  const border = `1px solid ${colors.border.weak}`;
  return {
    pane: css({ flex: '0 0 360px', overflowY: 'auto', background: colors.background.primary, borderLeft: border }),
    category: css({ padding: spacing(2), borderBottom: border, '> * + *': { marginTop: spacing(2) } }),
  };
}
