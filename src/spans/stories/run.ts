import type { LogRecord } from '../../formats/logRecord';
import type { Teller } from '../../formats/story';
import type { PlainKind } from '../evidence';
import type { Try } from './tries';

export interface Call {
  readonly name: string;
  readonly tries: Try[];
}

export interface Item {
  readonly name: string;
  readonly run: Run;
  readonly evidence: PlainKind;
  readonly tries: Try[];
  /** By function, peer and span id. */
  readonly calls: Map<string, Call>;
  position?: number;
  /** The stream and thread where it last started. */
  place?: string;
}

/** A run of a described format, while its lines are gathered. */
export interface Run {
  readonly teller: Teller;
  readonly id: string;
  /** The stream and thread of its first line. */
  readonly place: string;
  readonly stream: string;
  readonly first: LogRecord;
  name: string;
  /** Its own lines. A run is never tried again: that is another run. */
  readonly own: Try;
  readonly items: Item[];
  /** The last item of each name. */
  readonly itemsByName: Map<string, Item>;
  total?: number;
}
