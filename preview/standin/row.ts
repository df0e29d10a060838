import type { Labels, LogEntry } from '../../demo/entry';
import type { LineParser } from './lineParsers';

export function labelOf(labels: Labels, name: string): string | undefined {
  return Object.hasOwn(labels, name) ? labels[name] : undefined;
}

/** An entry on its way through a query's pipeline. */
export class Row {
  parsed: Map<string, string> | undefined;

  constructor(readonly entry: LogEntry) {}

  /** A label that the line lacks is empty. */
  label(name: string): string {
    return this.parsed?.get(name) ?? this.stored(name) ?? '';
  }

  /** A parsed name that is taken gets `_extracted`, as from Loki 3.7. */
  parse(parser: LineParser): void {
    const parsed = (this.parsed ??= new Map<string, string>());
    const error = parser(this.entry.line, (name, value) => {
      const free = this.stored(name) === undefined ? name : `${name}_extracted`;
      if (!parsed.has(free)) {
        parsed.set(free, value);
      }
    });
    if (error) {
      parsed.set('__error__', error).set('__error_details__', 'The line is not a JSON object');
    }
  }

  private stored(name: string): string | undefined {
    const { entry } = this;
    return labelOf(entry.stream, name) ?? (entry.peek ? entry.peek(name) : labelOf(entry.metadata, name));
  }
}
