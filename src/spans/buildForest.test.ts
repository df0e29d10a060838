import fc from 'fast-check';
import { batchJob, checkout, otelRequest } from '../../demo';
import { dump } from '../../tests/support/dump';
import { call, draw, iso, rawLinesOf, T0 } from '../../tests/support/logs';
import { finish } from '../base/work/slices';
import { sortInSlices } from '../base/work/sorting';
import { linesOfObjects } from '../input/files/objects';
import { buildForest } from './buildForest';
import { ForestBuilder } from './refresh/forestBuilder';
import * as everyFormat from './refresh/everyFormat';

const job = (n, more = {}) => batchJob({ start: T0 + n * 50, items: 6, failures: [2], seed: n, ...more });
const copies = (lines) => lines.map((line) => ({ ...line, memo: undefined }));

test('a refresh reads only new lines, changes no forest that it has given, and links only if lines have changed', () => {
  const lines = rawLinesOf([...job(1, { stopAfter: 3 }), ...job(2)]);
  const builder = new ForestBuilder({}, everyFormat);
  const before = finish(builder.build(lines.slice(0, -20)));
  const drawn = dump(before);
  const [after, again] = [lines, [...lines]].map((each) => finish(builder.build(each)));
  expect([after.lines[0] === before.lines[0], again.roots === after.roots]).toEqual([true, true]);
  expect(after.spans.filter((span) => before.spans.includes(span))).toEqual([]);
  expect(dump(before)).toEqual(drawn);
});

test('whatever comes, goes or is dropped halfway, the result is that of a fresh start', () => {
  const downstream = job(1)
    .filter(({ metadata }) => metadata.span_id)
    .map((entry) => ({ ...entry, stream: { service_name: 'db' }, metadata: { trace_id: entry.metadata.trace_id } }));
  const entries = [
    ...job(1),
    ...job(2, { dialect: 'camel', stopAfter: 3 }),
    ...job(9),
    ...checkout(T0, 3),
    ...otelRequest(T0, 3),
    ...downstream,
  ];
  const step = fc.record({
    picks: fc.subarray(
      entries.map((_, i) => i),
      { minLength: 60 }
    ),
    droppedAfter: fc.option(fc.nat(40)),
  });
  fc.assert(
    fc.property(fc.array(step, { minLength: 3, maxLength: 7 }), (steps) => {
      const all = rawLinesOf(entries);
      const builder = new ForestBuilder({}, everyFormat);
      for (const { picks, droppedAfter } of steps) {
        const lines = picks.map((i) => all[i]);
        const dropped = builder.build(all.slice(droppedAfter ?? 0));
        for (let slices = droppedAfter ?? 0; slices > 0; slices--) {
          dropped.next();
        }
        const [again, fresh] = [builder.build(lines), buildForest(copies(lines))].map(finish);
        expect([draw(again), again.notices.map(({ text }) => text).sort()]).toEqual([
          draw(fresh),
          fresh.notices.map(({ text }) => text).sort(),
        ]);
      }
    }),
    { seed: 8, numRuns: 40 }
  );
});

test('so it is where lines only come: late, twice, or on a trace that joins two processes', () => {
  const entries = [...job(1), ...checkout(T0, 3), ...job(2, { dialect: 'camel' }), ...otelRequest(T0, 3), ...job(9)];
  const arrival = fc.array(fc.nat(12), { minLength: entries.length, maxLength: entries.length });
  fc.assert(
    fc.property(arrival, fc.array(fc.integer({ min: 1, max: 25 }), { minLength: 8 }), (delays, sizes) => {
      const inTime = rawLinesOf(entries).sort((a, b) => a.ms - b.ms);
      const all = inTime
        .flatMap((line, i) => [[i + delays[i], line], ...(delays[i] === 0 ? [[i + 5, { ...line }]] : [])])
        .sort(([a], [b]) => a - b)
        .map(([, line]) => line);
      const builder = new ForestBuilder({}, everyFormat);
      let count = 0;
      for (const size of sizes) {
        const lines = all.slice(0, (count += size));
        const [again, fresh] = [builder.build(lines), buildForest(copies(lines))].map(finish);
        expect(dump(again)).toEqual(dump(fresh));
      }
    }),
    { seed: 10, numRuns: 15 }
  );
});

test("a refresh keeps a thread's lines in its step, beside a call that names an item with several tries", () => {
  const mapping = { jobNameField: 'job', itemField: 'step', outcomeField: 'state', threadField: 'thread' };
  const step = (ms, state) => ({ time: iso(ms), job: 'Load', step: 'a::read-1', state, thread: 'main' });
  const objects = [
    ...[step(0, 'started'), step(5, 'failed'), step(10, 'started'), step(50, 'done')],
    { time: iso(20), thread: 'main', requestId: 'r-1', message: 'Reading' },
    ...call(20, 30, 'look', { id: 'a::read-1' }),
  ];
  const { lines } = linesOfObjects(objects, 'test');
  const builder = new ForestBuilder({ ...mapping, when: [{ job: '<_>' }] }, everyFormat);
  const [first, again] = [lines, [...lines]].map((each) => draw(finish(builder.build(each))));
  expect(first).not.toContain('Reading');
  expect(again).toBe(first);
});

test('the sort agrees with the built-in one, whatever order the values come in', () => {
  const runs = fc.array(fc.tuple(fc.nat(20_000), fc.nat(6000), fc.constantFrom(1, -1, 7919)), { maxLength: 5 });
  fc.assert(
    fc.property(runs, (parts) => {
      const values = parts.flatMap(([from, length, stride]) =>
        Array.from({ length }, (_, i) => (from + i * stride) % 30_011)
      );
      expect(finish(sortInSlices([...values], (a, b) => a - b)).join()).toBe(values.sort((a, b) => a - b).join());
    }),
    { seed: 9, numRuns: 30 }
  );
});
