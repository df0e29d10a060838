import { batchJob, customerEnrichment, entriesBetween, liveDemo, type LogEntry, shopRequest } from '.';

const start = Date.UTC(2026, 0, 15, 9);
const MINUTE = 60_000;
const story = (entries: LogEntry[]) => entries.map(({ ms, line }) => `${ms - start} ${line}`);
const steady = { start, pace: 10, jitter: 0 };

test('a job logs its start, each item with its call, and its totals', () => {
  const entries = batchJob({ ...steady, items: 2, failures: [2] });
  expect(story(entries)).toEqual([
    '0 Job Started: CustomerEnrichment',
    '1 Processing customer-001 (1/2)',
    '2 Calling lookupCustomer',
    '10 lookupCustomer done',
    '11 Processing customer-002 (2/2)',
    '12 Calling lookupCustomer',
    '20 lookupCustomer failed',
    '21 Job Completed: CustomerEnrichment',
  ]);
  expect(JSON.parse(entries[7].metadata.input_json)).toMatchObject({ totalItems: 2, successful: 1, failed: 1 });
  expect(batchJob({ ...steady, items: 2, failures: [2] })).toEqual(entries);
  expect(new Set(entries.map(({ metadata }) => metadata.event_id)).size).toBe(8);
});

test('workers overlap, progress can follow every second item, and a job can go silent', () => {
  const entries = batchJob({ ...steady, items: 9, workers: 2, progress: 'after', progressEvery: 2, stopAfter: 2 });
  expect(story(entries).slice(1)).toEqual([
    '2 Calling lookupCustomer',
    '2 Calling lookupCustomer',
    '10 lookupCustomer done',
    '10 lookupCustomer done',
    '10 Processing customer-002 (2/9)',
  ]);
});

test('the dialects differ in names, in which lines share a trace id, and in the level of a failure', () => {
  const [camel, snake, current] = (['camel', 'snake', 'current'] as const).map((dialect) =>
    batchJob({ ...steady, items: 1, failures: [1], dialect }).map(({ metadata }) => metadata)
  );
  expect(camel[3]).toMatchObject({ logType: 'transaction', severity_text: 'INFO', exceptionType: 'Error' });
  expect(JSON.parse(camel[1].inputJSON)).toMatchObject({ jobName: 'BatchProcessing', itemId: 'customer-001' });
  expect(snake[3]).toMatchObject({ log_type: 'transaction', severity_text: 'ERROR', response_json: 'null' });
  expect(snake[1].trace_id).toBe(snake[0].trace_id);
  expect(snake[2].span_id).toBeUndefined();
  expect(new Set(current.map(({ trace_id }) => trace_id)).size).toBe(4);
  expect(current[2].span_id).toMatch(/^[\da-f]{16}$/);
  expect(current[3].span_id).toBe(current[2].span_id);
});

test('the large job has 3,002 lines and 5 failures, and ends before its next run', () => {
  const entries = customerEnrichment(start);
  expect(entries).toHaveLength(3002);
  expect(entries.filter(({ metadata }) => metadata.exception_type)).toHaveLength(5);
  expect(entries[3001].ms - start).toBeLessThan(8 * MINUTE);
});

test('the live demo starts with a job under way and one stalled, and is still busy a week later', () => {
  const store = liveDemo(start);
  const last = (service: string, now: number) =>
    entriesBetween(store, now - 15 * MINUTE, now).findLast(({ stream }) => stream.service_name === service)!;
  expect(start - last('sovdev-test-crm', start).ms).toBeLessThan(2000);
  expect(start - last('sovdev-test-members', start).ms).toBeGreaterThan(5 * MINUTE);
  const later = start + 7 * 24 * 60 * MINUTE;
  expect(later - last('sovdev-test-crm', later).ms).toBeLessThan(MINUTE);
});

test('every fourth request of the shop fails in the database', () => {
  const failed = shopRequest(start, 4)
    .map(({ line }) => JSON.parse(line))
    .filter(({ statusCode }) => statusCode >= 400);
  expect(failed.map(({ requestId, service, text }) => `${requestId} ${service} ${text.note}`).sort()).toEqual([
    'req-004 api Writing the reply',
    'req-004 db Deadlock detected',
  ]);
});
