import { call, forestOf, run } from '../../tests/support/logs';
import { clockOf } from '../spans/judge/state';
import { reportJson, reportMarkdown, reportOf } from './report';

const DAY = 86_400_000;
const IDS = Array.from({ length: 12 }, (_, i) => `id-${1001 + i}`).with(0, '@all www.example.com');

/** Ten nights of two jobs. One always fails its first item, and a new one on the last night. Both meet an outage on the fifth. */
function nights() {
  const errorOf = (job, night, n) =>
    night === 4 && n > 4
      ? 'HTTP 503'
      : job === 'Bill' && n === 1
        ? 'Bad VAT'
        : job === 'Bill' && night === 9 && n === 7
          ? 'Duplicate'
          : undefined;
  const runOf = (name, night) =>
    run(
      IDS,
      (at, id, n) =>
        call(
          at + 1,
          at + 9,
          'post',
          { id },
          { service_name: name, peer_service: 'ledger', error: errorOf(name, night, n) }
        ),
      { name, service_name: name, start: night * DAY }
    );
  const forest = forestOf(['Bill', 'Pay'].map((name) => Array.from({ length: 10 }, (_, night) => runOf(name, night))));
  return reportOf(forest, clockOf(forest));
}
const report = nights();

test('JSON has each outage and each history once, and says which causes are new', () => {
  const { outages, histories, runs } = JSON.parse(reportJson(report));
  expect(outages).toMatchObject([{ peer: 'ledger', jobs: 2, failures: 16 }]);
  expect(runs.flatMap((each) => each.outages ?? [])).toEqual([0, 0]);
  expect(histories.map(({ name }) => name).sort()).toEqual(['Bill', 'Pay']);
  expect(histories.find(({ name }) => name === 'Bill')).toMatchObject({
    runs: 10,
    items: [{ item: IDS[0], runs: 10 }],
    causes: [{ status: 'new', runs: 1 }, { status: 'recurring', runs: 10 }, { status: 'gone' }],
  });
  expect(runs.find(({ name, start }) => name === 'Bill' && start.startsWith('2026-03-19'))).toMatchObject({
    novelty: '1 new cause, 1 known',
    causes: [{ status: 'known' }, { status: 'new' }],
  });
});

test('Markdown tells an outage once, puts a new cause first, and keeps log text in code spans', () => {
  const markdown = reportMarkdown(report);
  expect([/ledger answered 503 to 2 jobs/g, /Part of outage 1\./g].map((text) => markdown.match(text).length)).toEqual([
    1, 2,
  ]);
  expect(markdown).toContain('### Causes\n\n- 1 × `Duplicate (in post → ledger)` (new): `id-1007`');
  expect(markdown).toContain('- `@all www.example.com` keeps failing: 10 of 10 runs');
  expect(markdown.replace(/`[^`]*`/g, '')).not.toMatch(/@all|www/);
});

test('a cause that goes from 2 to 20 items of 30 is named in the history, and is a change', () => {
  const ids = Array.from({ length: 30 }, (_, i) => `id-${1001 + i}`);
  const night = (failing, i) =>
    run(ids, (at, id, n) => call(at + 1, at + 9, 'post', { id }, { error: n <= failing ? 'Quota' : undefined }), {
      start: i * DAY,
    });
  const forest = forestOf([2, 2, 2, 20].map(night));
  const markdown = reportMarkdown({
    ...reportOf(forest, clockOf(forest)),
    runs: reportOf(forest, clockOf(forest)).runs.slice(0, 1),
  });
  expect(markdown).toContain('- Far above the usual on 2026-03-13 09:00Z: 20 × `Quota (in post)`');
  expect(markdown.split('What changed')[1]).toMatch(/20/);
  expect(markdown).not.toContain('Nothing changed much');
});
