import fc from 'fast-check';
import { batchJob, memoryStore, shopRequest } from '../../../demo';
import { LokiStandIn, parseLogQL } from '../../../preview/standin';
import { rawLinesOf, T0 } from '../../../tests/support/logs';
import { anyLabel, labelIs, lineContains, lineMatches, quote } from '../../base/text/logqlText';
import { finish } from '../../base/work/slices';
import { lineReader } from '../../formats/read/readLine';
import { outlineStages } from '../../formats/read/stages';
import { buildForest } from '../../spans/buildForest';
import { subtree } from '../../spans/model/walk';
import { exploreUrl, paneFor } from './exploreLinks';
import { fitStages, urlBytes } from './fit';
import { countQuery, scopeStages, statusStages, withStages } from './logql';

const ALL = '{service_name=~".+"} # a comment';

function answer(entries, expr, { fromMs, toMs } = { fromMs: T0, toMs: T0 + 1e7 }) {
  const queries = [{ refId: 'A', expr }];
  const { error, frames } = new LokiStandIn({ store: memoryStore(entries) }).query({
    from: String(fromMs),
    to: String(toMs),
    queries,
  }).results.A;
  return error ?? frames[0].data.values[2];
}

test('any value is found by, and only by, the query made for it', () => {
  const value = fc.string({ minLength: 1, unit: fc.constantFrom(...'a"\\`.*+?()[]{}|^$#\n\t ø😀', '[[x]]', '${x}') });
  fc.assert(
    fc.property(value, (text) => {
      const entry = (v, line) => ({ ms: T0, stream: { service_name: 's' }, metadata: { v }, line });
      const entries = [entry(text, `<${text}>`), entry('other', '<b>')];
      for (const stage of [
        `| ${labelIs('v', [text])}`,
        `| ${labelIs('v', [text, 'zz'])}`,
        lineContains([`<${text}>`]),
        lineContains([`<${text}>`, 'zz']),
      ]) {
        expect(answer(entries, withStages(ALL, stage))).toEqual([`<${text}>`]);
        expect(() => parseLogQL(countQuery(withStages(ALL, stage), 1500))).not.toThrow();
      }
      // Nothing is left that Grafana would take for a variable.
      expect(quote(text)).not.toMatch(/\$|\[\[/);
    }),
    { seed: 5, numRuns: 150 }
  );
});

test('an empty value among others is found too', () => {
  const entries = ['', 'aa', 'bb'].map((v) => ({
    ms: T0,
    stream: { service_name: 's' },
    metadata: { v },
    line: `<${v}>`,
  }));
  const stages = [`| ${labelIs('v', ['', 'aa'])}`, lineContains(['aa', '']), lineMatches(['aa', ''])];
  expect(stages.map((stage) => answer(entries, withStages(ALL, stage)).length)).toEqual([2, 3, 3]);
});

test('stages that are split to fit a request pass the same lines', () => {
  const value = fc.string({ minLength: 1, unit: fc.constantFrom(...'ab"\\|()[]$\nø', ' or ', '| v="a" or v="b"') });
  fc.assert(
    fc.property(fc.uniqueArray(value, { minLength: 12, maxLength: 12 }), (values) => {
      const entries = values.map((v) => ({ ms: T0, stream: { service_name: 's' }, metadata: { v }, line: `<${v}>` }));
      const wanted = values.slice(2);
      for (const choice of [
        anyLabel(wanted.map((v) => labelIs('v', [v]))),
        lineContains(wanted.map((v) => `<${v}>`)),
      ]) {
        const stages = `!= ${quote(`<${wanted[0]}>`)} ${choice}`;
        const maxBytes = urlBytes(stages) - 1;
        const parts = fitStages(stages, maxBytes);
        expect(Math.max(...parts.map(urlBytes))).toBeLessThanOrEqual(maxBytes);
        expect(parts.flatMap((part) => answer(entries, withStages(ALL, part))).sort()).toEqual(
          wanted
            .slice(1)
            .map((v) => `<${v}>`)
            .sort()
        );
      }
    }),
    { seed: 5, numRuns: 40 }
  );
});

const asJsonLine = ({ ms, stream, metadata, line }) => ({
  ms,
  stream: { service_name: 'docker' },
  metadata: {},
  line: JSON.stringify({ ...stream, ...metadata, message: line }),
});

describe.each([
  ['camel', (entry) => entry],
  ['snake', (entry) => entry],
  ['current', (entry) => entry],
  ['camel', asJsonLine],
  ['current', asJsonLine],
])('in the %s dialect (%#)', (dialect, store) => {
  const service = 'we"ird\\ (svc) $x';
  const own = batchJob({ start: T0, items: 4, failures: [3], dialect, service }).map(store);
  const entries = [
    ...own,
    ...batchJob({ start: T0 + 1, items: 4, dialect, service, seed: 2, itemId: (n) => `other-${n}` }).map(store),
  ];
  const forest = finish(buildForest(rawLinesOf(entries)));
  const [job] = forest.roots;

  test("each span's Explore query returns its lines and no others", () => {
    for (const span of subtree(job)) {
      const lines = subtree(span).flatMap((each) => each.lines);
      const { expr, window } = paneFor('uid', lines, span === job);
      expect(answer(entries, expr, window).sort()).toEqual(lines.map((line) => line.raw.text).sort());
    }
  });

  test("the outline's stages find the status lines and the errors", () => {
    const { status, errors } = outlineStages(rawLinesOf(entries), lineReader({}));
    const count = (stages) => answer(entries, withStages(ALL, stages)).length;
    expect([
      count(status[0]),
      count(errors[0]),
      count(scopeStages(job.lines[0])),
      count(statusStages(job.lines[0])[0]),
    ]).toEqual([4, 1, own.length, 2]);
  });
});

test('a mapped trace is found by the text of its lines', () => {
  const entries = [1, 2].flatMap((n) => shopRequest(T0, n));
  const [root] = finish(buildForest(rawLinesOf(entries), { mapping: { traceIdField: 'requestId' } })).roots;
  expect(
    paneFor(
      'uid',
      subtree(root).flatMap((span) => span.lines),
      false
    ).expr
  ).toBe('{service_name=~".+"} |= "req-001"');
});

test('the URL is the documented one, with absolute times', () => {
  const pane = { datasourceUid: 'l', expr: '{a="&#%"}', window: { fromMs: 1, toMs: 2 } };
  const { pathname, searchParams } = new URL(exploreUrl([pane, pane], 3), 'http://grafana.test');
  const decoded = {
    datasource: 'l',
    queries: [{ refId: 'A', datasource: { type: 'loki', uid: 'l' }, expr: pane.expr, queryType: 'range' }],
    range: { from: '1', to: '2' },
  };
  expect([pathname, searchParams.get('schemaVersion'), searchParams.get('orgId')]).toEqual(['/explore', '1', '3']);
  expect(Object.values(JSON.parse(searchParams.get('panes')))).toEqual([decoded, decoded]);
});
