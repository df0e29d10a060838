import fc from 'fast-check';
import { busyDay, type LogEntry, type LogStore, memoryStore } from '../../demo';
import { entriesOfReply, LokiStandIn, type StandInOptions } from '.';

const ALL = '{app=~".+"}';
const entry = (ms: number, app = 'a', more = {}): LogEntry => ({
  ms,
  stream: { app },
  metadata: {},
  line: 'x',
  ...more,
});
const over = (entries: LogEntry[], options: Partial<StandInOptions> = {}) =>
  new LokiStandIn({ store: memoryStore(entries), ...options });
const request = (query = {}, from = 0, to = 100) => ({ from, to, queries: [{ refId: 'A', expr: ALL, ...query }] });
const ask = (standIn: LokiStandIn, query = {}, from = 0, to = 100) => standIn.query(request(query, from, to)).results.A;
const times = (...args: Parameters<typeof ask>) => ask(...args).frames[0].data.values[1] as number[];

test('rows come stream by stream, each in the direction asked, and the limit cuts the far end', () => {
  const standIn = over([entry(1, 'b'), entry(2), entry(3, 'b'), entry(4), entry(5, 'b')]);
  expect(times(standIn)).toEqual([4, 2, 5, 3, 1]);
  expect(times(standIn, { maxLines: 3 })).toEqual([4, 5, 3]);
  expect(times(standIn, { maxLines: 3, direction: 'forward' })).toEqual([2, 1, 3]);
  expect(times(standIn, {}, 2, 5)).toEqual([4, 2, 3]);
  expect(standIn.linesServed).toBe(14);
  expect(standIn.log[3]).toMatchObject({ index: 3, from: 2, to: 5, limit: 1000, direction: 'backward', lines: 3 });
});

test('a legacy frame keeps nanoseconds, and numbers a repeated line', () => {
  const [frame] = ask(over([entry(7, 'a', { ns: 42 }), entry(7, 'a', { ns: 42 })])).frames;
  expect(frame.schema.fields.map(({ name }) => name)).toEqual(['labels', 'Time', 'Line', 'tsNs', 'labelTypes', 'id']);
  expect(frame.schema.meta).toMatchObject({ executedQueryString: `Expr: ${ALL}` });
  expect(frame.data.nanos).toEqual([null, [42, 42], null, null, null, null]);
  const ids = frame.data.values[5];
  expect(ids).toEqual([expect.stringMatching(/^7000042_[\da-f]{1,8}$/), `${ids[0]}_1`]);
});

test.each(['legacy', 'dataplane'] as const)('a %s reply can be read back into a store', (format) => {
  const entries = [entry(1, 'a', { ns: 5, metadata: { level: 'info' } }), entry(2, 'a', { ns: 0 })];
  const reply = over(entries, { format }).query(request());
  expect(reply.results.A.frames[0].schema.meta?.type).toBe(format === 'dataplane' ? 'log-lines' : undefined);
  expect(entriesOfReply(reply)).toEqual(entries);
});

test('a limit above Loki’s own, or a range that is not whole milliseconds, is refused', () => {
  expect(ask(over([]), { maxLines: 5001 })).toMatchObject({
    status: 400,
    error: expect.stringContaining('5001 > 5000'),
  });
  expect(ask(over([], { maxEntries: 9000 }), { maxLines: 5001 }).status).toBe(200);
  expect(ask(over([]), {}, 0.5).error).toContain('whole epoch milliseconds');
  expect(ask(over([]), { maxLines: -1 }).error).toContain('positive whole number');
});

test('a line is found only once it has arrived', () => {
  const standIn = over([entry(1, 'a', { arrivesAt: 50 }), entry(2), entry(30)], { now: 10 });
  expect(times(standIn)).toEqual([2]);
  standIn.now = 50;
  expect(times(standIn)).toEqual([30, 2, 1]);
});

