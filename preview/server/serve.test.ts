import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { memoryStore, shopRequest } from '../../demo';
import { LokiStandIn } from '../standin';
import { type Preview, serve } from './serve';

const folder = mkdtempSync(path.join(tmpdir(), 'preview-'));
const site = {
  standIn: new LokiStandIn({ store: memoryStore(shopRequest(1000, 1)) }),
  dashboards: [],
  dataSources: [],
  host: path.join(folder, 'public'),
  pluginRoot: folder,
};
let preview: Preview;

beforeAll(async () => {
  for (const file of ['public/index.html', 'dist/module.js', 'public-not/secret.txt', 'secret.txt']) {
    mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
    writeFileSync(path.join(folder, file), `the file ${file}`);
  }
  preview = await serve(site);
});

afterAll(async () => {
  await preview.close();
  rmSync(folder, { recursive: true });
});

/** Unlike fetch, this sends the path and the Host header as they are. */
function call(target: string, { headers = {}, body = '' } = {}): Promise<string> {
  return new Promise((resolve, reject) => {
    request(preview.url, { path: target, headers, method: body ? 'POST' : 'GET' }, async (response) =>
      resolve(`${response.statusCode} ${await text(response)}`)
    )
      .on('error', reject)
      .end(body);
  });
}

test('it serves pages and plugins on loopback', async () => {
  expect(preview.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
  expect(await call('/d/any?from=1', { headers: { host: 'localhost:1' } })).toBe('200 the file public/index.html');
  expect(await call('/public/plugins/sovdev-waterfall-panel/module.js')).toBe('200 the file dist/module.js');
});

test.each([{ host: 'example.com' }, { host: 'localhost.example.com' }, { origin: 'http://example.com' }])(
  'it refuses a request with %j',
  async (headers) => expect(await call('/api/boot', { headers })).toMatch(/^403/)
);

test.each([
  '/public/../secret.txt',
  '/public/..%2fsecret.txt',
  '/public/..%2fpublic-not/secret.txt',
  '/public/plugins/sovdev-waterfall-panel/%2e%2e%2fsecret.txt',
  '/public/plugins/other/module.js',
  '/public/%',
  '/public/%00',
])('it finds nothing at %s', async (target) => expect(await call(target)).toMatch(/^404/));

test('it answers queries, and says what is wrong with a bad one', async () => {
  const post = (body: string) => call('/api/ds/query', { body });
  const query = (expr: string) => post(JSON.stringify({ from: '0', to: '9000', queries: [{ refId: 'A', expr }] }));
  expect(await query('{service_name="demo-shop"}')).toMatch(/^200 .*req-001/);
  expect(await query('{')).toMatch(/^400 .*parse error/);
  expect(await post('{')).toMatch(/^400 .*not JSON/);
  expect(await post('{"queries":[null]}')).toMatch(/^400 .*Expected/);
  expect(await post(' '.repeat(2 << 20))).toMatch(/^413/);
});

test('it shows another site on the same port', async () => {
  const { url } = preview;
  preview.show({ ...site, subPath: '/grafana' });
  expect(preview.url).toBe(`${url}/grafana`);
  expect([await call('/grafana/api/boot'), await call('/api/boot')]).toEqual([
    expect.stringMatching(/^200/),
    expect.stringMatching(/^404/),
  ]);
  preview.show(site);
});

test('it does not start on a port in use, or before a build', async () => {
  const { port } = new URL(preview.url);
  await expect(serve(site, Number(port))).rejects.toThrow(`Port ${port} is in use.`);
  await expect(serve({ ...site, host: folder })).rejects.toThrow('Run "npm run build" first.');
});
