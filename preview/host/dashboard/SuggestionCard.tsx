import {
  getPanelOptionsWithDefaults,
  PluginContextProvider,
  type PanelData,
  type PanelPlugin,
  type PanelPluginVisualizationSuggestion,
} from '@grafana/data';
import { Button } from '@grafana/ui';
import { useState, type ReactElement } from 'react';
import { appEvents } from '../services/events';

const SIZE = { width: 320, height: 200 };

const ignore = (): void => {};
const unchanged = (text: string): string => text;

interface Props {
  readonly plugin: PanelPlugin;
  readonly suggestion: PanelPluginVisualizationSuggestion;
  readonly data: PanelData;
  readonly onChoose: () => void;
}

/** As in Grafana, a card is the real panel with the real request, and its modifier works on a copy of the suggestion. */
export function SuggestionCard({ plugin, suggestion, data, onChoose }: Props): ReactElement {
  const [{ options, fieldConfig }] = useState(() => {
    const copy = { ...suggestion, options: structuredClone(suggestion.options) };
    suggestion.cardOptions?.previewModifier?.(copy);
    return getPanelOptionsWithDefaults({
      plugin,
      currentOptions: copy.options ?? {},
      currentFieldConfig: { defaults: {}, overrides: [] },
      isAfterPluginChange: false,
    });
  });
  const Panel = plugin.panel;

  return (
    <div role="group" aria-label="Suggestion">
      <PluginContextProvider meta={plugin.meta}>
        {Panel && (
          <Panel
            {...{ ...SIZE, options, fieldConfig, data }}
            id={1}
            title=""
            timeRange={data.timeRange}
            timeZone="browser"
            transparent={false}
            renderCounter={0}
            eventBus={appEvents}
            replaceVariables={unchanged}
            onOptionsChange={ignore}
            onFieldConfigChange={ignore}
            onChangeTimeRange={ignore}
          />
        )}
      </PluginContextProvider>
      <Button size="sm" variant="secondary" onClick={onChoose}>
        Use this suggestion
      </Button>
    </div>
  );
}
