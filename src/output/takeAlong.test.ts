import { call, forestOf, named, picture, run } from '../../tests/support/logs';
import { finish } from '../base/work/slices';
import { clockOf } from '../spans/judge/state';
import { code, runMarkdown } from './markdown';
import { mermaidOf } from './mermaid';
import { summarizeRun } from './summary';

const summaryOf = (forest, link?) => runMarkdown(finish(summarizeRun(forest.runs[0], clockOf(forest))), link);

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
