import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { codes, draw, fixtureForest, fixtureLines, forestOf, picture } from '../../../../tests/support/logs';
import { finish } from '../../../base/work/slices';
import { buildForest } from '../../buildForest';
import { pathTo } from '../../model/walk';

const FOLDER = path.join(__dirname, '../../../../tests/fixtures/sovdev');
const FILES = readdirSync(FOLDER, { recursive: true }).filter((name) =>
  /(dev\.log|frames\.json|otlp-logs\.json)$/.test(name)
);
const truthOf = (file) => JSON.parse(readFileSync(path.join(FOLDER, path.dirname(file), 'truth.json'), 'utf8'));

/** Each line's job, item and transaction, as the spans found. */
function placesOf(forest) {
  const above = (span, role) => pathTo(span).findLast((other) => other.role === role);
  return new Map(
    forest.spans.flatMap((span) =>
      span.lines.map((line) => [
        line.eventId,
        { job: above(span, 'job'), item: above(span, 'item'), txn: above(span, 'transaction') },
      ])
    )
  );
}

test.each(FILES)('every line of %s is where the workload says', (file) => {
  const forest = fixtureForest(`sovdev/${file}`);
  const { lines } = truthOf(file);
  const places = placesOf(forest);
  expect([...places.keys()].sort()).toEqual(Object.keys(lines).sort());
  expect(codes(forest)).toEqual(['detected']);
  for (const part of ['job', 'item', 'txn']) {
    const known = Object.entries(lines).filter(([, truth]) => truth[part] !== '*' && (part !== 'txn' || truth.txn));
    const spanOf = new Map(known.map(([id, truth]) => [truth[part], truth[part] && places.get(id)[part]]));
    expect(known.filter(([id, truth]) => places.get(id)[part] !== spanOf.get(truth[part]))).toEqual([]);
    expect(new Set(spanOf.values()).size).toBe(spanOf.size);
  }
});

function expectFailedItems(file) {
  const { jobs } = truthOf(file);
  const names = (list) => jobs.flatMap((job) => job[list] ?? []).map((key) => key.split('/')[1]);
  const failed = fixtureForest(`sovdev/${file}`)
    .spans.filter((span) => span.role === 'item' && span.outcome === 'error')
    .map((span) => span.name);
  expect(failed.filter((name) => !names('unjudged').includes(name)).sort()).toEqual(names('failed').sort());
}

const diesInAnItem = (file) => /python-(uncaught|old-sdk)/.test(file);

test.each(FILES.filter((file) => !diesInAnItem(file)))('the right items of %s have failed', expectFailedItems);

// The error comes from `main` and names no item, so nothing says that the item caused it.
test.each(FILES.filter(diesInAnItem))('%s fails, and the item that was under way has no response', (file) => {
  const rows = draw(fixtureForest(`sovdev/${file}`));
  expect(rows).toMatch(/^InvoiceExport .*failed/m);
  expect(rows).toMatch(/50113 .*no response/);
});

describe.each(FILES.filter((file) => /dev\.log/.test(file) && !/session/.test(file)))('%s', (file) => {
  const { lines: truth } = truthOf(file);
  const all = fixtureLines(`sovdev/${file}`);

  test.each([
    ['its start', 0.3, 1],
    ['its end', 0, 0.7],
    ['both', 0.3, 0.75],
  ])('with %s cut away is one job with the right items', (_, from, to) => {
    const forest = finish(buildForest(all.slice(Math.floor(from * all.length), Math.floor(to * all.length))));
    const jobs = forest.roots.filter((root) => root.run);
    expect(jobs.map(({ run: job }) => [job.hasStart, job.endState !== undefined])).toEqual([[from === 0, to === 1]]);
    const withProgress = new Set(
      forest.lines.filter((line) => line.event?.of === 'item').map((line) => truth[line.eventId].item)
    );
    for (const [id, { item }] of placesOf(forest)) {
      expect(item?.name).toBe(withProgress.has(truth[id].item) ? truth[id].item.split('/')[1] : undefined);
    }
  });
});

test('the mix in the documentation, with snake names around camel keys, works too', () => {
  const lines = fixtureLines('sovdev/company-lookup-camel/dev.log').map(({ labels: old }) => ({
    timestamp: old.timestamp,
    level: old.level,
    message: old.message,
    service_name: 'svc',
    peer_service: 'INTERNAL',
    function_name: old.functionName,
    log_type: old.logType,
    trace_id: old.traceId,
    event_id: old.eventId,
    input_json: JSON.stringify(old.inputJSON),
    response_json: JSON.stringify(old.responseJSON),
    exception_message: old.exception?.message,
    exception_stack: old.exception?.stack,
  }));
  expect(draw(forestOf(lines))).toBe(picture`
    main
    CompanyLookupBatch completed, 4 items, 1 failed
      900000101 (1/4)
        lookupCompany <key>
      900000202 (2/4)
        lookupCompany <key>
      900000303 (3/4) ✕ HTTP 404:
        lookupCompany ✕ HTTP 404: <key>
        batchLookup ✕ HTTP 404: <key>
      900000404 (4/4)
        lookupCompany <key>
    main`);
});
