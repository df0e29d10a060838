import fc from 'fast-check';
import { forestOfHops, hop } from '../../../../../tests/support/hops';
import { finish } from '../../../../base/work/slices';
import { byEdge } from '../../../../insights/callGraph';
import { statistics } from '../../../../insights/statistics';
import { layOut } from './layOut';
import { MAX_EDGES, MAX_NODES, networkOf } from './network';

const networkOfHops = (hops) => networkOf(finish(statistics(forestOfHops(hops).spans, byEdge)));
const arrows = ({ nodes, edges }) => edges.map(({ from, to }) => `${nodes[from].name} → ${nodes[to].name}`);
const callTo = (peer, id, more = {}, ms = 9) =>
  hop(0, ms, 'get', id, undefined, { req: id, peer_service: peer, ...more });
const answer = (id, service, more = {}) => hop(1, 8, 'serve', `${id}-in`, id, { req: id, service, ...more });

test('a peer that one service answers for is that service, also for a call that got no answer', () => {
  const network = networkOfHops([
    callTo('SYS1', 'a'),
    answer('a', 'api', { peer_service: 'db' }),
    callTo('SYS1', 'b', { code: 1 }),
  ]);
  expect(arrows(network)).toEqual(['api → db', 'web → api']);
  expect(network.edges[1].row).toMatchObject({ count: 2, errors: 1 });
  expect(network.nodes).toEqual([
    { name: 'api', isService: true, aliases: ['SYS1'] },
    { name: 'db', isService: false, aliases: [] },
    { name: 'web', isService: true, aliases: [] },
  ]);
});

test('a peer that several services answer for stays a peer', () => {
  const hops = [callTo('gateway', 'a'), answer('a', 'api'), callTo('gateway', 'b'), answer('b', 'auth')];
  expect(arrows(networkOfHops(hops))).toEqual(['web → gateway']);
});

test('of too many peers, the one that failed is kept, though it took the least time', () => {
  const slow = Array.from({ length: 40 }, (_, n) => callTo(`peer-${n}`, `s${n}`));
  const network = networkOfHops([...slow, callTo('broken', 'x', { code: 1 }, 1)]);
  expect(network.nodes).toHaveLength(MAX_NODES);
  expect(arrows(network)).toContain('web → broken');
});

test('few names with too many arrows are cut too', () => {
  const hops = Array.from({ length: 64 }, (_, n) => callTo(`s${n % 8}`, `c${n}`, { service: `s${n >> 3}` }));
  expect(networkOfHops(hops).edges).toHaveLength(MAX_EDGES);
});

test('other times give the same order', () => {
  const withTimes = (a, b) => arrows(networkOfHops([callTo('db', 'a', {}, a), callTo('cache', 'b', {}, b)]));
  expect(withTimes(1, 9)).toEqual(withTimes(9, 1));
});

test('with any cycles and self-calls, boxes lie apart and in the picture, and each line joins its nodes', () => {
  const ends = fc.uniqueArray(fc.tuple(fc.nat(4), fc.nat(4)), { minLength: 1, maxLength: 9, selector: String });
  const gap = (a, b) =>
    Math.max(
      Math.abs(a.x - b.x) - (a.width + (b.width ?? 0)) / 2,
      Math.abs(a.y - b.y) - (a.height + (b.height ?? 0)) / 2
    );
  fc.assert(
    fc.property(ends, fc.constantFrom('LR', 'TB'), (pairs, direction) => {
      const shape = {
        nodes: [62, 190, 100, 62, 150].map((width, n) => ({ width, height: n % 2 ? 48 : 30 })),
        edges: pairs.map(([from, to], n) => ({ from, to, width: n % 2 ? 96 : 160, height: n % 3 ? 20 : 56 })),
      };
      const { nodes, edges, left, top, width, height } = layOut(shape, direction);
      const boxes = [...nodes, ...edges.map(({ label }) => label)];
      const isOutside = (box) =>
        Math.abs(box.x - left - width / 2) > (width - (box.width ?? 0)) / 2 ||
        Math.abs(box.y - top - height / 2) > (height - (box.height ?? 0)) / 2;
      expect([...boxes, ...edges.flatMap(({ points }) => points)].filter(isOutside)).toEqual([]);
      expect(boxes.filter((a) => boxes.some((b) => a !== b && gap(a, b) < 0))).toEqual([]);
      edges.forEach(({ points }, n) => {
        expect(gap(nodes[pairs[n][0]], points[0])).toBeCloseTo(0);
        expect(gap(nodes[pairs[n][1]], points.at(-1))).toBeCloseTo(0);
      });
    }),
    { seed: 23, numRuns: 40 }
  );
});
