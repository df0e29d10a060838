import { liveDemo } from '../../demo/live';
import type { RawLine } from '../../src/input/rawLine';
import { COMPANION_ID, type DataSourceJson } from '../boot';
import { LokiStandIn } from '../standin';
import { siteForFiles } from './files';
import { provisionedDashboards, provisionedDataSources } from './provisioning';
import { type Preview, ROOT, serve, type Site } from './serve';

export type { Preview };

export interface PreviewOptions {
  /** 0 takes any free port. By default it is `USUAL_PORT`, or any other if that is taken. */
  readonly port?: number;
  /** The lines to show instead of the live demo. */
  readonly lines?: readonly RawLine[];
  /** The field mapping for `lines`. */
  readonly mapping?: object;
}

const USUAL_PORT = 3030;

function siteFor({ lines, mapping }: PreviewOptions): Site {
  const dataSources = provisionedDataSources(ROOT);
  if (!lines) {
    const standIn = new LokiStandIn({ store: liveDemo(Date.now()), now: Date.now });
    // The provisioned refresh is slow to spare Loki. The stand-in costs nothing.
    const dashboards = provisionedDashboards(ROOT).map((dashboard) => ({ ...dashboard, refresh: '5s' }));
    return { standIn, dataSources, dashboards };
  }
  const forFiles = (source: DataSourceJson): DataSourceJson => ({
    ...source,
    jsonData: { ...source.jsonData, ...(source.type === COMPANION_ID ? { mapping } : { maxLines: 5000 }) },
  });
  return { ...siteForFiles(lines, mapping), dataSources: dataSources.map(forFiles) };
}

export async function startPreview(options: PreviewOptions = {}): Promise<Preview> {
  const site = siteFor(options);
  try {
    return await serve(site, options.port ?? USUAL_PORT);
  } catch (error) {
    if (options.port === undefined && (error as NodeJS.ErrnoException).code === 'EADDRINUSE') {
      return serve(site);
    }
    throw error;
  }
}
