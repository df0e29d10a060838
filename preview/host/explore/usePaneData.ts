import {
  CoreApp,
  dateTime,
  LoadingState,
  rangeUtil,
  type DataSourceApi,
  type PanelData,
  type TimeRange,
} from '@grafana/data';
import { getDataSourceSrv, toDataQueryError } from '@grafana/runtime';
import { useEffect, useState } from 'react';
import { from, map, switchMap } from 'rxjs';
import { runRequest } from '../services/runRequest';
import type { Pane } from './panes';

interface PaneData {
  readonly dataSource?: DataSourceApi;
  readonly data: PanelData;
}

let requests = 0;

function rangeOf({ range }: Pane): TimeRange {
  const raw = (time: string): TimeRange['raw']['from'] => (/^\d+$/.test(time) ? dateTime(Number(time)) : time);
  return rangeUtil.convertRawToRange({ from: raw(range.from), to: raw(range.to) });
}

/** Runs a pane's queries, and again whenever `run` changes. */
export function usePaneData(pane: Pane, run: number): PaneData {
  const [state, setState] = useState<PaneData>({
    data: { state: LoadingState.Loading, series: [], timeRange: rangeOf(pane) },
  });

  useEffect(() => {
    const range = rangeOf(pane);
    const ask = (dataSource: DataSourceApi): ReturnType<typeof runRequest> =>
      runRequest(dataSource, {
        ...rangeUtil.calculateInterval(range, 1000),
        app: CoreApp.Explore,
        requestId: `explore_${++requests}`,
        range,
        rangeRaw: range.raw,
        scopedVars: {},
        startTime: Date.now(),
        timezone: 'browser',
        targets: pane.queries.map((query) => ({ ...query, datasource: dataSource.getRef() })),
      });
    const subscription = from(getDataSourceSrv().get(pane.datasource))
      .pipe(switchMap((dataSource) => ask(dataSource).pipe(map((data) => ({ dataSource, data })))))
      .subscribe({
        next: setState,
        error: (error: unknown) =>
          setState({
            data: { state: LoadingState.Error, series: [], timeRange: range, errors: [toDataQueryError(error)] },
          }),
      });
    return () => subscription.unsubscribe();
  }, [pane, run]);

  return state;
}
