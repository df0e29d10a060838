import fc from 'fast-check';
import { call, draw, forestOf, progress, status } from '../../../../tests/support/logs';
import { finish } from '../../../base/work/slices';
import { linesOfObjects } from '../../../input/files/objects';
import { copyOf } from '../../../input/rawLine';
import { toOtlp } from '../../../output/otlp';
import { buildForest } from '../../buildForest';
import { clockOf } from '../../judge/state';
import { pathTo } from '../../model/walk';

const ID_STYLES = {
  counter: (n) => String(n),
  offset: (n) => String(4000 + n * 3),
  padded: (n) => `customer-${String(n).padStart(3, '0')}`,
  file: (n) => `scan_${n}.pdf`,
  mail: (n) => `user${n}@example.org`,
  uuid: (n) => `${((n * 2654435761) >>> 0).toString(16).padStart(8, '0')}-1111-4222-8333-444455556666`,
};
const KEY_STYLES = {
  field: (id) => ({ id }),
  nested: (id) => ({ record: { ref: id } }),
  url: (id) => ({ url: `/api/v2/things/${encodeURIComponent(id)}?page=1` }),
};

const job = fc.record({
  items: fc.integer({ min: 4, max: 40 }),
  workers: fc.constantFrom(1, 1, 3, 8),
  isAfter: fc.boolean(),
  sharesTrace: fc.boolean(),
  calls: fc.integer({ min: 1, max: 2 }),
  ids: fc.constantFrom(...Object.keys(ID_STYLES)),
  key: fc.constantFrom(...Object.keys(KEY_STYLES)),
  dice: fc.infiniteStream(fc.noBias(fc.integer({ min: 0, max: 999 }))),
});

/** Runs a job, and notes in each line the job and item that it truly belongs to. */
function simulate({ items, workers, isAfter, sharesTrace, calls, ids, key, dice }, name, start = 0) {
  const roll = (sides) => dice.next().value % sides;
  const own = { fn: name, true_job: name, ...(sharesTrace && { trace_id: name }) };
  const lines = [status(start, 'Started', { ...own, name, input: { totalItems: items } })];
  const free = Array(workers).fill(start);
  const failed = [];
  for (let n = 1; n <= items; n++) {
    const worker = free.indexOf(Math.min(...free));
    const id = ID_STYLES[ids](n);
    const truth = { true_job: name, true_item: id };
    let ms = free[worker] + roll(2);
    const began = ms;
    for (let step = 0; step < calls && !failed.includes(id); step++) {
      const tries = [[false], [false], [false], [false], [true, false], [true, true]][roll(6)];
      tries.forEach((fails, attempt) => {
        const input = { ...KEY_STYLES[key](id), attempt: attempt + 1, lines: roll(9) + 1 };
        lines.push(
          ...call((ms += roll(2)), (ms += 1 + roll(25)), `${name}-step${step}`, input, {
            ...truth,
            error: fails && 'no',
          })
        );
      });
      if (tries.at(-1)) {
        failed.push(id);
      }
    }
    lines.push(progress(isAfter ? (ms += roll(2)) : began, id, n, items, { ...own, ...truth }));
    free[worker] = ms;
  }
  const end = Math.max(...free) + roll(2);
  for (let ms = start + 7, beat = 1; ms < end; ms += 70, beat++) {
    lines.push(...call(ms, ms + 3, 'reportUsage', { tick: beat % 3, attempt: 1 }));
  }
  return { lines: [...lines, status(end, 'Completed', { ...own, name })], failed, end };
}

function misplaced(forest) {
  return forest.spans.flatMap((span) => {
    const [jobName, item] = ['job', 'item'].map((role) => pathTo(span).find((above) => above.role === role)?.name);
    const isRight = ({ fields }) => fields.true_job === jobName && fields.true_item === item;
    return span.lines
      .filter((line) => !isRight(line))
      .map((line) => `${line.message} of ${line.fields.true_item} under ${jobName}/${item}`);
  });
}

const SEEDED = { seed: 20260310, numRuns: 40, endOnFailure: true };

test('any keyed job is linked line for line, with the right failures', () => {
  fc.assert(
    fc.property(job, (shape) => {
      const { lines, failed } = simulate(shape, 'A');
      const forest = forestOf(lines);
      expect(misplaced(forest)).toEqual([]);
      expect(
        forest.spans
          .filter((span) => span.role === 'item' && span.outcome === 'error')
          .map((span) => span.name)
          .sort()
      ).toEqual(failed.sort());
    }),
    SEEDED
  );
});

test('so are two jobs in one process, even with the same ids', () => {
  fc.assert(
    fc.property(job, job, fc.integer({ min: 5, max: 200 }), (a, b, lag) => {
      const lines = [...simulate(a, 'A').lines, ...simulate(b, 'B', lag).lines];
      expect(misplaced(forestOf(lines))).toEqual([]);
    }),
    SEEDED
  );
});

test('the order of the input and second deliveries change nothing, and no line is lost', () => {
  fc.assert(
    fc.property(job, job, fc.infiniteStream(fc.noBias(fc.nat())), (a, b, dice) => {
      const { lines } = linesOfObjects([...simulate(a, 'A').lines, ...simulate(b, 'B', 20).lines], 'test');
      const again = [...lines, ...lines.filter(() => dice.next().value % 3 === 0).map((line) => copyOf(line))];
      const shuffled = again
        .map((line) => [dice.next().value, line])
        .sort(([x], [y]) => x - y)
        .map(([, line]) => line);
      const [plain, mixed] = [lines, shuffled].map((input) => finish(buildForest(input)));
      expect(draw(mixed)).toBe(draw(plain));
      expect(JSON.stringify(toOtlp(mixed, clockOf(mixed)))).toBe(JSON.stringify(toOtlp(plain, clockOf(plain))));
      expect(mixed.spans.flatMap((span) => span.lines.map((line) => line.raw.id)).sort()).toEqual(
        lines.map((line) => line.id).sort()
      );
      expect(new Set(mixed.spans.map((span) => span.id)).size).toBe(mixed.spans.length);
    }),
    { ...SEEDED, numRuns: 10 }
  );
});
