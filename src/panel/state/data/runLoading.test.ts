import { batchJob, memoryStore } from '../../../../demo';
import { dashboard } from '../../../../tests/support/dashboard';
import { T0 } from '../../../../tests/support/logs';
import { paceOf } from '../../../insights/pace';
import { runProgress } from '../../../insights/progress';
import { stateOf } from '../../../spans/judge/state';
import { labelsOf, warningsOf } from '../../../spans/judge/warnings';
import { subtree } from '../../../spans/model/walk';
import { isSameDelivery } from './delivery';
import { missingEndOf } from './edges';
import { canLoadBeginning, loadAround, loadBeginning, loadPart, loadWholeRun, searchLoki } from './runLoading';

jest.mock('@grafana/data', () => jest.requireActual('../../../../tests/support/grafana').data);
jest.mock('@grafana/runtime', () => jest.requireActual('../../../../tests/support/grafana').runtime);

const MINUTE = 60_000;
const jobOf = (panel) => panel.forest().runs.at(-1);
const progressOf = (panel) => runProgress(jobOf(panel), panel.snapshot().clock);
const itemsOf = (panel) => jobOf(panel).children.filter(({ role }) => role === 'item');
const itemNamed = (panel, name) => panel.forest().spans.find((span) => span.role === 'item' && span.name === name);

describe('a job whose start is before the range', () => {
  const lines = [
    ...batchJob({ start: T0, items: 300, pace: 6000, jitter: 0, failures: [3] }),
    ...batchJob({ start: T0 - 5000, items: 3, service: 'short', name: 'Short', seed: 2 }),
  ];
  const at = (panel, minutes) =>
    panel.refresh(T0 + (minutes - 15) * MINUTE, (panel.standIn.now = T0 + minutes * MINUTE));

  test.each([1000, 50])(
    'keeps its name and its early failures as the range slides on, until it has left (limit %d)',
    async (limit) => {
      const panel = dashboard(memoryStore(lines), { limit });
      await at(panel, 14);
      const { id } = jobOf(panel);
      for (const minutes of [16, 17, 25, 31, 44]) {
        await at(panel, minutes);
        expect(panel.forest().runs.map((job) => [job.id, job.name, job.failures])).toEqual([
          [id, 'CustomerEnrichment', 1],
        ]);
        expect([itemNamed(panel, 'customer-003').failures, progressOf(panel).isPartial]).toEqual([1, false]);
      }
      expect(panel.standIn.log.filter(({ expr }) => expr.includes('session'))).toEqual([]);
      await at(panel, 46);
      expect(panel.forest().lines).toEqual([]);
    }
  );

  test('gets its start and its errors automatically on a fresh load, and the rest on request', async () => {
    const panel = dashboard(memoryStore(lines));
    for (const minutes of [20, 21, 22]) {
      await at(panel, minutes);
      expect([jobOf(panel).name, jobOf(panel).failures, itemNamed(panel, 'customer-003')]).toEqual([
        'CustomerEnrichment',
        1,
        undefined,
      ]);
      expect(progressOf(panel)).toMatchObject({
        state: 'running',
        total: 300,
        beginning: 'seen',
        isPartial: true,
        runWarnings: [],
      });
    }
    expect(canLoadBeginning(jobOf(panel), panel.snapshot())).toBe(true);
    await loadBeginning(panel.loader, jobOf(panel), panel.snapshot(), {});
    await at(panel, 23);
    expect([itemNamed(panel, 'customer-003').failures, jobOf(panel).failures, progressOf(panel).isPartial]).toEqual([
      1,
      1,
      false,
    ]);
  });

  test('is looked for only once if it logs no status', async () => {
    const panel = dashboard(memoryStore(lines.filter(({ metadata }) => metadata.log_type !== 'job.status')));
    await at(panel, 20);
    await at(panel, 21);
    expect([panel.standIn.log.length, progressOf(panel).beginning, panel.status.notices]).toEqual([4, 'earlier', []]);
  });
});

