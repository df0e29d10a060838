import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { json } from 'node:stream/consumers';
import { buildSync } from 'esbuild';
import { HISTORY_MS } from './live';
import { entriesBetween, liveDemo } from '.';

const folder = mkdtempSync(path.join(tmpdir(), 'sender-'));
const script = path.join(folder, 'send.js');
const records = [];
let requests = 0;

const pairs = (attributes) => Object.fromEntries(attributes.map(({ key, value }) => [key, value.stringValue]));
const msOf = ({ timeUnixNano }) => Number(timeUnixNano.slice(0, -6));
const startOfDemo = () => Math.min(...records.map(msOf)) + HISTORY_MS;

/** Runs the sender against a collector that refuses its first request, until lines from after its start come in. */
beforeAll(async () => {
  buildSync({ entryPoints: [path.join(__dirname, 'sendMain.ts')], outfile: script, bundle: true, platform: 'node' });
  const collector = createServer(async (request, response) => {
    const { resourceLogs } = await json(request);
    if (++requests === 1) {
      return response.writeHead(400).end();
    }
    for (const { resource, scopeLogs } of resourceLogs) {
      for (const { scope, logRecords } of scopeLogs) {
        const common = { path: request.url, resource: pairs(resource.attributes), scope: scope.name };
        records.push(...logRecords.map((record) => ({ ...record, ...common, attributes: pairs(record.attributes) })));
      }
    }
    response.end('{}');
    if (Math.max(...records.map(msOf)) > startOfDemo()) {
      collector.emit('live');
    }
  });
  await once(collector.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(collector.address() as AddressInfo).port}/v1/logs`;
  const sender = spawn(process.execPath, [script, url], { stdio: 'ignore', timeout: 50_000 });
  const ended = once(sender, 'exit');
  await Promise.race([once(collector, 'live'), ended]);
  sender.kill();
  await ended;
  collector.close();
}, 60_000);

afterAll(() => rmSync(folder, { recursive: true }));

test('every line of the demo’s past arrives once, though a request was refused', () => {
  const start = startOfDemo();
  const wanted = entriesBetween(liveDemo(start), start - HISTORY_MS, start).map(({ ms, line }) => `${ms} ${line}`);
  const sent = records
    .filter((record) => msOf(record) < start)
    .map((record) => `${msOf(record)} ${record.body.stringValue}`);
  expect(wanted.length).toBeGreaterThan(5000);
  expect(sent.sort()).toEqual(wanted.sort());
});

test('a sovdev line has its ids as attributes', () => {
  const record = records.find(({ body }) => body.stringValue === 'lookupCompany failed');
  expect(record).toMatchObject({
    path: '/v1/logs',
    resource: { 'service.name': 'sovdev-test-company-lookup', 'deployment.environment': 'demo' },
    scope: 'sovdev-test-company-lookup',
    severityText: 'ERROR',
    severityNumber: 17,
    attributes: {
      trace_id: expect.stringMatching(/^[\da-f]{32}$/),
      input_json: '{"organisasjonsnummer":"900000303"}',
      service_name: 'sovdev-test-company-lookup',
    },
  });
  expect(record.traceId).toBeUndefined();
  expect(record.attributes).not.toHaveProperty('detected_level');
});

test('an OpenTelemetry line has its ids in the record, and a JSON line has only its text', () => {
  const from = (service: string) => records.find(({ resource }) => resource['service.name'] === service);
  expect(from('demo-otel-cache').traceId).toMatch(/^[\da-f]{32}$/);
  expect(from('demo-otel-cache').attributes).not.toHaveProperty('trace_id');
  expect(from('demo-shop').attributes).toEqual({});
});

test('without a URL it says how to call it', () => {
  const { status, stderr } = spawnSync(process.execPath, [script], { encoding: 'utf8' });
  expect([status, stderr]).toEqual([2, expect.stringContaining('Usage: node send.js URL')]);
});