test('chosen queries fail or wait', async () => {
  const standIn = over([entry(1)]);
  standIn.fail(({ index }) => index > 0, { times: 2, status: 429 });
  expect([0, 1, 2, 3].map(() => ask(standIn).status)).toEqual([200, 429, 429, 200]);

  const hold = standIn.hold(({ limit }) => limit === 7);
  const held = standIn.respond(request({ maxLines: 7 }));
  await Promise.all([hold.reached, standIn.respond(request({ maxLines: 8 }))]);
  hold.release();
  await held;
  expect(standIn.log.slice(4).map(({ limit }) => limit)).toEqual([8, 7]);
});

test('label values come from the streams in the range', () => {
  const standIn = over([entry(1, 'b'), entry(2, 'a'), entry(3, 'c'), entry(50, 'd')]);
  expect(standIn.labelValues('app', 0, 10)).toEqual(['a', 'b', 'c']);
  expect(standIn.labelValues('app', 0, 99, '{app=~"[a-c]", app!="b"}')).toEqual(['a', 'c']);
});

test('how a store is cut into chunks changes nothing', () => {
  const groups = fc.array(fc.array(fc.nat(40), { minLength: 1 }));
  fc.assert(
    fc.property(
      groups,
      fc.integer({ min: 1, max: 20 }),
      fc.constantFrom('forward', 'backward'),
      (all, maxLines, direction) => {
        const store: LogStore = {
          chunks: () =>
            all.map((ms) => ({ from: Math.min(...ms), to: Math.max(...ms), entries: () => ms.map((m) => entry(m)) })),
        };
        const sign = direction === 'forward' ? 1 : -1;
        const wanted = all.flat().filter((ms) => ms >= 5 && ms < 35);
        expect(times(new LokiStandIn({ store }), { maxLines, direction }, 5, 35)).toEqual(
          wanted.sort((a, b) => sign * (a - b)).slice(0, maxLines)
        );
      }
    ),
    { seed: 1 }
  );
});

test('a day of two million lines answers for its status and error lines', () => {
  const day = busyDay({ start: Date.UTC(2026, 0, 15) });
  const standIn = new LokiStandIn({ store: day });
  const expr =
    '{service_name=~".+"} | log_type="job.status" or logType="job.status" or exception_type!="" or exceptionType!=""';
  expect(day.lineCount).toBeGreaterThanOrEqual(2_000_000);
  expect(times(standIn, { expr }, day.from, day.to)).toHaveLength(300 * 2 + 50 * 3);
  const count = { expr: 'sum(count_over_time({service_name=~".+"} [86400001ms]))', queryType: 'instant' };
  expect(times(standIn, count, day.from, day.to)).toEqual([day.lineCount]);
});

test('with direction Scan, a full reply is filled stream by stream, and lacks the newest lines', () => {
  const standIn = over([entry(1), entry(2), entry(3, 'b'), entry(4, 'b'), entry(5, 'c')]);
  expect(times(standIn, { maxLines: 3, direction: 'scan' })).toEqual([2, 1, 4]);
  expect(times(standIn, { maxLines: 3 })).toEqual([4, 3, 5]);
  expect(times(standIn, { direction: 'scan' })).toEqual(times(standIn));
  expect(times(standIn, { expr: '{app=~"b|c"}', maxLines: 2, direction: 'scan' })).toEqual([4, 3]);
  expect(standIn.log[0]).toMatchObject({ direction: 'scan', lines: 3 });
});

test('a reply of lines that is too large is refused as gRPC refuses it, and half of it passes', () => {
  const large = { line: 'å'.repeat(40), metadata: { input: 'x'.repeat(15) } };
  const standIn = over(
    [1, 2, 3, 4].map((ms) => entry(ms, 'a', large)),
    { maxReplyBytes: 200 }
  );
  expect(ask(standIn)).toEqual({
    status: 500,
    frames: [],
    error: 'rpc error: code = ResourceExhausted desc = grpc: received message larger than max (400 vs. 200)',
  });
  expect(times(standIn, { maxLines: 2 })).toEqual([4, 3]);
  expect(ask(standIn, { expr: `sum(count_over_time(${ALL} [1s]))`, queryType: 'instant' }).status).toBe(200);
  expect(standIn.linesServed).toBe(2);
});
