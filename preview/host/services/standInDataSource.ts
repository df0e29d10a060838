import {
  DataQueryErrorType,
  DataSourceApi,
  getDefaultTimeRange,
  LoadingState,
  type DataFrame,
  type DataQuery,
  type DataQueryRequest,
  type DataQueryResponse,
  type DataSourceInstanceSettings,
  type DataSourceJsonData,
  type LegacyMetricFindQueryOptions,
  type MetricFindValue,
  type ScopedVars,
  type TestDataSourceResponse,
} from '@grafana/data';
import { config, getTemplateSrv, toDataQueryResponse } from '@grafana/runtime';
import { catchError, defer, filter, of, Subject, switchMap, takeUntil, defaultIfEmpty, type Observable } from 'rxjs';
import { fromFetch } from 'rxjs/fetch';
import { interpolateForLoki } from '../../standin/interpolate';
import { FIXED_FRAMES } from '../../standin/wire';
import { type DerivedField, derivedFields } from './derivedFields';
import { inPieces } from './inPieces';
import { withMatchers } from './matchers';

export interface LokiQuery extends DataQuery {
  expr?: string;
  maxLines?: number;
}

interface LokiSettings extends DataSourceJsonData {
  maxLines?: number | string;
  derivedFields?: DerivedField[];
  /** The preview's own: rounds ranges as Grafana's query cache does. */
  cacheIntervalMs?: number;
  /** The preview's own: added to every selector, so that two data sources can have different lines. */
  matcher?: string;
}

const DEFAULT_MAX_LINES = 1000;
/** What Loki returns when it is given no limit. */
const LOKI_MAX_LINES = 100;
const LABEL_VALUES = /^label_values\((?:(.+),\s*)?(\w+)\)$/;

function failure(message: string, type?: DataQueryErrorType): DataQueryResponse {
  return { data: [], state: LoadingState.Error, error: { message, type } };
}

/** The browser's half of the stand-in: what Grafana's Loki data source does before and after the request. */
export class StandInDataSource extends DataSourceApi<LokiQuery, LokiSettings> {
  readonly maxLines: number;
  private readonly started = new Subject<string>();

  constructor(
    private readonly settings: DataSourceInstanceSettings<LokiSettings>,
    private readonly streaming: boolean
  ) {
    super(settings);
    this.maxLines = Number(settings.jsonData.maxLines) || DEFAULT_MAX_LINES;
  }

  query({
    targets,
    range,
    scopedVars,
    requestId,
    skipQueryCache,
    filters,
  }: DataQueryRequest<LokiQuery>): Observable<DataQueryResponse> {
    const { cacheIntervalMs, matcher } = this.settings.jsonData;
    const shown = targets.filter(({ hide, expr, queryType }) => !hide && (expr || queryType === FIXED_FRAMES));
    // For a shared dashboard the server runs the saved query, and only the browser knows the data source's limit.
    const defaultLimit = config.publicDashboardAccessToken ? LOKI_MAX_LINES : this.maxLines;
    const queries = this.interpolateVariablesInQueries(shown, scopedVars).map((query) => ({
      ...query,
      expr: withMatchers(query.expr, matcher, filters),
      maxLines: query.maxLines ?? defaultLimit,
    }));
    if (queries.length === 0) {
      return of({ data: [], state: LoadingState.Done });
    }
    const grainMs = (!skipQueryCache && cacheIntervalMs) || 1;
    const [from, to] = [range.from, range.to].map((time) => String(time.valueOf() - (time.valueOf() % grainMs)));
    const body = JSON.stringify({ queries, from, to });
    return defer(() => {
      // As in Grafana, a request cancels an unfinished one with the same id.
      this.started.next(requestId);
      return fromFetch('api/ds/query', {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body,
        selector: async (response) => ({ status: response.status, data: await response.json() }),
      }).pipe(takeUntil(this.started.pipe(filter((id) => Boolean(id) && id === requestId))));
    }).pipe(
      switchMap((reply) => {
        const response = toDataQueryResponse(reply, queries);
        response.data = response.data.map((frame: DataFrame) => this.decorate(frame, shown));
        return this.streaming ? inPieces(response) : of(response);
      }),
      defaultIfEmpty(failure('Request was aborted', DataQueryErrorType.Cancelled)),
      catchError(() => of(failure('The preview’s server does not answer. Start it again, and refresh.')))
    );
  }

  interpolateVariablesInQueries(queries: LokiQuery[], scopedVars: ScopedVars): LokiQuery[] {
    return queries.map((query) => ({
      ...query,
      datasource: this.getRef(),
      expr: getTemplateSrv().replace(query.expr, scopedVars, interpolateForLoki),
    }));
  }

  async metricFindQuery(
    query: string | { label?: string; stream?: string },
    { range = getDefaultTimeRange(), scopedVars }: LegacyMetricFindQueryOptions = {}
  ): Promise<MetricFindValue[]> {
    const [, stream, label] =
      typeof query === 'string' ? (LABEL_VALUES.exec(query) ?? []) : [undefined, query.stream, query.label];
    if (!label) {
      throw new Error('The Loki stand-in answers only variable queries for label values.');
    }
    const selector = getTemplateSrv().replace(stream, scopedVars, interpolateForLoki);
    const parameters = { label, selector, from: String(range.from.valueOf()), to: String(range.to.valueOf()) };
    const response = await fetch(`api/label-values?${new URLSearchParams(parameters)}`);
    const answer = await response.json();
    if (!response.ok) {
      throw new Error(answer.message);
    }
    return answer.map((text: string) => ({ text }));
  }

  async testDatasource(): Promise<TestDataSourceResponse> {
    await this.metricFindQuery({ label: 'service_name' });
    return { status: 'success', message: 'The Loki stand-in answers.' };
  }

  private decorate(frame: DataFrame, queries: LokiQuery[]): DataFrame {
    const query = queries.find(({ refId }) => refId === frame.refId);
    if (query?.queryType === FIXED_FRAMES) {
      return frame;
    }
    if (frame.meta?.type === 'timeseries-multi') {
      return { ...frame, meta: { ...frame.meta, preferredVisualisationType: 'graph' } };
    }
    if (query?.queryType === 'instant') {
      const [time, value] = frame.fields;
      const fields = [time, { ...value, name: `Value #${query.refId}` }];
      return { ...frame, fields, meta: { preferredVisualisationType: 'table' } };
    }
    return {
      ...frame,
      meta: {
        ...frame.meta,
        ...(config.publicDashboardAccessToken && { executedQueryString: '' }),
        limit: query?.maxLines ?? this.maxLines,
        preferredVisualisationType: 'logs',
      },
      fields: [...frame.fields, ...derivedFields(frame, this.settings.jsonData.derivedFields ?? [])],
    };
  }
}
