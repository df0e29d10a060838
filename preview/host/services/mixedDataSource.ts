import {
  type DataQueryRequest,
  type DataQueryResponse,
  DataSourceApi,
  LoadingState,
  type TestDataSourceResponse,
} from '@grafana/data';
import { getDataSourceSrv, getTemplateSrv } from '@grafana/runtime';
import { forkJoin, from, map, type Observable, switchMap } from 'rxjs';

export const MIXED_UID = '-- Mixed --';

/** What scenes asks when a data source variable has several values: each source answers under the query's own refId. */
export class MixedDataSource extends DataSourceApi {
  query(request: DataQueryRequest): Observable<DataQueryResponse> {
    const answers = request.targets.flatMap((target) =>
      getTemplateSrv()
        .replace(target.datasource?.uid, request.scopedVars, 'pipe')
        .split('|')
        .map((uid) =>
          from(getDataSourceSrv().get(uid)).pipe(
            switchMap((source) =>
              source.query({ ...request, requestId: `${request.requestId}-${uid}-${target.refId}`, targets: [target] })
            )
          )
        )
    );
    return forkJoin(answers).pipe(
      map((all) => ({
        data: all.flatMap(({ data }) => data),
        errors: all.flatMap(({ errors }) => errors ?? []),
        state: LoadingState.Done,
      }))
    );
  }

  async testDatasource(): Promise<TestDataSourceResponse> {
    return { status: 'success', message: 'There is nothing to test.' };
  }
}
