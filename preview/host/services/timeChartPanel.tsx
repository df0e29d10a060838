import { PanelPlugin, type PanelPluginMeta, type PanelProps } from '@grafana/data';
import { ScaleDirection, ScaleOrientation } from '@grafana/schema';
import { EventBusPlugin, UPlotChart, UPlotConfigBuilder } from '@grafana/ui';
import { type ReactElement, useMemo } from 'react';
import { TIME_CHART_ID } from '../../boot';

const STEPS = 100;

/** `EventBusPlugin` is the part of Grafana's time series that publishes and follows the crosshair. */
function TimeChart({ timeRange, width, height, eventBus }: PanelProps): ReactElement {
  const [from, to] = [timeRange.from.valueOf(), timeRange.to.valueOf()];
  const { config, times } = useMemo(() => {
    const builder = new UPlotConfigBuilder();
    const [orientation, direction] = [ScaleOrientation.Horizontal, ScaleDirection.Right];
    builder.addScale({ scaleKey: 'x', isTime: true, orientation, direction, range: () => [from, to] });
    return { config: builder, times: Array.from({ length: STEPS + 1 }, (_, i) => from + ((to - from) * i) / STEPS) };
  }, [from, to]);
  return (
    <UPlotChart {...{ config, width, height }} data={[times]}>
      <EventBusPlugin {...{ config, eventBus }} />
    </UPlotChart>
  );
}

export const timeChartPanel = new PanelPlugin(TimeChart);

timeChartPanel.meta = { id: TIME_CHART_ID, name: 'Time chart', info: { version: '1.0.0' } } as PanelPluginMeta;
