import { LokiStandIn } from '../../preview/standin';
import { finish } from '../../src/base/work/slices';
import { lineReader } from '../../src/formats/read/readLine';
import { Loader } from '../../src/loki/paging/loader';
import { fetchAutomatically, runsToKeep } from '../../src/panel/state/data/automaticFetches';
import { isCancelled } from '../../src/panel/state/data/delivery';
import { formats } from '../../src/panel/state/data/reader';
import { readReplies } from '../../src/panel/state/data/replies';
import { buildSnapshot } from '../../src/panel/state/data/snapshot';
import { ForestBuilder } from '../../src/spans/refresh/forestBuilder';
import { sources } from './grafana';
import * as everyFormat from '../../src/spans/refresh/everyFormat';

export const EXPR = '{service_name=~".+"}';

let made = 0;

/** What Grafana's Loki data source does, over a stand-in. */
function dataSourceOf(standIn, cacheMs) {
  return {
    cachingConfig: cacheMs ? { enabled: true } : undefined,
    async query({ requestId, range, targets: [target], skipQueryCache }) {
      const grain = (!skipQueryCache && cacheMs) || 1;
      const [from, to] = [range.from, range.to].map((ms) => String(ms - (ms % grain)));
      const refId = requestId.includes('waterfall') ? 'own' : 'A';
      const { error, status, frames } = (await standIn.respond({ from, to, queries: [{ ...target, refId }] })).results[
        refId
      ];
      const data = frames.map(({ schema, data }) => ({
        refId: 'A',
        meta: { ...schema.meta, limit: target.maxLines },
        fields: schema.fields.map((field, i) => ({ ...field, values: data.values[i] })),
      }));
      return error ? { data: [], errors: [{ refId: 'A', message: error, status }] } : { data };
    },
  };
}

/**
 * The panel's data hook without React, on one stand-in for each store, refreshed as Grafana would. The test file has
 * to mock Grafana's packages with ./grafana.
 */
export function dashboard(
  stores,
  {
    limit = 1000,
    budget = 50_000,
    lateMs = 60_000,
    direction = 'backward',
    cacheMs = 0,
    expr = EXPR,
    canFetch = true,
    fetchesAutomatically = true,
    mapping = {},
    stallMs = 300_000,
    ...loki
  } = {}
) {
  const standIns = [stores].flat().map((store) => new LokiStandIn({ store, ...loki }));
  const uids = standIns.map((standIn) => {
    sources.set(`loki-${++made}`, dataSourceOf(standIn, cacheMs));
    return `loki-${made}`;
  });
  const datasource = { type: canFetch ? 'loki' : 'grafana', uid: uids.join('|') };
  const target = { refId: 'A', expr, maxLines: limit, direction, datasource };
  const builder = new ForestBuilder(mapping, everyFormat);
  const panel = { standIns, standIn: standIns[0], pauses: [] };
  let [data, built] = [];
  panel.loader = new Loader(
    { onLines: (loaded) => (panel.loaded = loaded), onStatus: (status) => (panel.status = status) },
    async (ms) => void panel.pauses.push(ms)
  );
  panel.snapshot = () =>
    (built = built?.loaded === panel.loaded ? built : finish(buildSnapshot(builder, panel.loaded, stallMs)));
  panel.forest = () => panel.snapshot().forest;
  panel.loader.keepRunsBy((query, range) =>
    fetchesAutomatically ? runsToKeep(panel.snapshot(), mapping, query, range) : []
  );

  const deliver = async (next) => {
    data = next;
    await new Promise(formats.run);
    panel.wasCancelled = isCancelled(data);
    if (data.state !== 'Loading' && !panel.wasCancelled) {
      await panel.loader.update(finish(readReplies(data)).replies, data.request.startTime, {
        budget,
        lateMs,
        read: lineReader(mapping),
      });
      // As in the panel, each new snapshot may call for more.
      for (let seen; fetchesAutomatically && panel.status.phase === 'idle' && seen !== panel.loaded;) {
        seen = panel.loaded;
        await fetchAutomatically(panel.loader, panel.snapshot(), mapping);
      }
    }
  };
  /** `how` is `done`, `cancelled`, or `empty` for a reply with no frames and no error. */
  panel.refresh = async (from, to, how = 'done', startTime = to) => {
    const request = { requestId: `Q${++made}`, range: { from, to }, targets: [target], scopedVars: {}, startTime };
    await deliver({ series: [], timeRange: request.range, ...data, state: 'Loading', request });
    if (how === 'cancelled') {
      return deliver({ ...data, state: 'Done' });
    }
    const answers = how === 'empty' ? [] : await Promise.all(uids.map((uid) => sources.get(uid).query(request)));
    const errors = answers.flatMap((answer) => answer.errors ?? []);
    request.endTime = startTime;
    const series = answers.flatMap((answer) => answer.data);
    return deliver({
      state: errors.length > 0 ? 'Error' : 'Done',
      series,
      errors,
      request,
      timeRange: request.range,
      timings: {},
    });
  };
  /** The snapshot of one complete reply. */
  panel.whole = async (from, to) => {
    const other = dashboard(stores, { limit: 1e6, maxEntries: 1e6, expr, stallMs, fetchesAutomatically: false });
    other.standIns.forEach((standIn) => (standIn.now = panel.standIn.now));
    await other.refresh(from, to);
    return other.snapshot();
  };
  return panel;
}

export const isOwn = ({ refId }) => refId === 'own';
