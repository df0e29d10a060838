function scramble(value: number): number {
  const first = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  const second = Math.imul(first ^ (first >>> 15), 0x735a2d97);
  return (second ^ (second >>> 15)) >>> 0;
}

/** A 32-bit seed from any mix of names and numbers. */
export function seedOf(...parts: Array<string | number>): number {
  let seed = 1;
  for (const character of parts.join('\n')) {
    seed = scramble(seed + character.charCodeAt(0));
  }
  return seed;
}

/** The `index`th random word of a seed. Any one can be had without the others, so ids can be made on demand. */
function word(seed: number, index: number): number {
  return scramble(scramble(index + 1) ^ seed);
}

/** A random number in [0, 1). */
export function fraction(seed: number, index: number): number {
  return word(seed, index) / 2 ** 32;
}

/** A random whole number from `low` to `high`, both included. */
export function between(seed: number, index: number, low: number, high: number): number {
  return low + Math.floor(fraction(seed, index) * (high - low + 1));
}

const BYTES = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

export function hexId(seed: number, index: number, length: 16 | 32): string {
  let id = '';
  for (let part = 0; id.length < length; part++) {
    const bits = word(word(seed, part + length), index);
    id += BYTES[bits >>> 24] + BYTES[(bits >>> 16) & 255] + BYTES[(bits >>> 8) & 255] + BYTES[bits & 255];
  }
  return id;
}

export function uuid(seed: number, index: number): string {
  const id = hexId(seed, index, 32);
  return `${id.slice(0, 8)}-${id.slice(8, 12)}-4${id.slice(13, 16)}-a${id.slice(17, 20)}-${id.slice(20)}`;
}
