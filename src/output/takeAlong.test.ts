import { call, forestOf, iso, named, picture, run } from '../../tests/support/logs';
import { finish } from '../base/work/slices';
import { clockOf } from '../spans/judge/state';
import { code, runMarkdown } from './markdown';
import { mermaidOf } from './mermaid';
import { reportJson, reportMarkdown, reportOf } from './report';
import { summarizeRun } from './summary';

const summaryOf = (forest, link?) => runMarkdown(finish(summarizeRun(forest.runs[0], clockOf(forest))), { link });

describe('Markdown', () => {
  test.each([
    ['plain', '`plain`'],
    ['a `b` c', '``a `b` c``'],
    ['``', '``` `` ```'],
    ['', '` `'],
  ])('%j is the code span %j', (text, span) => expect(code(text)).toBe(span));

  test('log text is only ever inside a code span on one line', () => {
    const hostile = '`\n\n# @all <img src=x> [a](http://b) \x1b[31m';
    const ids = ['a', 'b', 'c'].map((id) => id + hostile);
    const work = (at, id) => call(at + 1, at + 5, 'save', { id }, { error: hostile, peer_service: hostile });
    const markdown = summaryOf(forestOf(run(ids, work, { name: hostile, service_name: hostile })));
    expect(markdown).toContain('@all');
    expect(markdown.replace(/(`+)(?!`).*?(?<!`)\1(?!`)/g, '')).not.toMatch(/@all|<img|\]\(|`|\p{Cc}(?<!\n)/u);
  });

  test('a report gives each run its verdict and its changes, against the last good run or else the previous one', () => {
    const work = (error?) => (at, id, n) =>
      call(at + 1, at + 5, 'save', { id }, { error: n === 2 ? error : undefined });
    const errors = ['Full', 'Full', undefined, 'Full', '@all <b>'];
    const forest = forestOf(errors.map((error, i) => run(['a', 'b', 'c'], work(error), { start: i * 60_000 })));
    const report = reportOf(forest, clockOf(forest));
    const runs = JSON.parse(reportJson(report)).runs.sort((a, b) => a.start.localeCompare(b.start));
    expect(runs.map(({ comparison }) => comparison && [comparison.basis, comparison.start])).toEqual([
      undefined,
      ['previous', iso(0)],
      ['previous', iso(60_000)],
      ['last good', iso(120_000)],
      ['last good', iso(120_000)],
    ]);
    expect(runs[4]).toMatchObject({
      verdict: '1 of 3 items failed (b), with @all <b>.',
      comparison: { changes: [{ measure: 'cause', verdict: 'new', before: 0, now: 1 }] },
    });
    const markdown = reportMarkdown(report);
    expect(markdown).toContain(`compared with the previous one, of ${iso(0)} (with failures).`);
    expect(markdown).toContain('- Items: 2 fine, 1 failed\n');
    expect(markdown).toContain('- 1 item failed with `@all <b> (in save)`, and none did in the other run.');
  });

  test('a link cannot end early', () => {
    const markdown = summaryOf(forestOf(run(['a'], () => [])), 'http://g/d?q=(a) b');
    expect(markdown).toContain('[Open in Grafana](http://g/d?q=%28a%29%20b)');
  });
});

describe('Mermaid', () => {
  test('an item is its calls to their peers, in the order of time', () => {
    const work = (at, id) => [
      call(at + 1, at + 9, 'read', { id }, { peer_service: 'crm' }),
      call(at + 10, id === 'a' ? at + 30 : undefined, 'save', { id }, { peer_service: 'bank', error: 'No; <b>' }),
    ];
    const forest = forestOf(run(['a', 'b'], work, { ended: false }));
    expect(mermaidOf(named(forest, 'a'))).toBe(picture`
      sequenceDiagram
        participant p1 as svc
        participant p2 as crm
        participant p3 as bank
        p1->>p2: read
        p2-->>p1: 8 ms
        p1->>p3: save
        p3--xp1: No#59; #60;b#62; (20 ms)
    `);
    expect(mermaidOf(named(forest, 'b'))).toMatch(/save\n {2}Note over p3: no response$/);
  });
});
