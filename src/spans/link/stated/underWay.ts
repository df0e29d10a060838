import { toText } from '../../../base/json/json';
import type { LogRecord } from '../../../formats/record/logRecord';
import { streamOf } from '../../../formats/record/stream';

/** An error is often written out just after the line that says "failed". */
const AFTERWORD_MS = 1000;
/** With more than so many open in one place, the oldest will never end. */
const MAX_OPEN = 64;

/** Where a line was written: its stream and, if its format has them, its thread. */
export const placeOf = (line: LogRecord): string => `${streamOf(line)}\n${toText(line.event?.thread)}`;

/** What is under way in each place, for the lines that name nothing. */
export class UnderWay<T> {
  private readonly open = new Map<string, T[]>();
  private readonly failed = new Map<string, { readonly what: T; readonly ms: number }>();

  /** With `isAlone`, what was under way there is over. */
  begin(place: string, what: T, isAlone: boolean): void {
    const others = isAlone ? [] : this.at(place).filter((other) => other !== what);
    this.open.set(place, [...others.slice(1 - MAX_OPEN), what]);
    this.failed.delete(place);
  }

  end(place: string, what: T, failedAtMs?: number): void {
    const others = this.at(place).filter((other) => other !== what);
    if (others.length > 0) {
      this.open.set(place, others);
    } else {
      this.open.delete(place);
    }
    if (failedAtMs !== undefined) {
      this.failed.set(place, { what, ms: failedAtMs });
    }
  }

  /** The oldest first. */
  at(place: string): readonly T[] {
    return this.open.get(place) ?? [];
  }

  /** What a line that names nothing belongs to. Of several, the last to begin in a thread, and none in a whole stream. */
  hostOf(line: LogRecord, place: string): T | undefined {
    const [open, failed] = [this.at(place), this.failed.get(place)];
    const isAfterword = failed && line.ms - failed.ms <= AFTERWORD_MS && (line.isError || line.level === 'warn');
    if (open.length === 0) {
      return isAfterword ? failed.what : undefined;
    }
    return open.length === 1 || line.event?.thread ? open.at(-1) : undefined;
  }
}
