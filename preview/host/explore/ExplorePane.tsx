import { css } from '@emotion/css';
import {
  CoreApp,
  dateTimeFormat,
  LoadingState,
  type DataFrame,
  type DataQuery,
  type GrafanaTheme2,
  type SplitOpen,
} from '@grafana/data';
import { Alert, Button, LoadingPlaceholder, Stack, Text, TextArea, useStyles2 } from '@grafana/ui';
import { useRef, useState, type ReactElement } from 'react';
import { Link } from 'react-router-dom';
import type { LokiQuery } from '../services/standInDataSource';
import { LogLines } from './LogLines';
import type { Pane } from './panes';
import { PluginPanel } from './PluginPanel';
import { usePaneData } from './usePaneData';

interface Props {
  readonly label: string;
  readonly pane: Pane;
  readonly onChange: (pane: Pane) => void;
  readonly onSplit: (pane: Pane) => void;
  readonly onClose?: () => void;
}

function pluginOf(frame: DataFrame): string | undefined {
  return frame.meta?.preferredVisualisationPluginId;
}

/** Its parent mounts it anew whenever the pane changes. */
export function ExplorePane({ label, pane: given, onChange, onSplit, onClose }: Props): ReactElement {
  const styles = useStyles2(getStyles);
  const [pane] = useState(given);
  const [run, setRun] = useState(0);
  const [queries, setQueries] = useState(pane.queries.length > 0 ? pane.queries : [{ refId: 'A' }]);
  // An editor may call onChange and onRunQuery in one go, before the state has changed.
  const latest = useRef(queries);
  const { dataSource, data } = usePaneData(pane, run);

  const edit = (changed: DataQuery): void => {
    latest.current = latest.current.map((query) => (query.refId === changed.refId ? changed : query));
    setQueries(latest.current);
  };
  const runQueries = (): void => {
    if (JSON.stringify(latest.current) === JSON.stringify(pane.queries)) {
      setRun(run + 1);
    } else {
      onChange({ ...pane, queries: latest.current });
    }
  };
  const splitOpen: SplitOpen = (options) => {
    const range = options?.range && { from: `${options.range.from.valueOf()}`, to: `${options.range.to.valueOf()}` };
    onSplit({
      datasource: options?.datasourceUid ?? pane.datasource,
      queries: options?.queries ?? pane.queries,
      range: range ?? pane.range,
    });
  };

  const QueryEditor = dataSource?.components?.QueryEditor;
  const pluginId = data.series.map(pluginOf).find(Boolean);
  const logs = data.series.filter((frame) => !pluginOf(frame) && frame.meta?.preferredVisualisationType === 'logs');

  return (
    <section className={styles.pane} aria-label={label}>
      <Stack alignItems="center" wrap="wrap">
        <Text element="h2" variant="h5">
          {dataSource?.name ?? pane.datasource}
        </Text>
        <span className={styles.range}>
          {dateTimeFormat(data.timeRange.from)} to {dateTimeFormat(data.timeRange.to)}
        </span>
        {dataSource?.components?.ConfigEditor && (
          <Link to={`/connections/datasources/edit/${dataSource.uid}`}>Settings</Link>
        )}
        <Button onClick={runQueries}>Run query</Button>
        {onClose && (
          <Button variant="secondary" onClick={onClose}>
            Close pane
          </Button>
        )}
      </Stack>
      {dataSource &&
        queries.map((query: LokiQuery) =>
          QueryEditor ? (
            <QueryEditor
              key={query.refId}
              app={CoreApp.Explore}
              datasource={dataSource}
              query={query}
              data={data}
              range={data.timeRange}
              onChange={edit}
              onRunQuery={runQueries}
            />
          ) : (
            <TextArea
              key={query.refId}
              aria-label={`LogQL query ${query.refId}`}
              value={query.expr ?? ''}
              onChange={({ currentTarget }) => edit({ ...query, expr: currentTarget.value } as LokiQuery)}
            />
          )
        )}
      {data.errors?.map(({ message }, index) => (
        <Alert key={index} className={styles.fixed} title="Query error">
          {message}
        </Alert>
      ))}
      {data.state === LoadingState.Loading && <LoadingPlaceholder text="Running the query…" />}
      {data.state === LoadingState.Done && !pluginId && logs.length === 0 && (
        <Text color="secondary">{data.series.length > 0 ? 'This result needs Grafana to draw it.' : 'No data'}</Text>
      )}
      {pluginId && <PluginPanel pluginId={pluginId} data={data} splitOpen={splitOpen} />}
      {logs.length > 0 && <LogLines frames={logs} range={data.timeRange} splitOpen={splitOpen} />}
    </section>
  );
}

function getStyles({ colors, spacing }: GrafanaTheme2): Record<'pane' | 'range' | 'fixed', string> {
  return {
    pane: css({
      display: 'flex',
      flex: 1,
      flexDirection: 'column',
      gap: spacing(1),
      minWidth: 0,
      padding: spacing(1, 2, 2),
      overflow: 'auto',
      '> *': { flexShrink: 0 },
      '& + &': { borderLeft: `1px solid ${colors.border.medium}` },
    }),
    range: css({ flex: 1, color: colors.text.secondary }),
    fixed: css({ flexGrow: 0 }),
  };
}
