/** Characters of text, or bytes of a file. JavaScript engines hold no string of much more. */
export const MAX_SIZE = 500_000_000;

/** Lines of one file. */
export const MAX_LINES = 5_000_000;

/** Levels of objects and arrays within one record. */
export const MAX_NESTING = 256;

export function tooLargeText(name: string): string {
  return `${name} is larger than the limit of ${MAX_SIZE / 1e6} MB. Split it, or query a shorter time range.`;
}
