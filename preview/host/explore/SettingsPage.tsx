import { css } from '@emotion/css';
import { DataSourcePluginContextProvider, type DataSourceSettings } from '@grafana/data';
import { Alert, Button, ErrorBoundaryAlert, Stack, Text } from '@grafana/ui';
import { useEffect, useState, type ReactElement } from 'react';
import { useParams } from 'react-router-dom';
import type { AnyDataSourcePlugin, DataSources } from '../services/dataSources';
import { importPlugin } from '../services/plugins';

interface Outcome {
  readonly status: string;
  readonly message: string;
}

const page = css({ maxWidth: 900, padding: 16, overflow: 'auto' });

function failure(error: { message?: string } | undefined): Outcome {
  return { status: 'error', message: error?.message ?? String(error) };
}

/** Mounts a data source plugin's settings editor. What is saved lasts until the page is loaded again. */
export function SettingsPage({ dataSources }: { dataSources: DataSources }): ReactElement {
  const { uid = '' } = useParams();
  const [settings] = useState(() => dataSources.getInstanceSettings(uid));
  const [options, setOptions] = useState(
    () => ({ ...settings, secureJsonFields: {} }) as unknown as DataSourceSettings
  );
  const [plugin, setPlugin] = useState<AnyDataSourcePlugin>();
  const [outcome, setOutcome] = useState<Outcome>();

  useEffect(() => {
    if (settings && settings.type !== 'loki') {
      importPlugin<AnyDataSourcePlugin>(settings.type).then(setPlugin, (error) => setOutcome(failure(error)));
    }
  }, [settings]);

  if (!settings) {
    return <Alert title={`There is no data source with the uid "${uid}".`} />;
  }
  const saveAndTest = (): void => {
    setOutcome(undefined);
    // Through JSON, as it would go to Grafana's database.
    dataSources.save(uid, JSON.parse(JSON.stringify(options.jsonData)));
    dataSources
      .get(uid)
      .then((dataSource) => dataSource.testDatasource())
      .then(setOutcome, (error) => setOutcome(failure(error)));
  };
  const ConfigEditor = plugin?.components.ConfigEditor;

  return (
    <main className={page}>
      <Stack direction="column" gap={2}>
        <Text element="h1" variant="h3">
          {settings.name}
        </Text>
        <DataSourcePluginContextProvider instanceSettings={settings}>
          <ErrorBoundaryAlert>
            {ConfigEditor && <ConfigEditor options={options} onOptionsChange={setOptions} />}
          </ErrorBoundaryAlert>
        </DataSourcePluginContextProvider>
        {outcome && (
          <div data-testid="test-result">
            <Alert severity={/^(success|ok)$/i.test(outcome.status) ? 'success' : 'error'} title={outcome.message} />
          </div>
        )}
        <div>
          <Button onClick={saveAndTest}>Save &amp; test</Button>
        </div>
      </Stack>
    </main>
  );
}
