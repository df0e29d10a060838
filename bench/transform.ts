import { readFileSync } from 'node:fs';
import { serialize } from 'node:v8';
import type { LogEntry } from '../demo';
import type { WireReply } from '../preview/standin';
import { finish } from '../src/base/work/slices';
import type { Mapping } from '../src/formats/mapping';
import { lineReader } from '../src/formats/read/readLine';
import { type Frame, readFrames, rowCount } from '../src/input/frames';
import type { Loaded } from '../src/loki/coverage/loaded';
import { Loader } from '../src/loki/paging/loader';
import type { Forest } from '../src/spans/model/span';
import { ForestBuilder } from '../src/spans/refresh/forestBuilder';
import { median } from './report';
import { repliesOf, type Shape, SHAPES } from './shapes';
import * as everyFormat from '../src/spans/refresh/everyFormat';

export interface TransformFigures {
  /** Parsing the reply, and each line that is JSON. */
  readonly parseMs: number;
  readonly firstMs: number;
  readonly framesMb: number;
  readonly keptMb: number;
  /** What it would cost the main thread to hand the frames to a worker. */
  readonly copyMs: number;
  /** With the newest page delivered again, and with every line. */
  readonly refreshMs: number;
  readonly redeliveryMs: number;
}

/** The most that Loki returns for a query, unless it has been set otherwise. */
const PAGE = 5000;
const REFRESHES = 11;

export function parse(replies: readonly string[]): Frame[] {
  return replies
    .flatMap((text) => (JSON.parse(text) as WireReply).results.A.frames)
    .map(({ schema, data }) => ({ fields: schema.fields.map((field, i) => ({ ...field, values: data.values[i] })) }));
}

/** What the panel's data hook does with a reply, without the pauses. Nothing here needs a further page. */
export function panel(mapping: Mapping): (frames: readonly Frame[], toMs?: number, limit?: number) => Forest {
  let loaded: Loaded | undefined;
  const loader = new Loader({ onLines: (lines) => (loaded = lines), onStatus: () => undefined });
  const builder = new ForestBuilder(mapping, everyFormat);
  const source = { page: () => Promise.reject(new Error('No page is missing.')), count: () => Promise.resolve(0) };
  return (frames, toMs = 2e12, limit = Infinity) => {
    const { lines } = finish(readFrames(frames));
    const window = { fromMs: 0, toMs };
    const reply = { origin: { name: 'A' }, window, lines, limit, state: 'done' as const, source };
    void loader.update([reply], window.toMs, { budget: Infinity, lateMs: 10, read: lineReader({}) });
    return finish(builder.build(loaded?.lines ?? []));
  };
}

function heapMb(): number {
  gc?.();
  return process.memoryUsage().heapUsed / 1e6;
}

function timed<T>(work: () => T): [ms: number, result: T] {
  const start = performance.now();
  const result = work();
  return [performance.now() - start, result];
}

function expectLines({ lines }: Forest, count: number): void {
  if (lines.length !== count) {
    throw new Error(`The forest has ${lines.length} lines, not ${count}.`);
  }
}

function parseLines(frames: readonly Frame[]): void {
  for (const { fields } of frames) {
    Array.from(fields.find(({ name }) => name === 'Line')?.values ?? []).forEach((line) => JSON.parse(line as string));
  }
}

function firstTransform(replies: readonly string[], mapping: Mapping, holds: Shape['holds']): number[] {
  const empty = heapMb();
  const [replyMs, frames] = timed(() => parse(replies));
  const parseMs = replyMs + (holds === 'JSON' ? timed(() => parseLines(frames))[0] : 0);
  const framesMb = heapMb() - empty;
  const take = panel(mapping);
  const [firstMs, forest] = timed(() => take(frames));
  const keptMb = heapMb() - empty - framesMb;
  // Using them here keeps all three alive until their memory has been measured.
  expectLines(
    forest,
    frames.reduce((sum, frame) => sum + rowCount(frame), 0)
  );
  take([]);
  return [parseMs, firstMs, framesMb, keptMb];
}

/** The median of several refreshes that each bring 1% more lines, after two that find the islands and the done items. */
function refreshTime(lines: readonly LogEntry[], count: number, limit: number, mapping: Mapping): number {
  const take = panel(mapping);
  take(parse(repliesOf(lines.slice(0, count))), lines[count - 1].ms + 1);
  const times = Array.from({ length: REFRESHES }, (_, n) => {
    const to = count + ((n + 1) * count) / 100;
    const frames = parse(repliesOf(lines.slice(Math.max(0, to - limit), to)));
    heapMb();
    const [ms, forest] = timed(() => take(frames, lines[to - 1].ms + 1, limit));
    expectLines(forest, to);
    return ms;
  });
  return median(times.slice(2));
}

/** Medians for one shape at one size, or for a saved reply. Needs a process of its own, with `--expose-gc`. */
export function measureTransform(shapeOrFile: string, count: number): TransformFigures {
  const { lines, mapping = {}, holds }: Partial<Shape> = SHAPES[shapeOrFile] ?? {};
  const replies = lines ? repliesOf(lines(count)) : [readFileSync(shapeOrFile, 'utf8')];
  const runs = Array.from({ length: count >= 1_000_000 ? 3 : count >= 100_000 ? 7 : 25 }, () =>
    firstTransform(replies, mapping, holds)
  );
  const [parseMs, firstMs, framesMb, keptMb] = runs[0].map((_, figure) => median(runs.map((run) => run[figure])));
  const more = count === 100_000 ? lines?.(count + (REFRESHES * count) / 100) : undefined;
  const [refreshMs, redeliveryMs] = [PAGE, Infinity].map((limit) =>
    more ? refreshTime(more, count, limit, mapping) : NaN
  );
  const frames = more ? parse(replies) : [];
  const copyMs = median([1, 2, 3].map(() => timed(() => serialize(frames))[0]));
  return { parseMs, firstMs, framesMb, keptMb, copyMs, refreshMs, redeliveryMs };
}
