import fc from 'fast-check';
import { batchJob } from '../../demo';
import { forestOfHops, hop } from '../../tests/support/hops';
import { firing, KILN_MAPPING } from '../../tests/support/kiln';
import { call, forestOf, picture, rawLinesOf, run, T0 } from '../../tests/support/logs';
import { finish } from '../base/work/slices';
import { buildForest } from '../spans/buildForest';
import { mergeFlame } from './flame';
import { layOutFlame, MAX_LEVELS } from './flameLayout';

const flameOf = ({ roots }) => finish(mergeFlame(roots));
const draw = ({ name, peer, totalMs, spans, children }, indent = '') =>
  [
    `${indent}${name}${peer && ` → ${peer}`} ${totalMs} ms ×${spans.length}`,
    ...children.map((child) => draw(child, `${indent}  `)),
  ].join('\n');
const widths = ({ root }, minWidth = 0.001) =>
  layOutFlame(root, minWidth).map(({ frame, width }) => [frame.name, Math.round(100 * width)]);

test('merges by function and peer, with the time between calls apart', () => {
  const flame = flameOf(
    forestOfHops([
      hop(0, 100, 'root', 'r'),
      hop(10, 30, 'get', 'a', 'r', { peer_service: 'db' }),
      hop(30, 60, 'get', 'b', 'r', { peer_service: 'db', code: 1 }),
      hop(70, 80, 'get', 'c', 'r', { peer_service: 'cache' }),
    ])
  );
  expect(draw(flame.root)).toBe(picture`
    root 100 ms ×1
      get → db 50 ms ×2
      get → cache 10 ms ×1
      between calls 40 ms ×1`);
  expect(flame.root.children[0].errors).toBe(1);
});

test('the items of a job are one frame, whose id holds as the job grows', () => {
  const job = (ids) => flameOf(forestOf(run(ids, (at, id) => call(at + 10, at + 50, 'save', { id })))).root;
  const [items] = job(['a-1', 'a-2', 'a-3']).children;
  expect([items.name, items.spans.length, draw(items.children[0])]).toEqual(['items', 3, 'save 120 ms ×3']);
  expect(job(['a-1', 'a-2']).children[0].id).toBe(items.id);
});

test('parallel parts keep their times, and share the time in which they ran', () => {
  const flame = flameOf(forestOfHops([hop(0, 100, 'root', 'r'), hop(0, 80, 'a', 'a', 'r'), hop(0, 80, 'b', 'b', 'r')]));
  expect([flame.root.parallel, ...flame.root.children.map(({ totalMs }) => totalMs)]).toEqual([2, 80, 80, 20]);
  expect(widths(flame).map(([, width]) => width)).toEqual([100, 40, 40, 20]);
});

test('a part that outlasts its parent widens it, and is not called parallel', () => {
  const { root } = flameOf(forestOfHops([hop(0, 10, 'send', 'r'), hop(20, 110, 'consume', 'a', 'r')]));
  expect(root).toMatchObject({ totalMs: 10, extentMs: 100, parallel: 1 });
});

test('the time after a call with no response is not put down as time between calls', () => {
  const work = (at, id, n) => [
    call(at + 10, n === 2 ? undefined : at + 30, 'read', { id }),
    call(at + 60, at + 70, 'save', { id }),
  ];
  const { frames, unanswered } = flameOf(forestOf(run(['a-1', 'a-2', 'a-3'], work)));
  expect(unanswered.map(({ name }) => name)).toEqual(['read']);
  expect(frames.find(({ name }) => name === 'read')).toMatchObject({ totalMs: 40, open: 1 });
  expect(frames.find(({ kind }) => kind === 'doubt').totalMs).toBe(50);
});

test('the items of a described format go by their names, and narrow ones are drawn as one', () => {
  const flame = flameOf(finish(buildForest(rawLinesOf(firing('f1', 'big', 0, 60)), { mapping: KILN_MAPPING })));
  expect(draw(flame.root.children[0])).toBe('pot-1 900 ms ×1');
  expect(widths(flame, 0.05).map(([name]) => name)).toEqual(['big', '60 more', 'between items']);
});

test('a chain of 12,000 spans overflows no stack', () => {
  const chain = Array.from({ length: 12_000 }, (_, i) => hop(0, 10, 'f', `s${i}`, i > 0 ? `s${i - 1}` : undefined));
  const flame = flameOf(forestOfHops(chain));
  expect([flame.frames.length, widths(flame).length]).toEqual([12_000, MAX_LEVELS]);
});

test('yields while it merges a large job', () => {
  const { roots } = finish(buildForest(rawLinesOf(batchJob({ start: T0, items: 1000 })), {}));
  expect([...mergeFlame(roots)].length).toBeGreaterThan(4);
});

test('in any tree, every span is in one frame, and a box lies within the one above', () => {
  const part = fc.tuple(fc.nat(100), fc.nat(100), fc.constantFrom('a', 'b'), fc.nat());
  fc.assert(
    fc.property(fc.array(part, { minLength: 1, maxLength: 25 }), (parts) => {
      const hops = parts.map(([from, ms, name, up], i) =>
        hop(from, from + ms, name, `s${i}`, i > 0 ? `s${up % i}` : undefined)
      );
      const { root, frames } = flameOf(forestOfHops(hops));
      expect(frames.flatMap(({ kind, spans }) => (kind === 'work' ? spans : []))).toHaveLength(parts.length);
      for (const { above, left, width } of layOutFlame(root, 0.001).slice(1)) {
        expect(left).toBeGreaterThanOrEqual(above.left);
        expect(left + width).toBeLessThanOrEqual(above.left + above.width + 1e-9);
      }
    })
  );
});
