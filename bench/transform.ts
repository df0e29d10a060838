import { readFileSync } from 'node:fs';
import type { WireReply } from '../preview/standin';
import { type Loaded, Loader } from '../src/loki/loader';
import { type Frame, readFrames } from '../src/records/frames';
import type { Mapping } from '../src/records/mapping';
import { finish } from '../src/records/slices';
import { ForestBuilder } from '../src/spans/forestBuilder';
import type { Forest } from '../src/spans/span';
import { median } from './report';
import { repliesOf, SHAPES } from './shapes';

export interface TransformFigures {
  readonly parseMs: number;
  readonly firstMs: number;
  readonly refreshMs: number;
  readonly framesMb: number;
  readonly keptMb: number;
}

function parse(replies: readonly string[]): Frame[] {
  return replies
    .flatMap((text) => (JSON.parse(text) as WireReply).results.A.frames)
    .map(({ schema, data }) => ({ fields: schema.fields.map((field, i) => ({ ...field, values: data.values[i] })) }));
}

/** What the panel's data hook does with a reply, without the pauses. */
function panel(mapping: Mapping): (frames: readonly Frame[]) => Forest {
  let loaded: Loaded | undefined;
  const loader = new Loader({ onLines: (lines) => (loaded = lines), onStatus: () => undefined });
  const builder = new ForestBuilder(mapping);
  return (frames) => {
    const { lines } = finish(readFrames(frames));
    const reply = {
      origin: { name: 'A' },
      window: { fromMs: 0, toMs: Infinity },
      lines,
      limit: Infinity,
      state: 'done' as const,
    };
    void loader.update([reply], 0, { budget: Infinity, lateMs: 0 });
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

function once(
  replies: readonly string[],
  refreshed: readonly string[] | undefined,
  mapping: Mapping
): TransformFigures {
  const empty = heapMb();
  const [parseMs, frames] = timed(() => parse(replies));
  const framesMb = heapMb() - empty;
  const take = panel(mapping);
  const [firstMs, forest] = timed(() => take(frames));
  const keptMb = heapMb() - empty - framesMb;
  const next = refreshed && parse(refreshed);
  heapMb();
  const [refreshMs, newer] = timed(() => (next ? take(next) : forest));
  // Also keeps all three alive until the memory has been measured.
  if (
    forest.lines.length !== frames.reduce((sum, frame) => sum + frame.fields[0].values.length, 0) ||
    newer.spans.length === 0
  ) {
    throw new Error('The transform lost lines.');
  }
  return { parseMs, firstMs, refreshMs, framesMb, keptMb };
}

/** Medians for one shape at one size, or for a saved reply. Needs a process of its own, with `--expose-gc`. */
export function measureTransform(shapeOrFile: string, count: number): TransformFigures {
  const shape = SHAPES[shapeOrFile];
  let lines = shape?.lines(count * 1.01);
  const replies = lines ? repliesOf(lines.slice(0, count)) : [readFileSync(shapeOrFile, 'utf8')];
  const refreshed = lines && count === 100_000 ? repliesOf(lines) : undefined;
  lines = [];
  const runs = count >= 1_000_000 ? 3 : count >= 100_000 ? 7 : 25;
  const all = Array.from({ length: runs }, () => once(replies, refreshed, shape?.mapping ?? {}));
  const middle = (key: keyof TransformFigures): number => median(all.map((figures) => figures[key]));
  return {
    parseMs: middle('parseMs'),
    firstMs: middle('firstMs'),
    refreshMs: middle('refreshMs'),
    framesMb: middle('framesMb'),
    keptMb: middle('keptMb'),
  };
}
