const hex = (lane: number): string => (lane >>> 0).toString(16).padStart(8, '0');

function scramble(lane: number): number {
  const first = Math.imul(lane ^ (lane >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}

/** 64 bits as 16 hex digits. Not cryptographic: callers that need uniqueness still check for it. */
export function hash64(text: string): string {
  let high = 0x811c9dc5;
  let low = text.length;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    high = Math.imul(high ^ code, 0x01000193);
    low = Math.imul((low << 5) | (low >>> 27), 0x9e3779b1) + code;
  }
  return hex(scramble(high)) + hex(scramble(low ^ high));
}

/**
 * Makes ids for the lines of one file or frame. Repeats within it are numbered, so that they stay,
 * while the same file or frame read twice gives the same ids.
 */
export function contentIds(): (content: string) => string {
  const seen = new Map<string, number>();
  return (content) => {
    const id = hash64(content);
    const repeats = seen.get(id) ?? 0;
    seen.set(id, repeats + 1);
    return repeats === 0 ? id : `${id}_${repeats}`;
  };
}
