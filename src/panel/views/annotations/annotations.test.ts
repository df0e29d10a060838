import { clustersOf, readAnnotations } from './annotations';

const frame = (columns: Record<string, unknown[]>, name?: string) => ({
  name,
  length: columns.time.length,
  fields: Object.entries(columns).map(([name, values]) => ({ name, values })),
});

test('exemplars and rows with no time are left out, and odd cells become text', () => {
  const frames = [
    frame({ time: [5] }, 'exemplar'),
    frame({ time: [9, null, 3], timeEnd: [0, 1, 7], text: [404, 'x', null], tags: ['a', null, [1]] }),
  ];
  expect(readAnnotations(frames)).toMatchObject([
    { fromMs: 3, toMs: 7, text: '', tags: ['1'] },
    { fromMs: 9, toMs: 9, text: '404', tags: [] },
  ]);
});

test('regions are cut at the scale’s ends, and near moments share a marker', () => {
  const annotations = readAnnotations([
    frame({ time: [-50, -9, 20, 25, 31, 90, 101], timeEnd: [40, 0, 0, 27, 0, 500] }),
  ]);
  const clusters = clustersOf(annotations, { fromMs: 0, toMs: 100 }, 100);
  expect(clusters.map(({ left, width, members }) => [left, width, members.length])).toEqual([
    [0, 40, 1],
    [90, 10, 1],
    [20, 0, 2],
    [31, 0, 1],
  ]);
});
