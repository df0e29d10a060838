// The one script of the file that `convert --format html` writes. It unpacks the preview's host and the built panel, and
// answers their requests as the preview's server would.
import { memoryStore } from '../../demo/entry';
import { LokiStandIn } from '../standin/standIn';
import { CHUNK_IMPORT, type Packed, PACKED_ID } from './packed';

interface HostGlobals {
  grafanaBootData: { settings: { appSubUrl: string } };
  System: object;
}

function bytesOf(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  return new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
}

function unpack(): Promise<Packed> {
  const bytes = bytesOf(document.getElementById(PACKED_ID)?.textContent ?? '');
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).json();
}

function answerRequests({ boot, host, entries, frames }: Packed): void {
  const standIn = new LokiStandIn({ store: memoryStore(entries), frames, maxEntries: Infinity });
  window.fetch = async (target, init) => {
    const url = String(target);
    if (url === 'api/boot') {
      return Response.json(boot);
    }
    if (url === 'api/ds/query') {
      const reply = standIn.query(JSON.parse(String(init?.body)));
      return Response.json(reply, { status: Object.values(reply.results).some(({ error }) => error) ? 400 : 200 });
    }
    const icon = host[url.slice('public/'.length)];
    return new Response(icon, { status: icon ? 200 : 404, headers: { 'content-type': 'image/svg+xml' } });
  };
}

const scriptUrl = (code: string): string =>
  URL.createObjectURL(new Blob([code], { type: 'text/javascript;charset=utf-8' }));

const scriptOf = (src: string, type = ''): HTMLScriptElement =>
  Object.assign(document.createElement('script'), { src, type });

function run(script: HTMLScriptElement): Promise<unknown> {
  return new Promise((resolve, reject) => {
    script.onload = resolve;
    script.onerror = () => reject(new Error('the browser did not run its scripts'));
    document.head.append(script);
  });
}

/** The address of a module of the host, with the addresses of its chunks written into it. */
function moduleUrl(name: string, host: Packed['host'], urls = new Map<string, string>()): string {
  const url =
    urls.get(name) ??
    scriptUrl(host[name].replace(CHUNK_IMPORT, (_, chunk: string) => `"${moduleUrl(chunk, host, urls)}"`));
  urls.set(name, url);
  return url;
}

async function start(): Promise<void> {
  const packed = await unpack();
  const { host, plugin } = packed;
  answerRequests(packed);
  // A page from disk may not change its path. The router keeps its own record of where it is.
  history.pushState = history.replaceState = () => {};
  document.head.append(Object.assign(document.createElement('style'), { textContent: host['host.css'] }));
  for (const name of ['settings.js', 'system.js', 'system-amd.js']) {
    await run(scriptOf(scriptUrl(host[name])));
  }
  const globals = window as unknown as HostGlobals;
  globals.grafanaBootData.settings.appSubUrl = '';
  Object.getPrototypeOf(globals.System).createScript = () => scriptOf(scriptUrl(plugin));
  await run(scriptOf(moduleUrl('host.js', host), 'module'));
}

start().catch((error: Error) => {
  document
    .getElementById('root')
    ?.append(`The page could not start: ${error.message}. The file may be cut off, or the browser too old.`);
  reportError(error);
});
