import type { Labels, LogEntry } from '../../demo/entry';
import type { LineParser } from './lineParsers';

/** A step of a pipeline. It may change the row, and says whether the row goes on. */
export type Stage = (row: Row) => boolean;

/** Its type is that of Grafana's `labelTypes`: indexed, structured metadata, or parsed. */
type TypedLabel = [name: string, value: string, type: 'I' | 'S' | 'P'];

export const ERROR_LABEL = '__error__';

export function labelOf(labels: Labels, name: string): string | undefined {
  return Object.hasOwn(labels, name) ? labels[name] : undefined;
}

/** An entry on its way through a query's pipeline. */
export class Row {
  line: string;
  /** What the pipeline has made of the labels. One that it has dropped is `undefined`. */
  private changed: Map<string, string | undefined> | undefined;

  constructor(readonly entry: LogEntry) {
    this.line = entry.line;
  }

  /** A label that the line lacks is empty. */
  label(name: string): string {
    return (this.changed?.has(name) ? this.changed.get(name) : this.stored(name)) ?? '';
  }

  get error(): string | undefined {
    return this.changed?.get(ERROR_LABEL);
  }

  typedLabels(): TypedLabel[] {
    const { entry, changed } = this;
    const stored = [
      ...Object.entries(entry.stream).map(([name, value]): TypedLabel => [name, value, 'I']),
      ...Object.entries(entry.metadata).map(([name, value]): TypedLabel => [name, value, 'S']),
    ];
    if (!changed) {
      return stored;
    }
    const parsed = [...changed].flatMap(([name, value]): TypedLabel[] =>
      value === undefined ? [] : [[name, value, 'P']]
    );
    return [...stored.filter(([name]) => !changed.has(name)), ...parsed];
  }

  labels(): Labels {
    return Object.fromEntries(this.typedLabels());
  }

  set(name: string, value: string | undefined): void {
    (this.changed ??= new Map()).set(name, value);
  }

  /** A line that a stage cannot handle goes on, with two labels that say so. */
  fail(error: string, details: string): void {
    this.set(ERROR_LABEL, error);
    this.set('__error_details__', details);
  }

  /** A parsed name that is taken gets `_extracted`, as from Loki 3.7. Of two with one name, the first stays. */
  parse(parser: LineParser): void {
    const error = parser(this.line, (name, value) => {
      const free = this.stored(name) === undefined ? name : `${name}_extracted`;
      if (this.changed?.get(free) === undefined) {
        this.set(free, value);
      }
    });
    if (error) {
      this.fail(error, 'The line is not a JSON object');
    }
  }

  private stored(name: string): string | undefined {
    const { entry } = this;
    return labelOf(entry.stream, name) ?? (entry.peek ? entry.peek(name) : labelOf(entry.metadata, name));
  }
}
