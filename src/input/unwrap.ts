import type { Fields } from '../base/json';
import type { RawLine } from './rawLine';

/** A line as its program wrote it. */
export interface Unwrapped {
  readonly text: string;
  /** The line's own, and what its wrappers said of it, such as `container` and `stream`. */
  readonly labels: Fields;
  /** The store's time, or else a wrapper's, or NaN. */
  readonly ms: number;
  readonly ns: number;
}

const COLOUR = /\x1b\[[\d;]*m/g;

/** Takes off what was put around a line on its way. A line with nothing around it comes back itself. */
export function unwrap(raw: RawLine): Unwrapped {
  return raw.text.includes('\x1b') ? { ...raw, text: raw.text.replace(COLOUR, '') } : raw;
}
