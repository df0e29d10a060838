import { isPause, type Work } from '../base/work/slices';
import { addFrame, createFrame, type Flame, type Frame, isGap, keyOf } from './flame';

/** What time is spent in: each function that has no parts, wherever it is called from, and each frame's gaps. */
export function* ownTimes({ frames }: Flame): Work<Frame[]> {
  const merged = new Map<string, Frame>();
  let steps = 0;
  for (const frame of frames) {
    if (frame.children.length === 0 && (frame.totalMs > 0 || frame.open > 0)) {
      const { kind, name, peer, service } = frame;
      const parent = isGap(frame) ? frame.parent : undefined;
      const key = keyOf(frame) + (parent ? keyOf(parent) : '');
      const sum = merged.get(key) ?? createFrame({ kind, name, peer, service }, parent);
      merged.set(key, sum);
      addFrame(sum, frame);
    }
    if (isPause(steps++)) {
      yield;
    }
  }
  return [...merged.values()].sort((a, b) => b.totalMs - a.totalMs);
}
