import type { Boot } from '../boot';
import type { Contents } from '../server/files';

/** The id of the element that holds a `Packed`, as JSON that is gzipped and then written in base64. */
export const PACKED_ID = 'packed';

/** All that an HTML file has in place of the preview's server. */
export interface Packed extends Pick<Contents, 'entries' | 'frames'> {
  readonly boot: Boot;
  /** Scripts, styles and icons, by their paths in the host's folder. */
  readonly host: Readonly<Record<string, string>>;
  /** The panel's chunks and then its module.js, as one script. Webpack never fetches a chunk that has run. */
  readonly plugin: string;
}

/** Matches the host's static imports of its own chunks, and captures the chunk's name. */
export const CHUNK_IMPORT = /(?<=from|import)"\.\/(chunk-\w+\.js)"/g;
