// Takes the companion data source's place in tests of the preview itself.
define(['react', '@grafana/data', '@grafana/runtime', 'rxjs'], (React, data, runtime, rxjs) => {
  const h = React.createElement;

  class ProbeSource extends data.DataSourceApi {
    constructor(settings) {
      super(settings);
      this.lokiUid = settings.jsonData.lokiUid;
    }

    async query(request) {
      const loki = await runtime.getDataSourceSrv().get(this.lokiUid);
      const expr = `{service_name=~".+"} | trace_id="${request.targets[0].query}"`;
      const response = await rxjs.lastValueFrom(loki.query({ ...request, targets: [{ refId: 'A', expr }] }));
      response.data.forEach(({ meta }) => (meta.preferredVisualisationPluginId = 'sovdev-waterfall-panel'));
      return response;
    }

    async testDatasource() {
      return (await runtime.getDataSourceSrv().get(this.lokiUid)).testDatasource();
    }
  }

  const input = (label, value, set) =>
    h('input', { 'aria-label': label, value, onChange: (event) => set(event.target.value) });
  const plugin = new data.DataSourcePlugin(ProbeSource)
    .setQueryEditor(({ query, onChange }) => input('Id', query.query, (id) => onChange({ ...query, query: id })))
    .setConfigEditor(({ options, onOptionsChange }) =>
      input('Loki', options.jsonData.lokiUid, (lokiUid) => onOptionsChange({ ...options, jsonData: { lokiUid } }))
    );
  return { plugin };
});
