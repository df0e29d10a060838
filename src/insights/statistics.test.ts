import { checkout } from '../../demo';
import { forestOfHops, hop } from '../../tests/support/hops';
import { firing, KILN_MAPPING } from '../../tests/support/kiln';
import { call, forestOf, rawLinesOf, T0 } from '../../tests/support/logs';
import { finish } from '../base/work/slices';
import { buildForest } from '../spans/buildForest';
import { byEdge, edgeNamed } from './callGraph';
import { byCaller, byFunction, byService, NO_VALUE } from './groupings';
import { statistics } from './statistics';

const edges = ({ spans }) =>
  finish(statistics(spans, byEdge))
    .map(({ name, count }) => `${edgeNamed(name).join(' → ')} ×${count}`)
    .sort();

test('groups by the callers that the lines name, and gives a call with no response no time', () => {
  const { spans } = forestOf([
    call(0, 30, 'get', { id: 1 }, { client_name: '__proto__' }),
    call(100, undefined, 'get', { id: 2 }, { client_name: '__proto__' }),
    call(200, 210, 'get', { id: 3 }),
  ]);
  expect(finish(statistics(spans, byCaller('Client')))).toMatchObject([
    { name: '__proto__', count: 2, open: 1, totalMs: 30 },
    { name: NO_VALUE, count: 1 },
  ]);
});

test('counts the items of a described format, which have no calls', () => {
  const lines = rawLinesOf(firing('f1', 'big', 0, 3, { cracks: [2] }));
  const { spans } = finish(buildForest(lines, { mapping: KILN_MAPPING }));
  expect(finish(statistics(spans, byService))).toMatchObject([{ count: 3, errors: 1, totalMs: 2700 }]);
  expect(finish(statistics(spans, byFunction)).map(({ name }) => name)).toEqual(['pot-1', 'pot-2', 'pot-3']);
});

test.each([
  [9, undefined, undefined],
  [10, 5, 10],
])('of %i calls that ended, p50 is %s and p95 is %s', (count, p50, p95) => {
  const ended = Array.from({ length: count }, (_, n) => call(100 * n, 101 * n + 1, 'get', { id: n }));
  const { spans } = forestOf([...ended, call(5000, undefined, 'get', { id: 99 })]);
  expect(finish(statistics(spans, byFunction))).toMatchObject([{ count: count + 1, p50, p95 }]);
});

test.each([undefined, 'unknown_service'])('the service %s is no name', (service) => {
  const { spans } = forestOfHops([hop(0, 9, 'a', 'r', undefined, { service })]);
  expect(finish(statistics(spans, byService))).toMatchObject([{ name: NO_VALUE }]);
});

describe('who calls whom', () => {
  test('has a service that is called beside the peer that its caller names', () => {
    const forest = finish(buildForest(rawLinesOf(checkout(T0, 1)), {}));
    expect(edges(forest).map((edge) => edge.replaceAll('sovdev-test-', ''))).toEqual([
      'orders → payments ×1',
      'orders → stock ×1',
      'payments → SYS2000002 ×1',
      'stock → SYS2000001 ×1',
      'web → orders ×1',
    ]);
  });

  test('counts a call once where its peer is another name for the service below', () => {
    const hops = [
      hop(0, 9, 'a', 'r', undefined, { peer_service: 'SYS1' }),
      hop(1, 8, 'b', 'b', 'r', { service: 'api' }),
    ];
    expect(edges(forestOfHops(hops))).toEqual(['web → SYS1 ×1']);
  });

  test('makes up no caller for spans whose parent is missing', () => {
    expect(edges(forestOfHops([hop(0, 9, 'a', 'a', 'x'), hop(1, 8, 'b', 'b', 'x', { service: 'api' })]))).toEqual([]);
  });
});
