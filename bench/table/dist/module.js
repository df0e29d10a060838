// The baseline for the first paint: @grafana/ui's Table in the panel's place, with the lines' fields as columns.
define(['react', '@grafana/data', '@grafana/ui'], (React, data, ui) => {
  function withColumns({ fields }, theme) {
    const [labels, time, line] = fields;
    const columns = new Map();
    labels.values.forEach((cell, row) => {
      for (const name in cell) {
        if (!columns.has(name)) {
          columns.set(name, new Array(labels.values.length));
        }
        columns.get(name)[row] = cell[name];
      }
    });
    const extracted = [...columns].map(([name, values]) => ({ name, values, type: 'string', config: {} }));
    const all = [time, line, ...extracted].map((field) => ({
      ...field,
      display: data.getDisplayProcessor({ field, theme }),
    }));
    return { fields: all, length: labels.values.length };
  }

  function TablePanel({ data: { series }, width, height }) {
    const theme = ui.useTheme2();
    const frame = React.useMemo(() => series[0] && withColumns(series[0], theme), [series, theme]);
    return frame ? React.createElement(ui.Table, { data: frame, width, height }) : null;
  }

  return { plugin: new data.PanelPlugin(TablePanel) };
});