describe.each([
  ['with a key', { functionName: 'lookup', key: 'customerId' }],
  ['with none', { functionName: 'lookup' }],
])('a job larger than the budget, its calls %s', (_, call) => {
  const lines = batchJob({ start: T0, items: 900, pace: 1000, jitter: 0, failures: [5, 400], calls: [call] });
  const open = async () => {
    const panel = dashboard(memoryStore(lines), { limit: 100, budget: 500 });
    await panel.refresh(T0, T0 + 1_000_000);
    return panel;
  };

  test('can be read from its end to its start, within bounds', async () => {
    const panel = await open();
    await loadWholeRun(panel.loader, jobOf(panel), panel.snapshot());
    const seen = new Set();
    for (let clicks = 0; clicks < 6; clicks++) {
      itemsOf(panel).forEach(({ name }) => seen.add(name));
      expect(panel.forest().lines.length).toBeLessThan(1200);
      expect(progressOf(panel)).toMatchObject({
        state: 'completed',
        done: 900,
        failed: 2,
        unit: 'item',
        isPartial: true,
      });
      await loadPart(panel.loader, jobOf(panel), panel.snapshot());
    }
    expect(seen.size).toBe(900);
  });

  test('shows each failed item with its call', async () => {
    const panel = await open();
    const errors = subtree(jobOf(panel)).filter((span) => !span.run && span.outcome === 'error');
    for (const [
      {
        lines: [line],
      },
      name,
    ] of errors.map((span, i) => [span, ['customer-005', 'customer-400'][i]])) {
      await loadAround(panel.loader, line, jobOf(panel), panel.snapshot());
      expect(itemNamed(panel, name).children.map((span) => [span.name, span.outcome, span.lines.length])).toEqual([
        ['lookup', 'error', 2],
      ]);
    }
    expect([errors.length, jobOf(panel).failures]).toEqual([2, 2]);
    // The items between the parts do not count as done in the moment at which the next part begins.
    expect(Math.max(...paceOf(jobOf(panel)).map(({ perSecond }) => perSecond))).toBeCloseTo(1, 0);
  });

  test('is searched in Loki, and a hit shows in its job', async () => {
    const panel = await open();
    await searchLoki(panel.loader, 'CUSTOMER-123', {});
    const item = itemNamed(panel, 'customer-123');
    expect([item.parent.name, item.children.map((span) => span.lines.length)]).toEqual(['CustomerEnrichment', [2]]);
    await searchLoki(panel.loader, 'no "one" (.*', {});
    expect(panel.loaded.searched).toMatchObject({ hits: 0, isCut: false });
    await searchLoki(panel.loader, 'customer', {});
    expect([panel.loaded.searched.isCut, panel.status.phase]).toEqual([true, 'idle']);
  });
});

test('past the budget, a job with no end gets its last lines automatically, so that it has a state', async () => {
  const dead = batchJob({ start: T0, items: 200, pace: 100, service: 'dies', seed: 2 }).slice(0, 400);
  const store = memoryStore([...dead, ...batchJob({ start: T0 + 400_000, items: 300, pace: 100 })]);
  const states = [];
  for (const fetchesAutomatically of [false, true]) {
    const panel = dashboard(store, { limit: 100, budget: 500, fetchesAutomatically });
    await panel.refresh(T0, T0 + 600_000);
    states.push(stateOf(panel.forest().runs[0], panel.snapshot().clock));
  }
  expect(states).toEqual(['cut off', 'stalled']);
});

test('a job that was under way when an old range ends is not running, and has no ETA', async () => {
  const panel = dashboard(memoryStore(batchJob({ start: T0, items: 100, pace: 1000 })));
  await panel.refresh(T0, T0 + 50_000);
  expect(progressOf(panel)).toMatchObject({ state: 'running', etaMs: expect.any(Number) });
  await panel.refresh(T0, T0 + 50_000, 'done', T0 + 90 * 86_400_000);
  expect(progressOf(panel)).toMatchObject({ state: 'cut off', etaMs: undefined, isPartial: false });
});

test("with | json on a container's stream, a job is narrowed by its own service and keeps its outside calls", async () => {
  const lines = batchJob({ start: T0, items: 50 }).map(({ ms, stream, metadata, line }) => ({
    ms,
    stream: { service_name: 'container' },
    metadata: {},
    line: JSON.stringify({
      ...metadata,
      peer_service: metadata.log_type === 'transaction' ? 'crm' : stream.service_name,
      ...stream,
      message: line,
    }),
  }));
  const panel = dashboard(memoryStore(lines), { limit: 20, budget: 140, expr: '{service_name="container"} | json' });
  await panel.refresh(T0, T0 + 600_000);
  await loadWholeRun(panel.loader, jobOf(panel), panel.snapshot());
  expect(panel.forest().lines).toHaveLength(lines.length);
});

