// What the loading code uses of @grafana/data and @grafana/runtime, for jest.mock. The real ones need a browser.

export const sources = new Map();

export const data = {
  dateTime: (ms) => ms,
  LoadingState: { Done: 'Done', Error: 'Error', Loading: 'Loading', Streaming: 'Streaming' },
};

/** A uid with bars stands for a variable with several values. */
const first = ({ uid }) => sources.get(uid.split('|')[0]);

export const runtime = {
  config: {},
  getDataSourceSrv: () => ({ get: async (ref) => first(ref), getInstanceSettings: first }),
  getTemplateSrv: () => ({ replace: (uid, _, format) => (uid.includes('|') ? format(uid.split('|')) : uid) }),
};
