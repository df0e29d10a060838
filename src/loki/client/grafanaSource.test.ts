import { Observable, of } from 'rxjs';
import { grafanaSource } from './grafanaSource';

const query = jest.fn();
jest.mock('@grafana/data', () => ({ dateTime: (ms) => ms }));
jest.mock('@grafana/runtime', () => ({ getDataSourceSrv: () => ({ get: async () => ({ query }) }) }));

const frame = (...texts) => ({
  fields: [
    { name: 'labels', values: texts.map(() => ({})) },
    { name: 'Time', values: texts.map(() => 5) },
    { name: 'Line', values: texts },
  ],
});
const page = (signal = new AbortController().signal) =>
  grafanaSource({ requestId: 'Q1', scopedVars: {} }, { refId: 'A', expr: '{a="b"}', direction: 'forward' }).page(
    '|= "x"',
    { fromMs: 1, toMs: 9 },
    50,
    signal
  );

beforeEach(() => query.mockReset());

test('a page is the last step of a split reply, asked backward under an id of its own', async () => {
  query.mockReturnValue(of({ data: [frame('a')] }, { data: [frame('a', 'b')] }));
  expect((await page()).map((line) => line.text)).toEqual(['a', 'b']);
  const [{ requestId, range, targets }] = query.mock.calls[0];
  expect([requestId === 'Q1', range.from, range.to, targets]).toEqual([
    false,
    1,
    9,
    [{ refId: 'A', expr: '{a="b"} |= "x"', direction: 'backward', maxLines: 50, queryType: 'range' }],
  ]);
});

test('an error in the reply is thrown', async () => {
  query.mockReturnValue(of({ data: [frame('a')], errors: [{ data: { message: 'too many requests' } }] }));
  await expect(page()).rejects.toThrow('too many requests');
});

test('a reply with no frames is an empty page only if Loki answers at all', async () => {
  query.mockImplementation(({ targets }) => of({ data: targets[0].expr === 'vector(1)' ? [{ fields: [] }] : [] }));
  expect(await page()).toEqual([]);
  query.mockImplementation(() => of({ data: [] }));
  await expect(page()).rejects.toThrow('Loki did not answer');
});

test('an abort unsubscribes from the request', async () => {
  const controller = new AbortController();
  const unsubscribed = jest.fn();
  query.mockReturnValue(
    new Observable(() => {
      queueMicrotask(() => controller.abort());
      return unsubscribed;
    })
  );
  await expect(page(controller.signal)).rejects.toBeDefined();
  expect(unsubscribed).toHaveBeenCalled();
});