test('new objects around the same columns are the same delivery, unless it is streaming', () => {
  const [values, timeRange] = [[1], { from: 1, to: 2 }];
  const data = (state, column = values) => ({
    state,
    timeRange: { ...timeRange },
    series: [{ length: 1, fields: [{ values: column }] }],
  });
  expect([
    isSameDelivery(data('Done'), data('Done')),
    isSameDelivery(data('Done'), data('Done', [1])),
    isSameDelivery(data('Streaming'), data('Streaming')),
    isSameDelivery(data('Streaming'), data('Done')),
  ]).toEqual([true, false, false, false]);
});

describe('past the budget', () => {
  const BUSY = batchJob({ start: T0 + 500_000, items: 400, pace: 100, service: 'busy', name: 'Busy', seed: 9 });
  const asJson = ({ ms, stream, metadata, line }) => ({
    ms,
    stream: { service_name: 'docker' },
    metadata: {},
    line: JSON.stringify({ ...stream, ...metadata, message: line }),
  });
  const open = async (lines, fromMs = T0) => {
    const panel = dashboard(memoryStore([...lines, ...BUSY]), { limit: 100, budget: 1000 });
    await panel.refresh(fromMs, T0 + 600_000);
    return panel;
  };
  const listed = (panel) =>
    panel.forest().runs.map((job) => [job.name, stateOf(job, panel.snapshot().clock), job.failures]);

  test.each([(entry) => entry, asJson])(
    'jobs that began before the range and never ended are listed (%#)',
    async (form) => {
      const hung = [2, 3].flatMap((seed) =>
        batchJob({
          start: T0 - 100_000 + seed,
          items: 900,
          pace: 400 * seed - 600,
          service: `hung-${seed}`,
          name: 'Hung',
          seed,
        }).filter(({ ms }) => ms < T0 + 20_000 * seed)
      );
      expect(listed(await open(hung.map(form)))).toEqual([
        ['Hung', 'stalled', 0],
        ['Hung', 'stalled', 0],
        ['Busy', 'completed', 0],
      ]);
    }
  );

  test('an older job is listed although its lines have another form than the newest', async () => {
    const panel = await open(batchJob({ start: T0 + 400_000, items: 5, failures: [2] }).map(asJson));
    expect(listed(panel)[0]).toEqual(['CustomerEnrichment', 'completed', 1]);
  });

  test('a job whose errors a flood has crowded out is not taken for fine', async () => {
    const quiet = batchJob({ start: T0 + 350_000, items: 5, failures: [2], service: 'quiet' }).map((entry) =>
      entry.line.includes('Completed')
        ? {
            ...entry,
            metadata: { ...entry.metadata, input_json: '{"job_name":"CustomerEnrichment","job_status":"Completed"}' },
          }
        : entry
    );
    const panel = await open([
      ...quiet,
      ...batchJob({
        start: T0 + 400_000,
        items: 400,
        pace: 100,
        seed: 3,
        failures: Array.from({ length: 400 }, (_, i) => i + 1),
      }),
    ]);
    expect(labelsOf(warningsOf(panel.forest().runs[0], panel.snapshot().clock))).toEqual(['errors not loaded']);
  });

  test.each(['CORP\\o"b/', 'Bjørn 😀'])('a text that JSON escapes is found: %s', async (text) => {
    const inAscii = (entry) => ({
      ...entry,
      line: entry.line.replace(/[^ -~]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`),
    });
    const panel = await open(
      batchJob({ start: T0 + 400_000, items: 5, itemId: (n) => `${text}${n}` })
        .map(asJson)
        .map(inAscii)
    );
    await searchLoki(panel.loader, `${text.toUpperCase()}3`, {});
    expect(itemNamed(panel, `${text}3`).parent.name).toBe('CustomerEnrichment');
  });

  test('a slow call among workers has no duration until its request is loaded, which selecting it does', async () => {
    const lines = batchJob({ start: T0 + 310_000, items: 400, pace: 300, failures: [300] });
    const { trace_id } = lines.find(({ metadata }) => metadata.exception_type).metadata;
    const request = lines.find(({ metadata, line }) => metadata.trace_id === trace_id && line.startsWith('Calling'));
    request.ms -= 60_000;
    request.metadata = { ...request.metadata, timestamp: new Date(request.ms).toISOString() };
    const panel = await open(lines);
    const call = () => panel.forest().spans.find((span) => span.role === 'transaction' && span.outcome === 'error');
    expect(missingEndOf(call(), panel.snapshot())).toBe('start');
    await loadAround(panel.loader, call().lines[0], panel.forest().runs[0], panel.snapshot());
    expect([missingEndOf(call(), panel.snapshot()), call().start.ms]).toEqual([undefined, request.ms]);
  });
});
