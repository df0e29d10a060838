import { getPanelDataSummary, type PanelPlugin } from '@grafana/data';
import { sceneGraph, type VizPanel } from '@grafana/scenes';
import { Button, Stack } from '@grafana/ui';
import { useRef, useState, type ReactElement } from 'react';
import { PANEL_ID } from '../../boot';
import { PLACEHOLDER_ID } from '../services/placeholderPanel';
import { importPanelPlugin } from '../services/plugins';
import { SuggestionCard } from './SuggestionCard';

/** Changes a panel's type as Grafana's editor does: it remembers the options of each type, and hands them back. */
export function VisualizationPicker({ panel }: { panel: VizPanel }): ReactElement {
  const { pluginId } = panel.useState();
  const { data } = sceneGraph.getData(panel).useState();
  const remembered = useRef(new Map<string, object>());
  const [suggesting, setSuggesting] = useState<PanelPlugin>();

  const change = (id: string, suggested?: object): void => {
    remembered.current.set(pluginId, panel.state.options);
    void panel.changePluginType(id, remembered.current.get(id), panel.state.fieldConfig);
    if (suggested) {
      panel.onOptionsChange(suggested, true);
    }
    setSuggesting(undefined);
  };
  const isOurs = pluginId === PANEL_ID;

  return (
    <Stack direction="column">
      <Stack>
        <Button size="sm" variant="secondary" onClick={() => change(isOurs ? PLACEHOLDER_ID : PANEL_ID)}>
          {isOurs ? 'Another visualization' : 'Back to the waterfall'}
        </Button>
        <Button size="sm" variant="secondary" onClick={() => importPanelPlugin(PANEL_ID).then(setSuggesting)}>
          Suggestions
        </Button>
      </Stack>
      {data &&
        suggesting
          ?.getSuggestions(getPanelDataSummary(data.series))
          ?.map((suggestion) => (
            <SuggestionCard
              key={suggestion.hash}
              plugin={suggesting}
              suggestion={suggestion}
              data={data}
              onChoose={() => change(PANEL_ID, suggestion.options)}
            />
          ))}
    </Stack>
  );
}
