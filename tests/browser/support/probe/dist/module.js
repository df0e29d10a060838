// Takes the panel's place in tests of the preview itself, and shows what the host hands to a panel.
define(['react', '@grafana/data', '@grafana/runtime', '@grafana/ui'], (React, data, runtime, ui) => {
  const h = React.createElement;

  function Probe({ data: { series, state, request }, options, width, height, timeZone, eventBus }) {
    const line = series[0]?.fields.find(({ name }) => name === 'Line');
    const facts = {
      state,
      rows: series.map(({ length }) => length).join(),
      fields: series[0]?.fields.map(({ name }) => name).join(),
      limit: series[0]?.meta?.limit,
      expr: series[0]?.meta?.executedQueryString,
      request: request?.app ?? 'none',
      options: JSON.stringify(options),
      size: `${width}x${height}`,
      zone: timeZone,
      theme: ui.useTheme2().colors.mode,
      react: React.version,
      link: line?.values.length > 0 ? line.getLinks?.({ valueRowIndex: 0 })[0]?.href : undefined,
    };
    window.probeHistory = [...(window.probeHistory ?? []), `${state} ${facts.rows}`];
    return h(
      'div',
      null,
      ...Object.entries(facts).map(([name, value]) => h('div', { 'data-testid': name }, value)),
      h('button', { onClick: () => runtime.locationService.partial({ 'var-text': 'Started' }) }, 'Set variable'),
      h('button', { onClick: () => eventBus.publish({ type: 'probe', payload: { n: 1 } }) }, 'Publish'),
      h(
        'button',
        { onClick: () => runtime.getAppEvents().publish({ type: 'alert-success', payload: ['Hi'] }) },
        'Alert'
      )
    );
  }

  const plugin = new data.PanelPlugin(Probe)
    .useFieldConfig()
    .setMigrationHandler(({ options }) => ({ ...options, migrated: true }))
    .setPanelOptions((builder) =>
      builder
        .addTextInput({ path: 'nested.text', name: 'Some text', defaultValue: 'default' })
        .addBooleanSwitch({ path: 'more', name: 'More' })
        .addCustomEditor({
          id: 'custom',
          path: 'custom',
          name: 'Custom',
          showIf: ({ more }) => Boolean(more),
          editor: ({ context }) => h('div', null, `${context.data[0].length} rows to pick from`),
        })
    );
  return { plugin };
});
