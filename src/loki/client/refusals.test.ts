// What a proxy or Loki refuses for its size. The stand-in's proxy takes 8 KiB, as nginx does.
import { batchJob, memoryStore } from '../../../demo';
import { dashboard, EXPR, isOwn } from '../../../tests/support/dashboard';
import { firing, KILN_MAPPING } from '../../../tests/support/kiln';
import { codes, rawLinesOf, T0 } from '../../../tests/support/logs';
import { lineReader } from '../../formats/read/readLine';
import { searchLoki } from '../../panel/state/data/runLoading';
import { paneFor } from '../logql/exploreLinks';

jest.mock('@grafana/data', () => jest.requireActual('../../../tests/support/grafana').data);
jest.mock('@grafana/runtime', () => jest.requireActual('../../../tests/support/grafana').runtime);

const MINUTE = 60_000;
const JOB = batchJob({ start: T0, items: 100, pace: 1000 });
const refused = (panel) => panel.standIn.log.filter(({ status }) => status !== 200).map(({ status }) => status);
const padded = (bytes) => `${EXPR} != "${'x'.repeat(bytes)}"`;
async function loaded(lines, options, toMs = T0 + 10 * MINUTE) {
  const panel = dashboard(memoryStore(lines), { limit: 100, ...options });
  await panel.refresh(T0 - 1, toMs);
  return panel;
}

test.each([
  ['a Cyrillic word', 'Екатеринбург', EXPR],
  ['that word after a long query', 'Екатеринбург', padded(6000)],
  ['a long text', 'Екатеринбург'.repeat(40), EXPR],
])('Search Loki finds %s in the first label and in the last', async (_, text, expr) => {
  const withLabel = (at, name) => ({ ...JOB[at], metadata: { ...JOB[at].metadata, [name]: text.toUpperCase() } });
  const lines = JOB.with(20, withLabel(20, 'service_version')).with(50, withLabel(50, 'exceptionMessage'));
  const panel = await loaded(lines, { budget: 100, expr });
  await searchLoki(panel.loader, text, {});
  expect([refused(panel), panel.loaded.searched]).toEqual([[], { text, hits: 2, isCut: false }]);
});

test('the outline of a mapping with hundreds of rules has the failures of the first and of the last', async () => {
  const texts = Array.from({ length: 300 }, (_, n) => `broke (a|b) in the ${n}th of many ways`);
  const rules = texts.map((text) => ({ match: { message: `<pot> ${text}` }, means: 'failed', of: 'item' }));
  const lines = firing('f-1', 'North', 0, 200).map(({ line, ...entry }) => ({
    ...entry,
    line: line.replace('pot-7 is glazed', `pot-7 ${texts[0]}`).replace('pot-9 is glazed', `pot-9 ${texts[299]}`),
  }));
  const mapping = { ...KILN_MAPPING, rules: [...KILN_MAPPING.rules, ...rules] };
  const panel = await loaded(lines, { budget: 100, mapping });
  expect([refused(panel), panel.forest().lines.filter((line) => line.isError).length]).toEqual([[], 2]);
});

test('200 runs that began before the range are found, although one request cannot name them all', async () => {
  const runs = Array.from({ length: 200 }, (_, seed) =>
    batchJob({ start: T0 + seed, items: 3, pace: 1000, seed }).filter(
      ({ metadata }) => metadata.log_type === 'job.progress'
    )
  );
  const panel = dashboard(
    memoryStore([...runs.flat(), ...batchJob({ start: T0 + 6 * MINUTE, items: 400, pace: 100, seed: 999 })]),
    { limit: 100, budget: 1000 }
  );
  await panel.refresh(T0, T0 + 10 * MINUTE);
  const asked = new Set(panel.standIn.log.flatMap(({ expr }) => /session_id="([^"]+)"/.exec(expr)?.[1] ?? []));
  expect([
    refused(panel),
    runs.filter(([{ metadata, stream }]) => !asked.has(metadata.session_id ?? stream.session_id)).length,
  ]).toEqual([[], 0]);
});

test('a request that cannot be made short enough is not sent, and a shorter one can follow', async () => {
  const panel = await loaded(JOB, { budget: 100, expr: padded(6000) });
  await searchLoki(panel.loader, 'Ж'.repeat(50), {});
  expect([refused(panel), panel.status.notices[0].text]).toEqual([[], expect.stringContaining('longer than 8 KB')]);
  await searchLoki(panel.loader, 'Ж', {});
  expect([panel.status.phase, panel.loaded.searched?.text]).toEqual(['idle', 'Ж']);
});

test("a query that is itself longer is paged, since Grafana's own request for it got through", async () => {
  const panel = await loaded(JOB, { expr: padded(9000), maxRequestBytes: Infinity });
  expect([panel.loaded.lines.length, codes(panel.status)]).toEqual([JOB.length, []]);
});

test('a link to Explore leaves out ids that would make its query too long', () => {
  const long = JOB.slice(0, 30).map((each, n) => ({
    ...each,
    metadata: { ...each.metadata, event_id: `${n}`.padEnd(300, 'x') },
  }));
  const { expr } = paneFor('uid', rawLinesOf(long).map(lineReader({})), false);
  expect(expr).toMatch(/^.{30,2000}$/);
});

test("a proxy's error page is told by its title", async () => {
  const panel = await loaded(JOB, { budget: 100, maxRequestBytes: 2000 });
  await searchLoki(panel.loader, 'Екатеринбург', {});
  expect(panel.status.notices[0].text).toBe(
    'More lines could not be loaded: A proxy answered "414 Request-URI Too Large".'
  );
});

test('a range that is too large for one querier is asked for in shorter parts, each with a full line limit', async () => {
  const panel = dashboard(memoryStore(JOB), { limit: 100, maxQuerierBytes: 30_000 });
  // The range itself is small enough. The look back for the job's start is not.
  await panel.refresh(T0 + 97_000, T0 + 99_000);
  const limits = new Set(panel.standIn.log.filter(isOwn).map(({ limit }) => limit));
  expect([refused(panel).length > 5, [...limits], codes(panel.status)]).toEqual([true, [100], []]);
  expect(panel.forest().runs[0].run.hasStart).toBe(true);
});
