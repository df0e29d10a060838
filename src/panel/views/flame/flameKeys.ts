import type { Box } from '../../../insights/flameLayout';

/** The box that a key moves to: `from` itself at an edge, and none for a key that does not move. */
export function boxAfterKey(boxes: readonly Box[], from: Box, key: string): Box | undefined {
  const level = boxes.filter(({ depth }) => depth === from.depth);
  switch (key) {
    case 'ArrowLeft':
      return level[level.indexOf(from) - 1] ?? from;
    case 'ArrowRight':
      return level[level.indexOf(from) + 1] ?? from;
    case 'ArrowUp':
      return from.above ?? from;
    case 'ArrowDown':
      return boxes.find(({ above }) => above === from) ?? from;
    case 'Home':
      return level[0];
    case 'End':
      return level.at(-1);
    default:
      return undefined;
  }
}
