import type { Fields } from '../../base/json/json';
import type { RawLine } from '../../input/rawLine';
import type { LineEvent } from '../record/event';
import type { Level } from '../record/levels';
import type { LogRecord, SpanFacts, TimeNote } from '../record/logRecord';

/**
 * The record of a line of any other format than sovdev's. Linking seldom needs the fields that were parsed from a text,
 * and they are larger than all the rest. So it can go without them, and parse the line again when they are asked for.
 */
export class PlainRecord implements LogRecord {
  format = '';
  level: Level = '';
  isError = false;
  event: LineEvent | undefined = undefined;
  message = '';
  service = '';
  session = '';
  name = '';
  traceId = '';
  spanId = '';
  facts: SpanFacts | undefined = undefined;
  reader = 0;

  constructor(
    readonly raw: RawLine,
    readonly ms: number,
    readonly ns: number,
    readonly timeNote: TimeNote | undefined,
    private held: Fields | ((raw: RawLine) => Fields)
  ) {}

  get eventId(): string {
    return '';
  }

  get fields(): Fields {
    return (this.held = this.peekFields());
  }

  peekFields(): Fields {
    return typeof this.held === 'function' ? this.held(this.raw) : this.held;
  }
}
